/**
 * Read JSON Lines from a stream.
 *
 * @module
 */

import type { ParseError } from "../errors/parse_error.ts";
import type { ClosableAsyncIterator } from "../fs/types.ts";
import { checkFunction } from "../internal/check.ts";
import { parseJsonLines } from "../internal/lines/json_lines.ts";
import { signalOf } from "../internal/on_abort.ts";
import { parseJsonc } from "../json/parse_jsonc.ts";
import { iterateLines } from "./_stream_batches.ts";
import type { StreamLinesOptions } from "./stream_lines.ts";
import type { ByteSource } from "./stream_options.ts";

const ACTION = "read JSON lines";

/** Options for {@linkcode streamJsonLines}. */
export interface StreamJsonLinesOptions
  extends Pick<StreamLinesOptions, "encoding" | "maxLineLength" | "signal"> {
  /**
   * Receives the error of each line that is not JSON, and the reading continues. Without it, or if
   * it throws, the iteration fails.
   */
  onError?: ((error: ParseError) => unknown) | undefined;
}

/**
 * Reads JSON Lines (NDJSON) from a stream or a `Blob`, in constant memory. It takes the encodings
 * and line endings that {@linkcode streamLines} takes, and skips blank lines. Leaving the loop
 * cancels the source.
 *
 * Requires no permission, and runs in browsers.
 *
 * @example
 * ```ts
 * import { streamJsonLines } from "@haversack/util/io";
 * import assert from "node:assert/strict";
 *
 * const response = new Response('{"id":1}\n\n{"id":2}\n');
 * const events = [];
 * for await (const event of streamJsonLines(response.body!)) events.push(event);
 * assert.deepEqual(events, [{ id: 1 }, { id: 2 }]);
 * ```
 *
 * @param source A web stream, a Node stream, any async iterable of bytes, or a `Blob`.
 * @param options The encoding, a limit, what to do with bad lines, and a signal.
 * @returns The values.
 * @throws {ParseError} From the iteration, at a line that is not JSON or has an invalid byte.
 * @throws {LimitError} From the iteration, at a line that is longer than `maxLineLength`.
 */
export function streamJsonLines(
  source: ByteSource | Blob,
  options: StreamJsonLinesOptions = {},
): ClosableAsyncIterator<unknown> {
  const signal = signalOf(ACTION, options);
  const { encoding, maxLineLength, onError } = options;
  if (onError !== undefined) checkFunction(ACTION, "onError", onError);
  return iterateLines(
    ACTION,
    source,
    { encoding, maxLineLength, signal },
    (lines) => parseJsonLines(lines, { parse: parseJsonc, file: undefined, onError }),
  );
}
