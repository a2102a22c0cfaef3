/**
 * The error for a document that is not well formed.
 *
 * @module
 */

/** Details of a {@linkcode ParseError}. */
export interface ParseErrorOptions extends ErrorOptions {
  /** The file that holds the document, if there is one. */
  file?: string | undefined;
  /** The line of the fault, from 1. */
  line: number;
  /** The column of the fault, from 1. */
  column: number;
}

/**
 * A document or a piece of text is not well formed.
 *
 * @example
 * ```ts
 * import { ParseError } from "@haversack/util/errors";
 * import assert from "node:assert/strict";
 *
 * const error = new ParseError("Unclosed quote", { file: "a.csv", line: 3, column: 7 });
 * assert.equal(error.message, "Unclosed quote (a.csv:3:7)");
 * ```
 */
export class ParseError extends SyntaxError {
  /** Always `"ParseError"`. */
  override name = "ParseError";
  /** The file that holds the document, if there is one. */
  readonly file: string | undefined;
  /** The line of the fault, from 1. */
  readonly line: number;
  /** The column of the fault, from 1. */
  readonly column: number;

  /** Creates the error, with the place appended to `message`. */
  constructor(message: string, options: ParseErrorOptions) {
    const { file, line, column } = options;
    const place = file ? `${file}:${line}:${column}` : `line ${line}, column ${column}`;
    super(`${message} (${place})`, options);
    this.file = file;
    this.line = line;
    this.column = column;
  }
}
