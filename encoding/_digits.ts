import { parseErrorAt } from "../internal/parse_error_at.ts";
import { show } from "../internal/show.ts";

/** In a table of digits, the value of a space or a line break. */
export const SPACE = -1;
/** In a table of digits, the value of any other character that is not a digit. */
export const INVALID = -2;

/** Makes the table of each ASCII character's value in any of the alphabets. */
export function digitValues(...alphabets: string[]): Int8Array {
  const values = new Int8Array(128).fill(INVALID);
  for (const space of " \t\r\n") values[space.charCodeAt(0)] = SPACE;
  for (const digits of alphabets) {
    for (let value = 0; value < digits.length; value++) values[digits.charCodeAt(value)] = value;
  }
  return values;
}

/** Makes the error for a character that does not belong at `index`. */
export function unexpected(action: string, text: string, index: number): Error {
  const character = show(String.fromCodePoint(text.codePointAt(index)!));
  return parseErrorAt(`Cannot ${action}: unexpected character ${character}`, text, index);
}
