import { compareValues } from "../compare/compare_values.ts";
import { toArray, toReader } from "./_arguments.ts";
import type { Collection } from "./types.ts";

/** Whether a key has no place on a scale: it is nullish, `NaN` or an invalid date. */
export function isMissing(key: unknown): boolean {
  return key === undefined || key === null ||
    Number.isNaN(key instanceof Date ? key.getTime() : key);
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
