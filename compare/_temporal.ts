// Temporal values are recognised by their tag, so that those of a polyfill count too.

type ExactTime = Date | { epochNanoseconds: bigint };

function tagOf(value: object): string {
  const tag = (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
  return typeof tag === "string" ? tag : "";
}

/** Whether a value has one of Temporal's types. */
export function isTemporal(value: object): boolean {
  return tagOf(value).startsWith("Temporal.");
}

/** Whether a value is a Temporal point in time, which can be compared with a `Date`. */
export function isExactTime(value: object): boolean {
  const tag = tagOf(value);
  return tag === "Temporal.Instant" || tag === "Temporal.ZonedDateTime";
}

/** Compares two points in time. An invalid date goes last. */
export function compareExactTimes(a: ExactTime, b: ExactTime): number {
  return compare(nanosecondsOf(a), nanosecondsOf(b));
}

/** Compares two Temporal values by the names of their types, and then by value. */
export function compareTemporals(a: object, b: object): number {
  if (tagOf(a) !== tagOf(b)) return compare(tagOf(a), tagOf(b));
  const type = a.constructor as { compare?(a: object, b: object): number };
  // `PlainMonthDay` has no `compare`, but its ISO 8601 text is in order.
  return type.compare ? type.compare(a, b) : compare(a.toString(), b.toString());
}

function nanosecondsOf(time: ExactTime): bigint | number {
  if (!(time instanceof Date)) return time.epochNanoseconds;
  return Number.isNaN(time.getTime()) ? Infinity : BigInt(time.getTime()) * 1_000_000n;
}

function compare<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
