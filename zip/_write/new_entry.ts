import { checkObject, checkString, refuse } from "../../internal/check.ts";
import { isBlob, isBytes, isStream } from "../_shared/data.ts";
import { findNewNameFault, type Kind, quote } from "../_format/names.ts";
import { TYPE_BITS, TYPE_MASK } from "../_format/records.ts";
import type { Named, Tree } from "../_format/tree.ts";
import type { NewEntry } from "./writer.ts";
import type { ZipInput } from "../types.ts";

/** Checks one of the caller's entries, and adds it to the `tree` of those before it. */
export function toNewEntry(
  action: string,
  input: ZipInput,
  tree: Tree<Named>,
  now: Date,
): NewEntry {
  checkObject(action, "entry", input);
  const { name, data, mode, modified = now } = input;
  checkString(action, "name", name);
  const adding = `add ${quote(name)} to a zip`;
  const kind = kindOf(adding, name, mode);
  const fault = findNewNameFault(name) ?? (tree.has(name) ? "is given twice" : undefined);
  if (fault) throw new RangeError(`Cannot ${action}: the entry ${quote(name)} ${fault}`);
  const clash = tree.add({ name, kind });
  if (clash) {
    const reason = `${quote(clash)} would be both a folder and a file or link`;
    throw new RangeError(`Cannot ${adding}: ${reason}`);
  }
  const size = sizeOf(adding, data, kind);
  const fallback = kind === "folder" ? 0o755 : 0o644;
  return { name, kind, size, mode: mode ?? fallback, modified: toDate(adding, modified) };
}

function kindOf(action: string, name: string, mode: number = 0): Kind {
  const kinds: Kind[] = name.endsWith("/") ? ["folder"] : ["file", "link"];
  const type = mode & TYPE_MASK;
  const kind = type === 0 ? kinds[0] : kinds.find((kind) => TYPE_BITS[kind] === type);
  if (kind && Number.isInteger(mode) && mode >= 0 && mode <= 0xffff) return kind;
  const expected = `permissions such as 0o644, or the whole mode of a ${kinds.join(" or a ")}`;
  return refuse(action, "mode", expected, mode, "number");
}

function sizeOf(action: string, data: ZipInput["data"], kind: Kind): number | undefined {
  if (kind === "folder") {
    if (data === undefined || data === "" || isBytes(data) && data.length === 0) return 0;
    refuse(action, "data", "left out for a folder", data);
  }
  if (isBytes(data)) return data.length;
  if (isBlob(data)) return data.size;
  if (typeof data === "string" || isStream(data)) return undefined;
  return refuse(action, "data", "a string, a Uint8Array, a Blob or a stream", data);
}

function toDate(action: string, modified: Date | number): Date {
  const isDate = Object.prototype.toString.call(modified) === "[object Date]";
  const date = new Date(isDate || typeof modified === "number" ? modified : NaN);
  if (!Number.isNaN(+date)) return date;
  const expected = "a valid Date, or milliseconds since 1970";
  return refuse(action, "modified", expected, isDate ? NaN : modified, "number");
}
