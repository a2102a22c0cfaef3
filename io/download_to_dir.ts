/**
 * Download a URL into a folder, under its own name.
 *
 * @module
 */

import { join } from "node:path";
import { createUniqueFile } from "../fs/create_unique_file.ts";
import { writeFileAtomic } from "../fs/write_file_atomic.ts";
import { tempBeside } from "../internal/system/beside.ts";
import { place, syncFolder } from "../internal/system/draft.ts";
import { ignore } from "../internal/system/ignore.ts";
import { makeFolder } from "../internal/system/make_folder.ts";
import { unlink } from "../internal/system/patient.ts";
import { withPath } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import { fileNameOf } from "./_file_name.ts";
import { makePlan } from "./_plan.ts";
import { transfer } from "./_transfer.ts";
import type { DownloadOptions } from "./download_options.ts";

/**
 * Downloads a URL into a folder, under the name that the server suggests. It uses constant memory,
 * and the file appears only once the whole body has passed its checks.
 *
 * The name comes from `Content-Disposition`, or else from the URL after redirects, or else is
 * `download`. It loses any folders and leading dots, and goes through `sanitizeFilename`. No file
 * is replaced: a name that is taken gets a number, as in `report-1.pdf`.
 *
 * Requires `allow-net`, `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { readText, tempDir } from "@haversack/util/fs";
 * import { downloadToDir } from "@haversack/util/io";
 * import assert from "node:assert/strict";
 * import { basename } from "node:path";
 *
 * await using dir = await tempDir();
 * await downloadToDir("data:,first", dir.path);
 * const path = await downloadToDir("data:,second", dir.path);
 * assert.equal(basename(path), "download-1");
 * assert.equal(await readText(path), "second");
 * ```
 *
 * @param url An `http:`, `https:` or `data:` URL. Credentials in it are sent as Basic authorization.
 * @param dir The folder, which is created if it is missing.
 * @param options Limits, retries, a checksum and progress.
 * @returns The path of the new file, joined to `dir`.
 * @throws {HttpError} If the status is not 2xx, or is 202, 204 or 205, which bring no file.
 * @throws {LimitError} If the body is larger than `maxBytes`.
 * @throws {ValidationError} If the body does not match `sha256`.
 * @throws {TimeoutError} If the call takes longer than `timeout`.
 */
export async function downloadToDir(
  url: string | URL,
  dir: string | URL,
  options: DownloadOptions = {},
): Promise<string> {
  const plan = makePlan(url, options);
  const folder = toPath("download", "dir", dir);
  return await transfer(plan, (attempt) =>
    attempt.run((body, response) => {
      const urls = response.redirected ? [new URL(response.url), plan.url] : [plan.url];
      const name = fileNameOf(response.headers.get("content-disposition"), urls);
      return save(body, folder, name, attempt.signal);
    }));
}

async function save(
  body: AsyncIterable<Uint8Array>,
  folder: string,
  name: string,
  signal: AbortSignal,
): Promise<string> {
  const wanted = join(folder, name);
  await makeFolder(folder);
  const draft = tempBeside(wanted);
  let path: string | undefined;
  try {
    await writeFileAtomic(draft, body, { signal });
    path = await createUniqueFile(folder, name, { signal });
    await place(draft, path, { action: "write file", overwrite: true, signal });
  } catch (error) {
    await unlink(draft).catch(ignore);
    if (path !== undefined) await unlink(path).catch(ignore);
    throw withPath(error, path ?? wanted, draft);
  }
  await syncFolder(folder);
  return path;
}
