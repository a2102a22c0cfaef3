/**
 * Escapes `%`, `_` and the escape character, so that a SQL `LIKE` pattern matches text literally.
 *
 * @module
 */

import { checkObject, checkString, refuse } from "../internal/check.ts";

/** Options of {@linkcode escapeSqlLike}. */
export interface EscapeSqlLikeOptions {
  /**
   * The character that the query's `ESCAPE` clause names.
   *
   * @default {"\\"}
   */
  escape?: string | undefined;
}

/**
 * Escapes `%`, `_` and the escape character, so that a SQL `LIKE` pattern matches text literally.
 * Quotes stay as they are: pass the result as a bound parameter, never as part of the query. Name
 * the escape character in the query (`LIKE ? ESCAPE '!'`), since not every database has a default.
 * The `[` wildcard, which is SQL Server's own, is not escaped.
 *
 * @example
 * ```ts
 * import { escapeSqlLike } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(escapeSqlLike("50%_off"), "50\\%\\_off");
 * assert.equal(escapeSqlLike("100%!", { escape: "!" }), "100!%!!");
 * ```
 *
 * @param text The text to look for.
 * @param options The escape character.
 * @returns A pattern, to which wildcards can be added.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `escape` is not one character other than `%` and `_`.
 */
export function escapeSqlLike(text: string, options: EscapeSqlLikeOptions = {}): string {
  const action = "escape a LIKE pattern";
  checkString(action, "text", text);
  checkObject(action, "options", options);
  const { escape = "\\" } = options;
  if (typeof escape !== "string" || escape.length !== 1 || "%_".includes(escape)) {
    refuse(action, "escape", "one character other than % and _", escape, "string");
  }
  return text.split(escape).join(escape + escape).replace(/[%_]/g, (wild) => escape + wild);
}
