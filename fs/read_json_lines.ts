/**
 * Read a JSON Lines file.
 *
 * @module
 */

import type { ParseError } from "../errors/parse_error.ts";
import { checkFunction } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { parseJsonc } from "../json/parse_jsonc.ts";
import { flattenAsync } from "../internal/flatten.ts";
import { readBatches } from "../internal/system/line_batches.ts";
import { parseJsonLines } from "../internal/lines/json_lines.ts";
import { LineReader } from "../internal/lines/line_reader.ts";
import { toPath } from "../internal/system/to_path.ts";
import type { ReadLinesOptions } from "./read_lines_options.ts";
import type { ClosableAsyncIterator } from "./types.ts";

const ACTION = "read JSON lines";

/** Options for {@linkcode readJsonLines}. */
export interface ReadJsonLinesOptions
  extends Pick<ReadLinesOptions, "encoding" | "maxLineLength" | "signal"> {
  /**
   * Receives the error of each line that is not JSON, and the reading continues. Without it, or if
   * it throws, the iteration fails.
   */
  onError?: ((error: ParseError) => unknown) | undefined;
}

/**
 * Reads a JSON Lines (NDJSON) file, which has one value on each line, in constant memory. It takes
 * the encodings and line endings that {@linkcode readLines} takes, and skips blank lines.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { readJsonLines, tempDir, writeFileAtomic } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * await using dir = await tempDir();
 * await writeFileAtomic(`${dir.path}/events.jsonl`, '{"id":1}\n\n{"id":2}\n');
 * const events = [];
 * for await (const event of readJsonLines(`${dir.path}/events.jsonl`)) events.push(event);
 * assert.deepEqual(events, [{ id: 1 }, { id: 2 }]);
 * ```
 *
 * @param path The file.
 * @param options The encoding, a limit, what to do with bad lines, and a signal.
 * @returns The values.
 * @throws {ParseError} From the iteration, at a line that is not JSON or has an invalid byte.
 * @throws {LimitError} From the iteration, at a line that is longer than `maxLineLength`.
 */
export function readJsonLines(
  path: string | URL,
  options: ReadJsonLinesOptions = {},
): ClosableAsyncIterator<unknown> {
  const signal = signalOf(ACTION, options);
  const { encoding, maxLineLength, onError } = options;
  if (onError !== undefined) checkFunction(ACTION, "onError", onError);
  const file = toPath(ACTION, "path", path);
  const lines = readBatches(file, new LineReader(ACTION, file, { encoding, maxLineLength }));
  return flattenAsync(parseJsonLines(lines, { parse: parseJsonc, file, onError }), signal);
}
