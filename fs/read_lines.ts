/**
 * Read a file line by line.
 *
 * @module
 */

import { signalOf } from "../internal/on_abort.ts";
import { flatten, flattenAsync } from "../internal/flatten.ts";
import { readBatches, readBatchesSync } from "../internal/system/line_batches.ts";
import { LineReader } from "../internal/lines/line_reader.ts";
import { toPath } from "../internal/system/to_path.ts";
import type { ReadLinesOptions, ReadLinesSyncOptions } from "./read_lines_options.ts";
import type { ClosableAsyncIterator, ClosableIterator } from "./types.ts";

const ACTION = "read lines";

/**
 * Reads a file of any size line by line, in constant memory. Lines end with LF, CRLF or CR, which
 * are not part of them; the last needs no ending. The file is UTF-8 or UTF-16, and is opened at the
 * first step.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { readLines } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFile(`${dir}/hosts.txt`, "# servers\r\nalpha\r\n\r\n  beta");
 *
 * const hosts = [];
 * const options = { trim: true, skipBlank: true, comment: "#" };
 * for await (const host of readLines(`${dir}/hosts.txt`, options)) hosts.push(host);
 * assert.deepEqual(hosts, ["alpha", "beta"]);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param options Which lines to give, and in what form.
 * @returns The lines.
 * @throws {ParseError} From the iteration, at a line with a byte that is invalid in the encoding.
 * @throws {LimitError} From the iteration, at a line that is longer than `maxLineLength`.
 */
export function readLines<Bytes extends boolean = false>(
  path: string | URL,
  options: ReadLinesOptions<Bytes> = {},
): ClosableAsyncIterator<Bytes extends true ? Uint8Array<ArrayBuffer> : string> {
  const signal = signalOf(ACTION, options);
  const file = toPath(ACTION, "path", path);
  const lines = flattenAsync(readBatches(file, new LineReader(ACTION, file, options)), signal);
  return lines as ClosableAsyncIterator<Bytes extends true ? Uint8Array<ArrayBuffer> : string>;
}

/**
 * Reads a file line by line, synchronously. It is faster than {@linkcode readLines}, and otherwise
 * the same.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { readLinesSync } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFile(`${dir}/turns.txt`, "ann\nbob\n");
 *
 * const turns = readLinesSync(`${dir}/turns.txt`, { loops: Infinity, limit: 3 });
 * assert.deepEqual([...turns], ["ann", "bob", "ann"]);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param options Which lines to give, and in what form.
 * @returns The lines.
 * @throws {ParseError} From the iteration, at a line with a byte that is invalid in the encoding.
 * @throws {LimitError} From the iteration, at a line that is longer than `maxLineLength`.
 */
export function readLinesSync<Bytes extends boolean = false>(
  path: string | URL,
  options: ReadLinesSyncOptions<Bytes> = {},
): ClosableIterator<Bytes extends true ? Uint8Array<ArrayBuffer> : string> {
  const file = toPath(ACTION, "path", path);
  const lines = flatten(readBatchesSync(file, new LineReader(ACTION, file, options)));
  return lines as ClosableIterator<Bytes extends true ? Uint8Array<ArrayBuffer> : string>;
}
