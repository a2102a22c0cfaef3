/**
 * TOML files for `loadConfig`.
 *
 * @module
 */

import { parse as parseToml, TomlDate, TomlError } from "smol-toml";
import { LimitError } from "../errors/limit_error.ts";
import { ParseError } from "../errors/parse_error.ts";
import { checkString } from "../internal/check.ts";
import { isPlainObject } from "../object/is_plain_object.ts";
import { mapValues } from "../object/map_values.ts";
import { noBreakSpaceHint } from "./_files/no_break_space.ts";
import type { ConfigFormat } from "./types.ts";

/** The parser bounds inline values, but not dotted keys. */
const MAX_DEPTH = 1000;

/**
 * Lets `loadConfig` read `.toml` files.
 *
 * A time with an offset is a `Date`. A date or a time without one names no instant, and so is ISO
 * 8601 text, which a default that is a `Date` converts. An integer that a number cannot hold is a
 * bigint.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { loadConfig } from "@haversack/util/config";
 * import { tomlFormat } from "@haversack/util/config/toml";
 * import assert from "node:assert/strict";
 *
 * // Reads config/config.toml, if there is one.
 * const { value } = loadConfig({ defaults: { db: { port: 1 } }, formats: [tomlFormat], args: [] });
 * assert.equal(value.db.port, 1);
 * assert.deepEqual(tomlFormat.parse("[db]\nport = 5432"), { db: { port: 5432 } });
 * ```
 */
export const tomlFormat: ConfigFormat = { extensions: [".toml"], parse };

function parse(text: string): unknown {
  checkString("parse TOML", "text", text);
  // So that a string of several lines is the same whichever system saved the file.
  text = text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  try {
    const read = (text: string): unknown => parseToml(text, { integersAsBigInt: "asNeeded" });
    const table = read(text);
    const marked = markImpossibleDates(text);
    if (marked !== text) read(marked);
    return toPlain(table, 0);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // Below its first line, the message shows the file. So the error is no `cause` either.
    const cause = error.message.split("\n", 1)[0]!.replace(/^Invalid TOML document: /, "");
    const { line, column } = error;
    const hint = noBreakSpaceHint(text, line) ||
      (cause === "invalid value" ? "; text needs straight quotes" : "");
    throw new ParseError(`Cannot parse TOML: ${cause}${hint}`, { line, column });
  }
}

/**
 * The parser reads February 30 as a day in March. With the day 90 it fails, and gives the place,
 * unless those digits are only part of a string, a key or a comment.
 */
function markImpossibleDates(text: string): string {
  return text.replace(
    /\d{4}-\d\d-(?:29|30|31)/g,
    (date) => new Date(date).getUTCDate() > 3 ? date : `${date.slice(0, -2)}9${date.at(-1)}`,
  );
}

function toPlain(value: unknown, depth: number): unknown {
  if (value instanceof TomlDate) {
    return value.isLocal() ? value.toISOString().replace(/\.000$/, "") : new Date(value.getTime());
  }
  if (depth > MAX_DEPTH) {
    throw new LimitError(`Cannot parse TOML: it is nested over ${MAX_DEPTH} deep`, {
      limit: MAX_DEPTH,
    });
  }
  const below = (item: unknown): unknown => toPlain(item, depth + 1);
  if (Array.isArray(value)) return value.map(below);
  return isPlainObject(value) ? mapValues({ ...value }, below) : value;
}
