/** The units of a duration, largest first. Months are left out, as they differ in length. */
export const UNITS = [
  { name: "year", symbol: "y", size: 31_536_000_000 },
  { name: "week", symbol: "w", size: 604_800_000 },
  { name: "day", symbol: "d", size: 86_400_000 },
  { name: "hour", symbol: "h", size: 3_600_000 },
  { name: "minute", symbol: "m", size: 60_000 },
  { name: "second", symbol: "s", size: 1000 },
  { name: "millisecond", symbol: "ms", size: 1 },
] as const;

/** One row of {@linkcode UNITS}. */
export type Unit = typeof UNITS[number];

/** The milliseconds in the digits after a decimal point. Dividing last keeps `1.1s` exact. */
export function fractionOf(digits: string, size: number): number {
  const significant = digits.slice(0, 15);
  return Number(significant) * size / 10 ** significant.length;
}
