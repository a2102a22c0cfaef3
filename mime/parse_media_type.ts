/**
 * Parse a media type and its parameters.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { parseErrorAt } from "../internal/parse_error_at.ts";
import { setOwn } from "../internal/set_own.ts";
import { show } from "../internal/show.ts";
import { tokenAt } from "./_syntax.ts";

/** A media type, taken apart. */
export interface MediaType {
  /** The type and subtype in lower case, such as `text/html`. */
  type: string;
  /** The values without their quotes, by their names in lower case. */
  parameters: Record<string, string>;
}

const ACTION = "parse a media type";

/**
 * Reads a media type, such as the value of a `Content-Type` header. White space around its parts
 * and empty parameters are ignored, and a value needs quotes only for a space, `;`, `,` or `"`.
 * Of two parameters with one name the first counts, as in browsers.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { parseMediaType } from "@haversack/util/mime";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseMediaType('Multipart/Form-Data; Boundary="a;B"'), {
 *   type: "multipart/form-data",
 *   parameters: { boundary: "a;B" },
 * });
 * ```
 *
 * @param text The media type.
 * @returns Its type and parameters. The values keep their letter case.
 * @throws {ParseError} If the text is not well formed.
 */
export function parseMediaType(text: string): MediaType {
  checkString(ACTION, "text", text);
  const reader = new Reader(text);
  reader.skipSpace();
  const type = reader.token("a type") + reader.expect("/") + reader.token("a subtype");
  const parameters: Record<string, string> = {};
  while (reader.skipSpace() !== undefined) {
    reader.expect(";");
    if ((reader.skipSpace() ?? ";") === ";") continue;
    const name = reader.token("a name").toLowerCase();
    reader.skipSpace();
    reader.expect("=");
    const value = reader.skipSpace() === '"' ? reader.quoted() : reader.bare();
    if (!Object.hasOwn(parameters, name)) setOwn(parameters, name, value);
  }
  return { type: type.toLowerCase(), parameters };
}

/** Mail programs and HTTP clients leave `=`, `/` and `:` unquoted, above all in a boundary. */
const BARE_VALUE = /[^\p{Cc} ";,]*/uy;

class Reader {
  readonly #text: string;
  #index = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** Gives the character that follows, if there is one. */
  skipSpace(): string | undefined {
    while (this.#text[this.#index] === " " || this.#text[this.#index] === "\t") this.#index++;
    return this.#text[this.#index];
  }

  expect(character: string): string {
    return this.#take(this.#text[this.#index] === character ? character : "", `"${character}"`);
  }

  token(expected: string): string {
    return this.#take(tokenAt(this.#text, this.#index), expected);
  }

  bare(): string {
    BARE_VALUE.lastIndex = this.#index;
    return this.#take(BARE_VALUE.exec(this.#text)![0], "a value");
  }

  quoted(): string {
    let value = "";
    for (this.#index++; this.#text[this.#index] !== '"'; this.#index++) {
      if (this.#text[this.#index] === "\\") this.#index++;
      const character = this.#text[this.#index] ?? "";
      if (character < " " && character !== "\t" || character === "\x7f") {
        this.#fail("a closing quote");
      }
      value += character;
    }
    this.#index++;
    return value;
  }

  #take(found: string, expected: string): string {
    if (found === "") this.#fail(expected);
    this.#index += found.length;
    return found;
  }

  #fail(expected: string): never {
    const message = `Cannot ${ACTION}: expected ${expected} in ${show(this.#text)}`;
    throw parseErrorAt(message, this.#text, this.#index);
  }
}
