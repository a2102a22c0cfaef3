import { START_TIME } from "../../date/start_time.ts";
import { refuse } from "../../internal/check.ts";
import { reportDuration, toUnit } from "./_duration.ts";
import type { DurationReport } from "./duration_report.ts";

/** The members of {@linkcode DateUtil}. Dates are written in UTC, and default to now. */
export interface DateUtil {
  /** English names by `getUTCDay()`. Modern: `Intl.DateTimeFormat`. */
  DAY_OF_WEEK: string[];
  /** English names by `getUTCMonth()`. Modern: `Intl.DateTimeFormat`. */
  MONTH: string[];
  /** When the program started, in milliseconds since 1970. Modern: `START_TIME`. */
  start_time: number;
  /** Writes `Monday 3 May 2021`. Modern: `Intl.DateTimeFormat`. */
  format_date_long(date?: Date | string | number | null): string;
  /** Writes `9:05 AM GMT`. Modern: `Intl.DateTimeFormat`. */
  format_time_long(date?: Date | string | number | null): string;
  /** Writes `Monday 3 May 2021 at 9:05 AM GMT`. Modern: `Intl.DateTimeFormat`. */
  format_datetime_long(date?: Date | string | number | null): string;
  /** Writes a count and its noun, by default with `s` for the plural. Modern: `createLocalizer`. */
  to_unit(count: number, singular: string, plural?: string | null): string;
  /**
   * Describes the time from `begin` (`start_time`) to `end` (now). Modern: `splitDuration` and
   * `formatDuration`.
   */
  duration(
    end?: Date | string | number | null,
    begin?: Date | string | number | null,
  ): DurationReport;
  /**
   * A pattern for the shape of `2021-05-03T09:05:00.250+02:00`, milliseconds being optional. It
   * captures the date, year, month, day, time with zone, hour, minute, second with fraction,
   * second, fraction and zone. Modern: `isIso8601` and `parseIso8601`, which know the calendar.
   */
  iso_8601_regexp(): RegExp;
}

type Moment = Date | string | number | null | undefined;

function toDate(name: string, moment: Moment): Date {
  const date = new Date(moment ?? Date.now());
  if (Number.isNaN(date.getTime())) refuse("read a date", name, "a valid date", moment, "string");
  return date;
}

function toMillis(name: string, moment: Moment): number {
  // A Date would drop the fraction of a reading from `performance.now()`.
  return Number.isFinite(moment) ? moment as number : toDate(name, moment).getTime();
}

function formatDate(moment?: Moment): string {
  const date = toDate("date", moment);
  const day = DateUtil.DAY_OF_WEEK[date.getUTCDay()];
  const month = DateUtil.MONTH[date.getUTCMonth()];
  return `${day} ${date.getUTCDate()} ${month} ${date.getUTCFullYear()}`;
}

function formatTime(moment?: Moment): string {
  const date = toDate("date", moment);
  const hours = date.getUTCHours();
  const minutes = String(date.getUTCMinutes()).padStart(2, "0");
  return `${hours % 12 || 12}:${minutes} ${hours < 12 ? "AM" : "PM"} GMT`;
}

/**
 * Durations and dates in English. Modern: `@haversack/util/date`.
 *
 * @example
 * ```ts
 * import { DateUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * assert.equal(DateUtil.duration(7_205_000, 0).string.min.verbose, "2 hours and 5 seconds");
 * assert.equal(DateUtil.format_date_long("2021-05-03T09:05:00Z"), "Monday 3 May 2021");
 * ```
 */
export const DateUtil: DateUtil = {
  DAY_OF_WEEK: ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"],
  MONTH: [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
  ],
  start_time: START_TIME,
  format_date_long: formatDate,
  format_time_long: formatTime,
  format_datetime_long(moment) {
    const date = toDate("date", moment);
    return `${formatDate(date)} at ${formatTime(date)}`;
  },
  to_unit: toUnit,
  duration: (end, begin) =>
    reportDuration(toMillis("begin", begin ?? DateUtil.start_time), toMillis("end", end)),
  iso_8601_regexp: () =>
    /^((\d{4})-(\d\d)-(\d\d))T((\d\d):(\d\d):((\d\d)(?:\.(\d{3}))?)(Z|[+-]\d\d(?::?\d\d)?))$/,
};
