import { writeFileAtomic } from "../fs/write_file_atomic.ts";
import { toPath } from "../internal/system/to_path.ts";
import { makePlan } from "./_plan.ts";
import { transfer } from "./_transfer.ts";
import type { DownloadOptions } from "./download_options.ts";

/**
 * Downloads a URL to a file, in constant memory. The file changes only once the whole body has
 * arrived and passed its checks, as with `writeFileAtomic`.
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
 * @param options Limits, retries, a checksum and progress.
 * @throws {HttpError} If the status is not 2xx.
 */
export async function downloadToFile(
  url: string | URL,
  path: string | URL,
  options: DownloadOptions = {},
): Promise<void> {
  const plan = makePlan(url, options, Infinity);
  const file = toPath("download", "path", path);
  await transfer(plan, (body, _headers, signal) => writeFileAtomic(file, body, { signal }));
}
