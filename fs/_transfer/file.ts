import type { Stats } from "node:fs";
import { checkBoolean } from "../../internal/check.ts";
import { signalOf } from "../../internal/on_abort.ts";
import { systemError } from "../../internal/system/system_error.ts";
import { forEachChunk } from "../_chunks.ts";
import { type Attributes, type Placement, writeDraft } from "../../internal/system/draft.ts";
import type { FsOptions } from "../types.ts";

/** Checks the options of a copy or a move. */
export function toPlacement(
  action: string,
  options: FsOptions & { overwrite?: boolean | undefined },
): Placement {
  const signal = signalOf(action, options);
  const { overwrite = false } = options;
  checkBoolean(action, "overwrite", overwrite);
  return { action, overwrite, signal };
}

/** Refuses a folder, a device or a pipe. */
export function requireFile(
  action: string,
  path: string,
  stats: Pick<Stats, "isFile" | "isDirectory" | "isSymbolicLink"> | undefined,
): void {
  if (stats === undefined || stats.isFile() || stats.isSymbolicLink()) return;
  throw stats.isDirectory()
    ? systemError("EISDIR", `Cannot ${action}: '${path}' is a folder`, path)
    : systemError("EINVAL", `Cannot ${action}: '${path}' is not a regular file`, path);
}

/** Copies through a temporary file. Unlike the system's own copy, this one can be stopped. */
export function copyWhole(
  from: string,
  to: string,
  options: Placement & Attributes,
): Promise<void> {
  return writeDraft(to, options, (write) => forEachChunk(from, options.signal, write));
}
