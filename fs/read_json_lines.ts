import { ParseError } from "../errors/parse_error.ts";
import { checkFunction } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { parseJsonc } from "../json/parse_jsonc.ts";
import { flattenAsync } from "./_flatten.ts";
import { readBatches } from "./_line_batches.ts";
import { LineReader } from "./_line_reader.ts";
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
  const reader = new LineReader(path, { encoding, maxLineLength }, ACTION);
  return flattenAsync(parseBatches(reader, onError), signal);
}

async function* parseBatches(
  reader: LineReader,
  onError: ReadJsonLinesOptions["onError"],
): AsyncGenerator<unknown[], void> {
  let line = 0;
  for await (const batch of readBatches(reader)) {
    let values: unknown[] = [];
    for (const text of batch as string[]) {
      line++;
      if (text.trim() === "") continue;
      try {
        values.push(parseJsonc(text, STRICT));
      } catch (error) {
        // The values before the fault come first.
        yield values;
        values = [];
        if (!(error instanceof ParseError)) throw error;
        const fault = relocate(error, reader.file, line, text);
        if (onError === undefined) throw fault;
        await onError(fault);
      }
    }
    yield values;
  }
}

const STRICT = { comments: false };

/** Turns the place in one line into the place in the file. */
function relocate(error: ParseError, file: string, line: number, text: string): ParseError {
  const cause = error.message.replace(/ \(line \d+, column \d+\)$/, "");
  const hint = /^\s*[{[]\s*$/.test(text) ? "; each value must be on one line, or use readJson" : "";
  return new ParseError(cause + hint, { file, line, column: error.column });
}
