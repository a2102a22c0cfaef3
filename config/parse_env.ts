/**
 * Parses the text of a `.env` file.
 *
 * @module
 */

import { ParseError } from "../errors/parse_error.ts";
import { checkObject, checkString } from "../internal/check.ts";
import { parseErrorAt } from "../internal/parse_error_at.ts";
import { setOwn } from "../internal/set_own.ts";

const BLANK = /\s*/y;
const NAME = /(?:export[^\S\n]+)?([\w.-]+)/y;
const ASSIGN = /[^\S\n]*=[^\S\n]*|:[^\S\n]+/y;
const BARE_VALUE = /[^#\n]*/y;
const END_OF_VALUE = /[^\S\n]*(?:#|\n|$)/y;
const REST_OF_LINE = /[^\n]*/y;

/** Options for {@linkcode parseEnv}. */
export interface ParseEnvOptions {
  /** The name of the file, for errors. */
  file?: string | undefined;
}

/**
 * Reads the text of a `.env` file as dotenv does, but refuses a line that dotenv would skip or guess
 * at.
 *
 * - A line is `NAME=value` or `NAME: value`, and may start with `export`. The last of a name wins.
 * - Outside quotes, `#` starts a comment, and white space around the value is dropped.
 * - A value in `'`, `"` or `` ` `` may span lines. In double quotes, `\n` and `\r` are line breaks.
 *   Every other backslash stays, also one that keeps a quote from closing the value.
 * - Nothing is expanded: `$HOME` is five characters.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { parseEnv } from "@haversack/util/config";
 * import assert from "node:assert/strict";
 *
 * const text = "export PORT=8080 # for the proxy\r\nGREETING='Hello,\r\n$USER'\r\n";
 * assert.deepEqual(parseEnv(text), { PORT: "8080", GREETING: "Hello,\n$USER" });
 * ```
 *
 * @param text The content of the file.
 * @param options The name of the file.
 * @returns The value of each variable.
 * @throws {ParseError} For a line that is no assignment, or a quote that is not closed. The message
 * gives the place, and quotes nothing.
 */
export function parseEnv(text: string, options: ParseEnvOptions = {}): Record<string, string> {
  checkString("parse variables", "text", text);
  checkObject("parse variables", "options", options);
  text = text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  const variables: Record<string, string> = {};
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const fail = (cause: string): never => {
    const { line, column } = parseErrorAt("", text, at);
    throw new ParseError(`Cannot parse variables: ${cause}`, { file: options.file, line, column });
  };

  for (take(BLANK); at < text.length; take(REST_OF_LINE), take(BLANK)) {
    if (text[at] === "#") continue;
    const name = take(NAME)?.[1] ?? fail('expected a name of letters, digits, "_", "." and "-"');
    if (!take(ASSIGN)) fail('expected "=" after the name');
    const quote = text[at] ?? "";
    if (!/["'`]/.test(quote)) {
      setOwn(variables, name, take(BARE_VALUE)![0].trim());
      continue;
    }
    const end = closingQuote(text, at) ??
      fail("this quote is not closed, or more than a comment follows where it closes");
    const value = text.slice(at + 1, end);
    const unescaped = quote === '"' ? value.replaceAll("\\n", "\n").replaceAll("\\r", "\r") : value;
    setOwn(variables, name, unescaped);
    at = end;
  }
  return variables;
}

/** The first quote after no backslash, or else the last after one, as in `"C:\temp\"`. */
function closingQuote(text: string, start: number): number | undefined {
  let closing: number | undefined;
  for (let at = start; (at = text.indexOf(text[start]!, at + 1)) >= 0;) {
    END_OF_VALUE.lastIndex = at + 1;
    if (END_OF_VALUE.test(text)) closing = at;
    if (text[at - 1] !== "\\") break;
  }
  return closing;
}
