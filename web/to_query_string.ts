/**
 * Writes parameters as a query string.
 *
 * @module
 */

import { checkObject, checkString, refuse } from "../internal/check.ts";

const ACTION = "build a query string";

/** A value in a query string. `null` and `undefined` are left out. */
export type QueryValue = string | number | bigint | boolean | Date | null | undefined;

/** Parameters: an object of type `T`, or pairs such as a `Map` or `URLSearchParams` holds. */
export type QueryParams<T = Record<string, unknown>> =
  | (object & { readonly [K in keyof T]: QueryValue | readonly QueryValue[] })
  | Iterable<readonly [string, QueryValue | readonly QueryValue[]]>;

/**
 * Writes parameters as a query string. An array repeats its name, a date is written in ISO 8601,
 * and `null` and `undefined` are left out. A space becomes `%20`, which every decoder reads alike.
 *
 * @example
 * ```ts
 * import { toQueryString } from "@haversack/util/web";
 * import assert from "node:assert/strict";
 *
 * const query = toQueryString({ q: "fish & chips", size: [1, 2], page: undefined });
 * assert.equal(query, "q=fish%20%26%20chips&size=1&size=2");
 * ```
 *
 * @param params The names and values.
 * @returns The query, without a leading `?`.
 * @throws {TypeError} If a value is a nested object, for which there is no standard form.
 * @throws {RangeError} If text holds half a surrogate pair, which UTF-8 cannot carry.
 */
export function toQueryString<T>(params: QueryParams<T>): string {
  checkObject(ACTION, "params", params);
  const entries = Symbol.iterator in params ? params as Iterable<unknown> : Object.entries(params);
  const pairs: string[] = [];
  for (const entry of entries) {
    if (!Array.isArray(entry)) refuse(ACTION, "params", "made of [name, value] pairs", entry);
    const [name, values] = entry;
    checkString(ACTION, "name", name);
    for (const value of Array.isArray(values) ? values : [values]) {
      if (value === undefined || value === null) continue;
      pairs.push(`${encode("name", name)}=${encode(name, toText(name, value))}`);
    }
  }
  return pairs.join("&");
}

function toText(name: string, value: unknown): string {
  if (["string", "number", "bigint", "boolean"].includes(typeof value)) return String(value);
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  return refuse(ACTION, name, "a string, number, boolean or valid date", value);
}

function encode(name: string, text: string): string {
  try {
    // An apostrophe would end a quoted HTML attribute, and URL parsers escape it in any case.
    return encodeURIComponent(text).replaceAll("'", "%27");
  } catch {
    return refuse(ACTION, name, "well-formed Unicode", text, "string");
  }
}
