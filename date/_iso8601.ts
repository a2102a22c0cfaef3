import { fractionOf } from "./_units.ts";

const DAY = 86_400_000;
const LATEST_TIME = 8.64e15;

// In both, the first separator or its absence decides the rest, so that forms cannot be mixed.
const DATE =
  /^(?<year>\d{4}|[+-]\d{6})(?<dash>-?)(?:(?<month>\d\d)(?:\k<dash>(?<day>\d\d))?|(?<ordinal>\d{3})|W(?<week>\d\d)(?:\k<dash>(?<weekday>\d))?)(?=[Tt ]|$)/;
const TIME =
  /^[Tt ](?<hour>\d\d)(?:(?<colon>:?)(?<minute>\d\d)(?:\k<colon>(?<second>\d\d))?)?(?:[.,](?<fraction>\d+))?(?<zone>[Zz]|[+-]\d\d(?::?\d\d)?)?$/;

type Fields = Partial<Record<string, string>>;

/** What well-formed text says. */
export interface Reading {
  /** Milliseconds since 1970, with text that has no offset taken as UTC. */
  time: number;
  hasTime: boolean;
  hasOffset: boolean;
}

/** Why text is not well formed, and where. */
export interface Fault {
  cause: string;
  index: number;
}

/** Reads a date or a date and time. A fault is returned, as throwing would slow a mere check. */
export function readIso8601(text: string): Reading | Fault {
  const match = DATE.exec(text);
  const date: Fields | undefined = match?.groups;
  // The standard has no YYYYMM, which would read as YYMMDD.
  if (!match || !date || date.year === "-000000" || (date.month && !date.day && !date.dash)) {
    return { cause: "expected a date such as 2024-02-29", index: 0 };
  }
  const midnight = readDate(date);
  if (typeof midnight === "string") {
    return { cause: midnight, index: date.year!.length + date.dash!.length };
  }

  const end = match[0].length;
  const hasTime = end < text.length;
  if (hasTime && !(date.day ?? date.ordinal ?? date.weekday)) {
    return { cause: "expected a day before the time", index: end };
  }
  const clock: Fields | undefined = hasTime ? TIME.exec(text.slice(end))?.groups : {};
  const sinceMidnight = clock ? readTime(clock) : "expected a time such as 13:45:00Z";
  if (typeof sinceMidnight === "string") return { cause: sinceMidnight, index: end + 1 };

  const time = midnight + sinceMidnight;
  if (!(Math.abs(time) <= LATEST_TIME)) return { cause: "a Date cannot hold it", index: 0 };
  return { time, hasTime, hasOffset: clock?.zone !== undefined };
}

/** Unlike `Date.UTC`, this does not take the years 0 to 99 for 1900 to 1999. */
function startOfDay(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day);
}

/** Gives the start of the day in UTC, or the reason why there is no such day. */
function readDate(fields: Fields): number | string {
  const year = Number(fields.year);
  if (fields.week) return readWeekDate(year, Number(fields.week), Number(fields.weekday ?? 1));
  if (fields.ordinal) {
    const day = Number(fields.ordinal);
    const time = startOfDay(year, 1, day);
    return day < 1 || time >= startOfDay(year + 1, 1, 1) ? `${year} has no day ${day}` : time;
  }
  const month = Number(fields.month);
  const day = Number(fields.day ?? 1);
  if (month < 1 || month > 12) return `there is no month ${month}`;
  const time = startOfDay(year, month, day);
  const exists = !(day < 1 || time >= startOfDay(year, month + 1, 1));
  return exists ? time : `month ${month} of ${year} has no day ${day}`;
}

function readWeekDate(year: number, week: number, weekday: number): number | string {
  if (weekday < 1 || weekday > 7) return `a week has no day ${weekday}`;
  // Week 1 is the one with 4 January, and a week belongs to the year of its Thursday.
  const fourth = startOfDay(year, 1, 4);
  const monday = fourth + ((week - 1) * 7 - (new Date(fourth).getUTCDay() + 6) % 7) * DAY;
  const exists = !(week < 1 || monday + 3 * DAY >= startOfDay(year + 1, 1, 1));
  return exists ? monday + (weekday - 1) * DAY : `${year} has no week ${week}`;
}

/** Gives the milliseconds from midnight in UTC, or the reason why there is no such time. */
function readTime(fields: Fields): number | string {
  const { zone = "Z", fraction = "" } = fields;
  const offsetHours = Number(zone.slice(1, 3));
  const offsetMinutes = zone.length > 3 ? Number(zone.slice(-2)) : 0;
  if (offsetHours > 23 || offsetMinutes > 59) return `there is no offset ${zone}`;
  const offset = (zone[0] === "-" ? -1 : 1) * (offsetHours * 60 + offsetMinutes);

  const hour = Number(fields.hour ?? 0);
  const minute = Number(fields.minute ?? 0);
  const second = Number(fields.second ?? 0);
  const minutes = hour * 60 + minute - offset;
  if (hour > 24) return `there is no hour ${hour}`;
  if (hour === 24 && (minute || second || /[1-9]/.test(fraction))) return "a day ends at 24:00";
  if (minute > 59) return `there is no minute ${minute}`;
  const isLeapSecond = second === 60 && (minutes + 1) % 1440 === 0;
  if (second > 59 && !isLeapSecond) return `there is no second ${second}`;

  // The fraction is of the last unit written. Nine digits keep the product exact.
  const size = fields.second ? 1000 : fields.minute ? 60_000 : 3_600_000;
  const ms = Math.floor(fractionOf(fraction.slice(0, 9), size));
  return minutes * 60_000 + Math.min(second, 59) * 1000 + ms;
}
