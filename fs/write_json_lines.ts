/**
 * Write or append to a JSON Lines file.
 *
 * @module
 */

import { checkBoolean, refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { gated } from "../internal/system/gate.ts";
import { Source } from "../internal/system/source.ts";
import { toPath } from "../internal/system/to_path.ts";
import { appendLines } from "./_append_lines.ts";
import { checkMode } from "./_check.ts";
import { stringify } from "./_stringify.ts";
import type { FsOptions } from "./types.ts";
import { writeFileAtomic } from "./write_file_atomic.ts";

const ACTION = "write JSON lines";

/** The lines of a synchronous iterable are joined up to this length, which spares promises. */
const BATCH = 64 * 1024;

/** Options for {@linkcode writeJsonLines}. */
export interface WriteJsonLinesOptions extends FsOptions {
  /**
   * Whether to add to the file, starting on a new line, instead of replacing it. That is not
   * atomic: after a failure, some whole lines may have been added. On a local disk, the lines of several
   * processes do not mix.
   *
   * @default {false}
   */
  append?: boolean | undefined;
  /**
   * The permissions of the file, such as `0o600`. With `append`, they apply only to a new file, and
   * less the umask.
   */
  mode?: number | undefined;
}

/**
 * Writes each item as one line of JSON (JSON Lines, NDJSON), in constant memory. It replaces the
 * file as {@linkcode writeFileAtomic} does, and refuses the values that {@linkcode writeJson} does.
 * On any failure the source is closed.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { readText, tempDir, writeJsonLines } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * await using dir = await tempDir();
 * const file = `${dir.path}/events.jsonl`;
 * await writeJsonLines(file, [{ id: 1 }]);
 * await writeJsonLines(file, [{ id: 2 }], { append: true });
 * assert.equal(await readText(file), '{"id":1}\n{"id":2}\n');
 * ```
 *
 * @param path The file, in a folder that must exist.
 * @param items The values: an array, any other iterable, or a stream.
 * @param options Whether to append, the mode, and a signal.
 * @throws {TypeError} If JSON cannot hold an item.
 * @throws {Error} With the system's `code`, if the file cannot be written or replaced.
 */
export async function writeJsonLines(
  path: string | URL,
  items: Iterable<unknown> | AsyncIterable<unknown> | ReadableStream<unknown>,
  options: WriteJsonLinesOptions = {},
): Promise<void> {
  const source = toSource(items);
  try {
    const file = toPath(ACTION, "path", path);
    const signal = signalOf(ACTION, options);
    const { append = false, mode } = options;
    checkBoolean(ACTION, "append", append);
    checkMode(ACTION, mode);
    const write = (): Promise<void> =>
      append
        ? appendLines(file, source.chunks(signal), { action: ACTION, mode, signal })
        : writeFileAtomic(file, source.chunks(signal), { mode, signal });
    // Any other source can take for ever, or itself read files.
    await (Array.isArray(items) ? gated(signal, write) : write());
  } catch (error) {
    await source.cancel(error);
    throw error;
  }
}

function toSource(items: unknown): Source {
  let index = 0;
  const toLine = (item: unknown): string => `${stringify(ACTION, `items[${index++}]`, item)}\n`;
  if (typeof items === "object" && items !== null) {
    if (Symbol.asyncIterator in items || "getReader" in items) {
      return new Source(ACTION, items as AsyncIterable<unknown>, toLine);
    }
    if (Symbol.iterator in items) {
      return new Source(ACTION, batches(items as Iterable<unknown>, toLine));
    }
  }
  return refuse(ACTION, "items", "an array, an iterable or a stream", items);
}

async function* batches(
  items: Iterable<unknown>,
  toLine: (item: unknown) => string,
): AsyncGenerator<string> {
  let text = "";
  for (const item of items) {
    text += toLine(item);
    if (text.length < BATCH) continue;
    yield text;
    text = "";
  }
  yield text;
}
