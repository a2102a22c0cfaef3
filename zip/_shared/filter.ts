import { callAbortably } from "../../internal/abortable.ts";
import type { Named } from "../_format/tree.ts";
import type { ZipEntry } from "./zip_entry.ts";
import type { ZipFilter } from "../types.ts";

interface Described extends Named {
  readonly size: number;
  readonly modified: Date;
}

/** What callers are shown of an entry. */
export function toZipEntry({ name, size, modified, kind }: Described): ZipEntry {
  return { name, size, modified: new Date(modified), isDirectory: kind === "folder" };
}

/** Asks the caller's filter about an entry. */
export function isChosen(
  filter: ZipFilter,
  entry: Described,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  return callAbortably(() => filter(toZipEntry(entry)), signal);
}
