/**
 * Download a URL into memory.
 *
 * @module
 */

import { gather } from "./_gather.ts";
import { makePlan } from "./_plan.ts";
import { transfer } from "./_transfer.ts";
import type { DownloadOptions } from "./download_options.ts";
import { DEFAULT_MAX_BYTES } from "./_limits.ts";

/**
 * Downloads a URL into memory, following redirects and undoing compression. It takes little more
 * memory than the body.
 *
 * Requires `allow-net`. It also runs in browsers, where the URL may be relative.
 *
 * @example
 * ```ts
 * import { download } from "@haversack/util/io";
 * import assert from "node:assert/strict";
 *
 * const bytes = await download("data:text/plain,hello", { timeout: 5000, retries: 2 });
 * assert.equal(new TextDecoder().decode(bytes), "hello");
 * ```
 *
 * @param url An `http:`, `https:` or `data:` URL. Credentials in it are sent as Basic authorization.
 * @param options Limits, retries, a checksum and progress.
 * @returns The body.
 * @throws {HttpError} If the status is not 2xx, or is 202 to a `GET` and has no body.
 * @throws {LimitError} If the body is larger than `maxBytes`.
 * @throws {ValidationError} If the body does not match `sha256`.
 * @throws {TimeoutError} If the call takes longer than `timeout`.
 */
export async function download(
  url: string | URL,
  options: DownloadOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const plan = makePlan(url, options, DEFAULT_MAX_BYTES);
  return await transfer(plan, (attempt) => attempt.run((body, _, length) => gather(body, length)));
}
