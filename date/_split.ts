import { checkChoice, checkObject, refuse } from "../internal/check.ts";
import { type Unit, UNITS } from "./_units.ts";

/** A whole number of one unit. */
export interface Term {
  unit: Unit;
  count: number;
}

interface Bounds {
  largestUnit?: Unit["name"] | undefined;
  smallestUnit?: Unit["name"] | undefined;
}

function unitsWithin(action: string, bounds: Bounds): Unit[] {
  checkObject(action, "options", bounds);
  const { largestUnit = "year", smallestUnit = "millisecond" } = bounds;
  const names = UNITS.map((unit) => unit.name);
  checkChoice(action, "largestUnit", largestUnit, names);
  const first = names.indexOf(largestUnit);
  checkChoice(action, "smallestUnit", smallestUnit, names.slice(first));
  return UNITS.slice(first, names.indexOf(smallestUnit) + 1);
}

/** Splits the size of a duration, without its sign, into one term for each unit in bounds. */
export function split(action: string, ms: number, bounds: Bounds): Term[] {
  if (typeof ms !== "number" || !(Math.abs(ms) <= Number.MAX_SAFE_INTEGER)) {
    refuse(action, "ms", "a number within the safe integer range", ms, "number");
  }
  const units = unitsWithin(action, bounds);
  const largest = units[0]!.size;
  const smallest = units.at(-1)!.size;

  // Rounding comes before splitting, so that 59.8 seconds carry into a minute. Only what the
  // largest unit leaves is rounded, since a year is not a whole number of weeks.
  const leftOver = Math.abs(ms) % largest;
  let rest = Math.abs(ms) - leftOver + Math.round(leftOver / smallest) * smallest;
  return units.map((unit) => {
    const whole = rest - rest % unit.size;
    rest -= whole;
    return { unit, count: whole / unit.size };
  });
}
