import type { Buffer } from "node:buffer";
import { createWriteStream } from "node:fs";
import { PassThrough, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { download } from "../../io/download.ts";
import type { DownloadOptions } from "../../io/download_options.ts";
import { downloadToDataUri } from "../../io/download_to_data_uri.ts";
import { downloadToFile } from "../../io/download_to_file.ts";
import { pipeToFile } from "../../io/pipe_to_file.ts";
import { readAll } from "../../io/read_all.ts";
import { asBuffer } from "./_as_buffer.ts";
import { callBack, splitCallback } from "./_callback.ts";
import type { ResultCallback } from "./callback_types.ts";

/** A Node stream, a web stream or any async iterable, of bytes or text. */
export type LegacyReadable =
  | NodeJS.ReadableStream
  | ReadableStream<Uint8Array | string>
  | AsyncIterable<Uint8Array | string>;

/** What to download: a URL, alone or in an object with the headers to send. */
export type LegacyRequest =
  | string
  | URL
  | (({ url: string | URL } | { uri: string | URL } | { href: string }) & {
    headers?: Record<string, string> | undefined;
  });

/**
 * How {@linkcode IOUtil} writes a file, as for `createWriteStream`. With any of these the file is
 * written in place. Otherwise it changes only on success.
 */
export interface LegacyWriteOptions {
  /** Such as `"a"` to append, or `"wx"` to refuse a file that exists. Default: `"w"`. */
  flags?: string | undefined;
  /** The permissions of a new file. */
  mode?: number | undefined;
  /** The position at which to start writing, with the flag `"r+"`. */
  start?: number | undefined;
  /** The encoding of chunks that are text. Default: UTF-8. */
  encoding?: NodeJS.BufferEncoding | null | undefined;
}

/** The last arguments of a write: any options, or just their encoding, and the callback. */
export type WriteEnding<Path> =
  | [callback?: ResultCallback<Path>]
  | [
    options: LegacyWriteOptions | NodeJS.BufferEncoding | null | undefined,
    callback?: ResultCallback<Path>,
  ];

/** Streams and downloads. A status other than 2xx is an `HttpError`. */
export interface IOUtil {
  /** Reads a stream to its end, of up to 512 MiB. Modern: `readAll`. */
  pipe_to_buffer(stream: LegacyReadable, callback: ResultCallback<Buffer>): void;
  /** Writes a stream to a file. Modern: `pipeToFile`. */
  pipe_to_file<Path extends string | URL>(
    stream: LegacyReadable,
    dest: Path,
    ...ending: WriteEnding<Path>
  ): void;
  /** Downloads up to 512 MiB into memory. Modern: `download`. */
  download_to_buffer(url: LegacyRequest, callback: ResultCallback<Buffer>): void;
  /** Downloads to a file, which a failed download leaves as it was. Modern: `downloadToFile`. */
  download_to_file<Path extends string | URL>(
    url: LegacyRequest,
    dest: Path,
    ...ending: WriteEnding<Path>
  ): void;
  /** Downloads up to 128 MiB as a Base64 `data:` URI. Modern: `downloadToDataUri`. */
  download_to_data_uri(url: LegacyRequest, callback: ResultCallback<string>): void;
}

/**
 * Streams and downloads. Modern: the `io` topic.
 *
 * Requires `allow-net` to download, and `allow-read` and `allow-write` to write a file.
 *
 * @example
 * ```ts
 * import { IOUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 * import { Readable } from "node:stream";
 * import { promisify } from "node:util";
 *
 * const buffer = await promisify(IOUtil.pipe_to_buffer)(Readable.from(["ruck", "sack"]));
 * assert.equal(buffer.toString(), "rucksack");
 * ```
 */
export const IOUtil: IOUtil = {
  pipe_to_buffer: (stream, callback) =>
    callBack(callback, () => readAll(toIterable(stream)).then(asBuffer)),
  pipe_to_file(stream, dest, ...rest) {
    const [[options], callback] = splitCallback(rest);
    callBack(callback, async () => {
      const inPlace = toInPlace(options);
      if (inPlace) {
        await pipeline(stream as NodeJS.ReadableStream, createWriteStream(dest, inPlace));
      } else await pipeToFile(toIterable(stream), dest);
      return dest;
    });
  },
  download_to_buffer: (url, callback) =>
    callBack(callback, () => download(...toRequest(url)).then(asBuffer)),
  download_to_file(request, dest, ...rest) {
    const [[options], callback] = splitCallback(rest);
    callBack(callback, async () => {
      const [url, how] = toRequest(request);
      // An encoding applies to text, of which a download has none.
      const inPlace = toInPlace({ ...toInPlace(options), encoding: null });
      if (inPlace) {
        const body = Readable.from([await download(url, how)]);
        await pipeline(body, createWriteStream(dest, inPlace));
      } else await downloadToFile(url, dest, how);
      return dest;
    });
  },
  download_to_data_uri: (url, callback) =>
    callBack(callback, () => downloadToDataUri(...toRequest(url))),
};

/**
 * An alias of {@linkcode IOUtil}. Modern: the `io` topic.
 *
 * @example
 * ```ts
 * import { IOUtil, IoUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * assert.equal(IoUtil, IOUtil);
 * ```
 */
export const IoUtil: IOUtil = IOUtil;

function toRequest(request: LegacyRequest): [string | URL, DownloadOptions] {
  if (typeof request !== "object" || request === null) return [request, {}];
  const { url, uri, href, headers } = request as Partial<
    Record<"url" | "uri" | "href", string> & { headers: Record<string, string> }
  >;
  return [url ?? uri ?? href!, { init: { headers: headers ?? {} } }];
}

/** The options for a write stream, if any are given that an atomic write cannot follow. */
function toInPlace(
  options: unknown,
): { flags?: string; mode?: number; start?: number; encoding?: NodeJS.BufferEncoding } | undefined {
  const { flags, mode, start, encoding } =
    (typeof options === "string" ? { encoding: options } : options ?? {}) as LegacyWriteOptions;
  const given = Object.entries({ flags: flags === "w" ? undefined : flags, mode, start, encoding })
    .filter(([, value]) => value !== undefined && value !== null);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

/**
 * Pipes a Node stream at once, since one that flows does not wait for a file to open. Those of old
 * packages can do nothing but pipe.
 */
function toIterable(stream: LegacyReadable): AsyncIterable<Uint8Array | string> {
  const node = stream as NodeJS.ReadableStream;
  if (typeof node?.pipe !== "function") return node;
  const relay = new PassThrough({ objectMode: true });
  pipeline(node, relay).catch((error) => relay.destroy(error));
  return relay;
}
