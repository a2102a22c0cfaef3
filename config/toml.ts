import { parse as parseToml, TomlDate, TomlError } from "smol-toml";
import { LimitError } from "../errors/limit_error.ts";
import { ParseError } from "../errors/parse_error.ts";
import { checkString } from "../internal/check.ts";
import { isPlainObject } from "../object/is_plain_object.ts";
import { mapValues } from "../object/map_values.ts";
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
    return toPlain(parseToml(text, { integersAsBigInt: "asNeeded" }), 0);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // Below its first line, the message shows the file. So the error is no `cause` either.
    const cause = error.message.split("\n", 1)[0]!.replace(/^Invalid TOML document: /, "");
    const hint = cause === "invalid value" ? "; text needs straight quotes" : "";
    const { line, column } = error;
    throw new ParseError(`Cannot parse TOML: ${cause}${hint}`, { line, column });
  }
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
