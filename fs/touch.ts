/**
 * Set the times of a file, or create it.
 *
 * @module
 */

import { open, utimes } from "node:fs/promises";
import { refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { gated } from "../internal/system/gate.ts";
import { codeOf } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import { toFileTime } from "../internal/system/draft.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "touch";

/** Options for {@linkcode touch}. */
export interface TouchOptions extends FsOptions {
  /**
   * The time to set, as a date or in milliseconds since 1970.
   *
   * @default {Date.now()}
   */
  time?: Date | number | undefined;
}

/**
 * Sets the modified and accessed times of a file or folder. If there is none, it makes an empty
 * file, in a folder that must exist.
 *
 * Requires `allow-write`.
 *
 * @example
 * ```ts
 * import { isFile, touch } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await touch(`${dir}/ready`);
 * assert.equal(await isFile(`${dir}/ready`), true);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file or folder.
 * @param options The time, and a signal.
 * @throws {Error} With the system's `code`, if the folder is missing or permission is denied.
 */
export async function touch(path: string | URL, options: TouchOptions = {}): Promise<void> {
  const file = toPath(ACTION, "path", path);
  const signal = signalOf(ACTION, options);
  const { time = Date.now() } = options;
  const ms = time instanceof Date ? time.getTime() : time;
  if (!Number.isFinite(ms) || Number.isNaN(new Date(ms).getTime())) {
    refuse(ACTION, "time", "a valid Date or milliseconds", ms, "number");
  }
  const setTimes = (): Promise<void> => utimes(file, toFileTime(ms), toFileTime(ms));
  signal?.throwIfAborted();
  try {
    await setTimes();
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
    await gated(signal, async () => await (await open(file, "a")).close());
    await setTimes();
  }
}
