/**
 * Download a URL as a `data:` URI.
 *
 * @module
 */

import { encodeBase64 } from "../encoding/encode_base64.ts";
import { gather } from "./_gather.ts";
import { DEFAULT_MAX_DATA_URI_BYTES } from "./_limits.ts";
import { nextTurn } from "./_next_turn.ts";
import { makePlan } from "./_plan.ts";
import { transfer } from "./_transfer.ts";
import type { DownloadOptions } from "./download_options.ts";

/** The bytes that are encoded at a time: a multiple of 3, so that only the end is padded. */
const SLICE = 3 * 256 * 1024;

/**
 * Downloads a URL as a Base64 `data:` URI. The media type and charset are those of the response.
 * If it has none, the type is that of the URL's extension, or `application/octet-stream`. No header
 * can put a quote, comma or space into the URI.
 *
 * Requires `allow-net`. It also runs in browsers, where the URL may be relative.
 *
 * @example
 * ```ts
 * import { downloadToDataUri } from "@haversack/util/io";
 * import assert from "node:assert/strict";
 *
 * assert.equal(await downloadToDataUri("data:image/gif,GIF"), "data:image/gif;base64,R0lG");
 * ```
 *
 * @param url An `http:`, `https:` or `data:` URL. Credentials in it are sent as Basic authorization.
 * @param options Limits, retries, a checksum and progress.
 * @returns The URI.
 * @throws {HttpError} If the status is not 2xx, or is 202 to a `GET` and has no body.
 * @throws {LimitError} If the body is larger than `maxBytes`.
 * @throws {ValidationError} If the body does not match `sha256`.
 * @throws {TimeoutError} If the call takes longer than `timeout`.
 */
export async function downloadToDataUri(
  url: string | URL,
  options: DownloadOptions = {},
): Promise<string> {
  const plan = makePlan(url, options, DEFAULT_MAX_DATA_URI_BYTES);
  return await transfer(plan, (attempt) =>
    attempt.run(async (body, { headers }, length) => {
      const header = headers.get("content-type")?.toLowerCase() ?? "";
      const type = /^([\w.+-]+\/[\w.+-]+)\s*(;|$)/.exec(header)?.[1] ??
        await typeOfName(plan.url.pathname);
      const charset = /; ?charset="?([\w.-]+)/.exec(header)?.[1];
      const bytes = await gather(body, length);
      let uri = `data:${type}${charset ? `;charset=${charset}` : ""};base64,`;
      for (let at = 0; at < bytes.length; at += SLICE) {
        if (at > 0) await nextTurn();
        attempt.signal.throwIfAborted();
        uri += encodeBase64(bytes.subarray(at, at + SLICE));
      }
      return uri;
    }));
}

/** Few responses lack a type, so the large table of extensions is loaded only for them. */
async function typeOfName(name: string): Promise<string> {
  const { mimeForExtension } = await import("../mime/mime_for_extension.ts");
  return mimeForExtension(name) ?? "application/octet-stream";
}
