/**
 * Splits a duration into whole units.
 *
 * @module
 */

import { split } from "./_split.ts";

/** A unit of a duration. A day is 24 hours and a year is 365 days. */
export type DurationUnit = "year" | "week" | "day" | "hour" | "minute" | "second" | "millisecond";

/** Options for {@linkcode splitDuration}. */
export interface SplitDurationOptions {
  /**
   * The largest unit to use: with `"hour"`, two days are 48 hours.
   *
   * @default {"year"}
   */
  largestUnit?: DurationUnit | undefined;
  /**
   * The unit to round to, with halves away from zero.
   *
   * @default {"millisecond"}
   */
  smallestUnit?: DurationUnit | undefined;
}

/** A duration in whole units. Each has the sign of the duration, so they add up to it. */
export interface DurationParts {
  /** Years of 365 days. */
  years: number;
  /** Weeks. */
  weeks: number;
  /** Days of 24 hours. */
  days: number;
  /** Hours. */
  hours: number;
  /** Minutes. */
  minutes: number;
  /** Seconds. */
  seconds: number;
  /** Milliseconds. */
  milliseconds: number;
}

/**
 * Splits a duration into whole units. For languages other than English, hand the result to
 * `Intl.DurationFormat`.
 *
 * @example
 * ```ts
 * import { splitDuration } from "@haversack/util/date";
 * import assert from "node:assert/strict";
 *
 * const { days, hours, minutes } = splitDuration(95_400_000);
 * assert.deepEqual([days, hours, minutes], [1, 2, 30]);
 * assert.equal(splitDuration(95_400_000, { largestUnit: "hour" }).hours, 26);
 * ```
 *
 * @param ms The duration in milliseconds, which may be negative.
 * @param options The range of units to use. Those outside it are 0.
 * @returns The count of each unit.
 * @throws {RangeError} If `ms` is `NaN` or outside the safe integer range.
 */
export function splitDuration(ms: number, options: SplitDurationOptions = {}): DurationParts {
  const parts = { years: 0, weeks: 0, days: 0, hours: 0, minutes: 0, seconds: 0, milliseconds: 0 };
  for (const { unit, count } of split("split a duration", ms, options)) {
    if (count) parts[`${unit.name}s`] = ms < 0 ? -count : count;
  }
  return parts;
}
