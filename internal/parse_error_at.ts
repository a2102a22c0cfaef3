import { ParseError } from "../errors/parse_error.ts";

/** Makes the `ParseError` for a fault at an index of a short text, such as a date or a template. */
export function parseErrorAt(message: string, text: string, index: number): ParseError {
  const lines = text.slice(0, index).split(/\r\n?|\n/);
  return new ParseError(message, { line: lines.length, column: lines.at(-1)!.length + 1 });
}
