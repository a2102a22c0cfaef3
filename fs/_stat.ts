import type { BigIntStats, Stats } from "node:fs";
import { stat } from "node:fs/promises";
import { signalOf } from "../internal/on_abort.ts";
import { codeOf } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import { ignore, isMissing } from "../internal/system/ignore.ts";
import type { FsOptions } from "./types.ts";

/** Checks the arguments, and describes what a path leads to. */
export async function statOf(
  action: string,
  path: string | URL,
  options: FsOptions,
): Promise<Stats> {
  const file = toPath(action, "path", path);
  const signal = signalOf(action, options);
  signal?.throwIfAborted();
  return await stat(file).finally(() => signal?.throwIfAborted());
}

/** Whether an error says that a path leads nowhere. */
export function leadsNowhere(error: unknown): boolean {
  return isMissing(error) || codeOf(error) === "ELOOP" || codeOf(error) === "ENAMETOOLONG";
}

/** For `catch`: gives `undefined` if the path leads nowhere, and throws any other error. */
export function ignoreNowhere(error: unknown): undefined {
  if (!leadsNowhere(error)) throw error;
}

/** Whether two descriptions are of one file. Some network file systems number every file 0. */
export function isSameFile(a: BigIntStats | undefined, b: BigIntStats | undefined): boolean {
  return a !== undefined && a.ino !== 0n && a.ino === b?.ino && a.dev === b.dev;
}

/** The kind of link that Windows needs for `target`. Other systems have only one. */
export async function linkTypeFor(target: string): Promise<"dir" | "file"> {
  return (await stat(target).catch(ignore))?.isDirectory() ? "dir" : "file";
}
