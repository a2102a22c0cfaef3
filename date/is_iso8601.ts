/**
 * Tells whether a value is an ISO 8601 date, or date and time, that exists in the calendar.
 *
 * @module
 */

import { readIso8601 } from "./_iso8601.ts";

/**
 * Tells whether a value is an ISO 8601 date, or date and time, that exists in the calendar. It
 * accepts just what `parseIso8601` does.
 *
 * @example
 * ```ts
 * import { isIso8601 } from "@haversack/util/date";
 * import assert from "node:assert/strict";
 *
 * assert.equal(isIso8601("2024-02-29T13:45:00+01:00"), true);
 * assert.equal(isIso8601("2023-02-29"), false);
 * ```
 *
 * @param value Any value.
 * @returns Whether it is such text. The type is narrower than `string`, so that a string which
 * fails the test is still a string.
 */
export function isIso8601(value: unknown): value is `${string}${number}${string}` {
  return typeof value === "string" && "time" in readIso8601(value);
}
