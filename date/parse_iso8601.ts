/**
 * Reads an ISO 8601 date, or date and time.
 *
 * @module
 */

import { checkChoice, checkObject, checkString } from "../internal/check.ts";
import { parseErrorAt } from "../internal/parse_error_at.ts";
import { show } from "../internal/show.ts";
import { readIso8601 } from "./_iso8601.ts";

/** Options for {@linkcode parseIso8601}. */
export interface ParseIso8601Options {
  /**
   * The time zone of text that has no offset. The default is that of `Date`: UTC for a date alone,
   * and local time for a date and time.
   */
  defaultZone?: "utc" | "local" | undefined;
}

/**
 * Reads an ISO 8601 date, or date and time. Unlike `new Date()`, it refuses other formats and days
 * that do not exist, and does so on every runtime.
 *
 * It reads calendar dates (`2024-02-29`, `2024-02`), week dates (`2024-W09-4`) and ordinal dates
 * (`2024-060`), with or without separators, and years of six digits with a sign. A space may stand
 * for the `T`. Digits past the millisecond are dropped, `24:00` is the end of the day, and a leap
 * second reads as the second before it.
 *
 * @example
 * ```ts
 * import { parseIso8601 } from "@haversack/util/date";
 * import assert from "node:assert/strict";
 *
 * assert.equal(parseIso8601("2024-02-29T13:45+01:00").toISOString(), "2024-02-29T12:45:00.000Z");
 * assert.throws(() => parseIso8601("2024-02-30"), /month 2 of 2024 has no day 30/);
 * ```
 *
 * @param text The date, with nothing around it.
 * @param options How to read text that has no offset.
 * @returns A valid date.
 * @throws {ParseError} If the text is not in such a form, or names a day or time that there is not.
 */
export function parseIso8601(text: string, options: ParseIso8601Options = {}): Date {
  const action = "parse a date";
  checkString(action, "text", text);
  checkObject(action, "options", options);
  const { defaultZone } = options;
  if (defaultZone !== undefined) checkChoice(action, "defaultZone", defaultZone, ["utc", "local"]);

  const reading = readIso8601(text);
  if ("cause" in reading) fail(text, reading.index, reading.cause);
  const date = new Date(reading.time);
  const isLocal = defaultZone ? defaultZone === "local" : reading.hasTime;
  if (reading.hasOffset || !isLocal) return date;

  // Without its "Z", the one form that every runtime must read is local time.
  const local = new Date(date.toISOString().slice(0, -1));
  return Number.isNaN(local.getTime()) ? fail(text, 0, "a Date cannot hold it") : local;
}

function fail(text: string, index: number, cause: string): never {
  throw parseErrorAt(`Cannot parse the date ${show(text)}: ${cause}`, text, index);
}
