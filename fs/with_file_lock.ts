/**
 * Run a function under a lock that processes share.
 *
 * @module
 */

import { checkFunction } from "../internal/check.ts";
import { toPath } from "../internal/system/to_path.ts";
import { locked } from "./_lock/locked.ts";
import type { FileLockOptions } from "./file_lock_options.ts";

const ACTION = "lock file";

/**
 * Runs a function while no other call, in any process, holds the lock of the same path. The lock
 * binds only those who ask for it, and a call for the same path inside `fn` waits for itself.
 *
 * The lock is a folder `.<name>.lock` beside the path, removed when `fn` ends or throws. Processes
 * that have to wait take turns. A killed holder's lock is taken at once. On Linux, a live holder
 * keeps the lock however slow it is. Where the holder cannot be identified, its heartbeat and
 * `staleAfter` decide: in another container, on another machine, on other systems while a process
 * has its id, and under Deno without all permissions.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { readText, tempDir, withFileLock, writeFileAtomic } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * await using dir = await tempDir();
 * const file = `${dir.path}/tally.txt`;
 * await writeFileAtomic(file, "");
 * const mark = async () => await writeFileAtomic(file, `${await readText(file)}|`);
 * await Promise.all([1, 2, 3].map(() => withFileLock(file, mark, { timeout: 30_000 })));
 * assert.equal(await readText(file), "|||");
 * ```
 *
 * @param path What to lock. It need not exist, but its folder must.
 * @param fn What to do meanwhile.
 * @param options How long to wait, and a signal.
 * @returns What `fn` gives.
 * @throws {TimeoutError} If the lock is not free within `timeout`.
 * @throws {Error} With the code `ECOMPROMISED`, if the lock was lost while `fn` ran.
 */
export async function withFileLock<T>(
  path: string | URL,
  fn: () => T | PromiseLike<T>,
  options: FileLockOptions = {},
): Promise<T> {
  const file = toPath(ACTION, "path", path);
  checkFunction(ACTION, "fn", fn);
  return await locked(ACTION, file, options, () => fn());
}
