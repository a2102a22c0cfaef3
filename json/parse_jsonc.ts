/**
 * Parses JSON as people write it: with line and block comments, trailing commas and a byte-order
 * mark.
 *
 * @module
 */

import { checkObject, checkString } from "../internal/check.ts";
import { diagnose } from "./_diagnose.ts";
import { toStrict } from "./_to_strict.ts";

/** Options for {@linkcode parseJsonc}. */
export interface ParseJsoncOptions {
  /** The name of the file that the text came from, for error messages. */
  file?: string | undefined;
  /**
   * Whether comments and trailing commas are allowed. With `false`, the text must be strict JSON.
   *
   * @default {true}
   */
  comments?: boolean | undefined;
}

/**
 * Parses JSON as people write it: with line and block comments, trailing commas and a byte-order
 * mark. Values are those of `JSON.parse`, so the last of two equal keys wins, and `__proto__` is a
 * key like any other.
 *
 * An error has the same line, column and cause on every runtime. Lines end with LF, CRLF or CR, and
 * columns count code points.
 *
 * @example
 * ```ts
 * import { parseJsonc } from "@haversack/util/json";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseJsonc('{"ports": [80, 443,]} // public'), { ports: [80, 443] });
 * assert.throws(() => parseJsonc('{"a": 1 "b": 2}', { file: "app.json" }), {
 *   message: "Cannot parse JSON: a comma is missing after this value (app.json:1:8)",
 * });
 * ```
 *
 * @param text The document.
 * @param options The file name for errors, and whether to allow comments.
 * @returns The value that the document holds.
 * @throws {ParseError} If the document is empty or not well formed.
 */
export function parseJsonc(text: string, options: ParseJsoncOptions = {}): unknown {
  checkString("parse JSON", "text", text);
  checkObject("parse JSON", "options", options);
  const { file, comments = true } = options;
  if (text.charCodeAt(0) === 0xfeff) text = text.slice(1);
  try {
    return JSON.parse(comments ? toStrict(text) : text);
  } catch (error) {
    diagnose(text, comments, file);
    // The document is sound, so the runtime met a limit of its own.
    throw error;
  }
}
