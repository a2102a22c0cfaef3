/**
 * Download a URL to a file, and resume after a failure.
 *
 * @module
 */

import { stat } from "node:fs/promises";
import { withFileLock } from "../fs/with_file_lock.ts";
import { writeFileAtomic } from "../fs/write_file_atomic.ts";
import { checkBoolean, refuse } from "../internal/check.ts";
import { companionOf } from "../internal/system/beside.ts";
import { followLinks } from "../internal/system/draft.ts";
import { ignoreMissing } from "../internal/system/ignore.ts";
import { withPath } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import type { Attempt } from "./_attempt.ts";
import { PartFile } from "./_part_file.ts";
import { makePlan, type Plan } from "./_plan.ts";
import { resume } from "./_resume.ts";
import { transfer } from "./_transfer.ts";
import type { DownloadOptions } from "./download_options.ts";

const ACTION = "download";

/** Options for {@linkcode downloadToFile} that let it continue after a failure. */
export interface ResumableDownloadOptions extends DownloadOptions {
  /**
   * Whether to keep what has arrived when the download fails, is aborted or is killed. A retry, or
   * a later call with the same path and the same URL or `sha256`, then asks only for the rest. The
   * data is kept beside the file, in `.<name>.part` and `.<name>.part.json`, until it succeeds.
   *
   * The download starts over if the file has changed, or if the server ignores `Range` or
   * compresses the body. Without `sha256`, it also starts over if a redirect leads to another path,
   * or if the server gives no strong `ETag` or `Last-Modified`. Calls for one path take turns,
   * across processes.
   *
   * @default {false}
   */
  resume?: boolean | undefined;
}

/**
 * The same, for a program that names the type of its options.
 *
 * @ignore
 */
export function downloadToFile(
  url: string | URL,
  path: string | URL,
  options?: DownloadOptions,
): Promise<void>;
/**
 * Downloads a URL to a file, in constant memory. The file changes only once the whole body has
 * arrived and passed its checks, as with `writeFileAtomic`. With `resume`, it continues from what
 * an earlier try or process left.
 *
 * Requires `allow-net`, `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { downloadToFile } from "@haversack/util/io";
 * import assert from "node:assert/strict";
 * import { mkdtemp, readFile, rm } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await downloadToFile("data:text/plain,hello", `${dir}/hello.txt`, {
 *   sha256: "2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824",
 * });
 * assert.equal(await readFile(`${dir}/hello.txt`, "utf8"), "hello");
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param url An `http:`, `https:` or `data:` URL. Credentials in it are sent as Basic authorization.
 * @param path The file to write.
 * @param options Whether to resume, limits, retries, a checksum and progress.
 * @throws {HttpError} If the status is not 2xx, or is 202, 204 or 205, which bring no file.
 * @throws {LimitError} If the body is larger than `maxBytes`.
 * @throws {ValidationError} If the body does not match `sha256`.
 * @throws {TimeoutError} If the call takes longer than `timeout`.
 */
export function downloadToFile(
  url: string | URL,
  path: string | URL,
  options?: ResumableDownloadOptions,
): Promise<void>;
export async function downloadToFile(
  url: string | URL,
  path: string | URL,
  options: ResumableDownloadOptions = {},
): Promise<void> {
  const plan = makePlan(url, options);
  const file = toPath(ACTION, "path", path);
  const { resume: resumes = false } = options;
  checkBoolean(ACTION, "resume", resumes);
  if (resumes) requirePlainGet(plan);
  await transfer(plan, async (attempt) => {
    const { signal } = attempt;
    // A device or a pipe cannot be replaced by a part.
    if (!resumes || (await stat(file).catch(ignoreMissing))?.isFile() === false) {
      return await attempt.run((body) => writeFileAtomic(file, body, { signal }));
    }
    await resumeInTurn(attempt, await followLinks(file));
  });
}

async function resumeInTurn(attempt: Attempt, target: string): Promise<void> {
  // Not the lock of the file itself, which the caller may hold.
  const guarded = await companionOf(target, ".part");
  const run = async (): Promise<void> => resume(attempt, await PartFile.of(target));
  try {
    await withFileLock(guarded, run, { signal: attempt.signal });
  } catch (error) {
    // A folder that is missing or read-only stops the lock first, which means nothing to the caller.
    const lock = await companionOf(guarded, ".lock");
    throw (error as { path?: string } | null)?.path === lock
      ? withPath(error, target, lock)
      : error;
  }
}

function requirePlainGet({ init: { method = "GET", headers } }: Plan): void {
  if (method.toUpperCase() !== "GET") {
    refuse(ACTION, "init.method", '"GET" with "resume"', method, "string");
  }
  for (const name of ["range", "if-range"].filter((name) => headers.has(name))) {
    refuse(ACTION, `init.headers.${name}`, 'left out with "resume"', headers.get(name), "string");
  }
}
