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
   * Receives the error of each line that is not JSON, and the reading goes on. Without it, or if it
   * throws, the iteration fails.
   */
  onError?: ((error: ParseError) => unknown) | undefined;
}

/**
 * Reads a file that has one JSON value on each line (JSON Lines, NDJSON), lazily and in constant
 * memory. It takes the encodings and line endings that {@linkcode readLines} does, and passes over
 * blank lines. A bad line fails the iteration when it is reached, with a `ParseError` that gives
 * the file, line and column.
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
