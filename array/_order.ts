import type { Comparator } from "../compare/comparator.ts";
import { compareValues } from "../compare/compare_values.ts";
import { toArray, toReader } from "./_arguments.ts";
import type { Collection } from "./types.ts";

/** Whether a key has no place on a scale: it is nullish, `NaN` or an invalid date. */
function isMissing(key: unknown): boolean {
  return key === undefined || key === null ||
    Number.isNaN(key instanceof Date ? key.getTime() : key);
}

/** Gives a key, or `undefined` in place of each kind of missing one. */
export function presentOrUndefined(key: unknown): unknown {
  return isMissing(key) ? undefined : key;
}

/** Compares two results of {@linkcode presentOrUndefined}. Missing keys go last in both directions. */
export function compareKeys(
  a: unknown,
  b: unknown,
  descending: boolean | undefined,
  compare: Comparator<unknown>,
): number {
  if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
  return descending ? compare(b, a) : compare(a, b);
}

/** Finds the first item with the least (-1) or the greatest (1) key. */
export function findExtreme<T>(
  action: string,
  items: Collection<T>,
  by: unknown,
  direction: -1 | 1,
): T | undefined {
  const list = toArray(action, "items", items);
  const read = toReader<T>(action, by);
  let best: T | undefined;
  let bestKey: unknown;
  for (let index = 0; index < list.length; index++) {
    const key = read(list[index]!, index);
    if (isMissing(key)) continue;
    if (bestKey === undefined || compareValues(key, bestKey) === direction) {
      best = list[index];
      bestKey = key;
    }
  }
  return best;
}
