// The text that SharedCache stores, as its JSDoc describes. Later releases must keep reading it.

import { ParseError } from "../errors/parse_error.ts";
import { toJsonText } from "../internal/json_text.ts";
import { show } from "../internal/show.ts";
import { randomString } from "../random/random_string.ts";

/** Text that holds a value, or claims to. */
export type Entry = string & { readonly brand: "entry" };

const LEASE_START = '{"haversack":1,"loading":';

/** The text of a value, which must be one that JSON carries unchanged. */
export function encodeValue(action: string, value: unknown): string {
  return `{"haversack":1,"value":${toJsonText(action, "value", value)}}`;
}

/** Text that no other load has used, to hold a key's place while its value is loaded. */
export function createLease(): string {
  return `${LEASE_START}"${randomString(22)}"}`;
}

/** Whether a key is neither absent nor held by a lease. The text may yet prove unreadable. */
export function isEntry(text: string | undefined): text is Entry {
  return text !== undefined && !text.startsWith(LEASE_START);
}

/** The value in an entry. Messages leave the text out, since it may be someone else's secret. */
export function decodeValue(action: string, text: string): unknown {
  let entry: { haversack?: unknown; value?: unknown } | null;
  try {
    entry = JSON.parse(text);
  } catch {
    entry = null;
  }
  const version = entry?.haversack;
  if (version === 1 && entry!.value !== undefined) return entry!.value;
  const reason = typeof version === "number" && version > 1
    ? `it is stored in format ${show(version)}, which needs a later release`
    : "its data is damaged, or was not written by a SharedCache";
  throw new ParseError(`Cannot ${action}: ${reason}`, { line: 1, column: 1 });
}
