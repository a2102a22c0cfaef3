import { callAbortably } from "../../internal/abortable.ts";
import { Pacer } from "../../internal/system/pacer.ts";
import type { Named } from "../_format/tree.ts";
import type { ZipEntry } from "./zip_entry.ts";
import type { ZipFilter } from "../types.ts";

interface Described extends Named {
  readonly size: number;
  readonly modified: Date;
}

/** What callers are shown of an entry. */
function toZipEntry({ name, size, modified, kind }: Described): ZipEntry {
  return { name, size, modified: new Date(modified), isDirectory: kind === "folder" };
}

/** Makes the list that callers are shown, in slices: an archive may have a million entries. */
export async function toZipEntries(
  entries: readonly Described[],
  signal: AbortSignal | undefined,
): Promise<ZipEntry[]> {
  const pacer = new Pacer(signal);
  const listed: ZipEntry[] = [];
  for (const entry of entries) {
    await pacer.step();
    listed.push(toZipEntry(entry));
  }
  return listed;
}

/** Asks the caller's filter about an entry. */
export function isChosen(
  filter: ZipFilter,
  entry: Described,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  return callAbortably(() => filter(toZipEntry(entry)), signal);
}
