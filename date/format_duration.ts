/**
 * Writes a duration in English.
 *
 * @module
 */

import { checkChoice } from "../internal/check.ts";
import { split, type Term } from "./_split.ts";
import type { SplitDurationOptions } from "./split_duration.ts";

/** Options for {@linkcode formatDuration}. */
export interface FormatDurationOptions extends SplitDurationOptions {
  /**
   * How the units are written.
   *
   * - `"micro"`: `1h5s20ms`
   * - `"short"`: `1h 5s 20ms`
   * - `"long"`: `1 hour 5 seconds 20 milliseconds`
   * - `"verbose"`: `1 hour, 5 seconds and 20 milliseconds`
   *
   * @default {"short"}
   */
  style?: "micro" | "short" | "long" | "verbose" | undefined;
  /**
   * Which units are written when their count is zero.
   *
   * - `"full"`: all, as in `0y 0w 0d 1h 0m 5s 0ms`
   * - `"brief"`: all but the leading ones, as in `1h 0m 5s 0ms`
   * - `"min"`: none, as in `1h 5s`
   *
   * @default {"min"}
   */
  units?: "full" | "brief" | "min" | undefined;
}

/**
 * Writes a duration in English. `parseDuration` reads every style back.
 *
 * @example
 * ```ts
 * import { formatDuration } from "@haversack/util/date";
 * import assert from "node:assert/strict";
 *
 * assert.equal(formatDuration(3_605_020), "1h 5s 20ms");
 * assert.equal(formatDuration(-90_000, { style: "verbose" }), "-1 minute and 30 seconds");
 * assert.equal(formatDuration(299_800, { smallestUnit: "second" }), "5m");
 * ```
 *
 * @param ms The duration in milliseconds. A negative one gets one sign, in front.
 * @param options The style, and the units to use.
 * @returns The text, which is never empty: no time at all is zero of the smallest unit.
 * @throws {RangeError} If `ms` is `NaN` or outside the safe integer range.
 */
export function formatDuration(ms: number, options: FormatDurationOptions = {}): string {
  const action = "format a duration";
  const terms = split(action, ms, options);
  const { style = "short", units = "min" } = options;
  checkChoice(action, "style", style, ["micro", "short", "long", "verbose"]);
  checkChoice(action, "units", units, ["full", "brief", "min"]);

  const sign = ms < 0 && terms.some((term) => term.count) ? "-" : "";
  const words = select(terms, units).map(({ unit, count }) =>
    style === "micro" || style === "short"
      ? `${count}${unit.symbol}`
      : `${count} ${unit.name}${count === 1 ? "" : "s"}`
  );
  if (style === "verbose" && words.length > 1) {
    return `${sign}${words.slice(0, -1).join(", ")} and ${words.at(-1)}`;
  }
  return sign + words.join(style === "micro" ? "" : " ");
}

function select(terms: Term[], units: "full" | "brief" | "min"): Term[] {
  if (units === "full") return terms;
  const first = terms.findIndex((term) => term.count);
  if (first < 0) return terms.slice(-1);
  return units === "brief" ? terms.slice(first) : terms.filter((term) => term.count);
}
