/**
 * Compares any two values, in an order that is the same in every locale.
 *
 * @module
 */

import { compareExactTimes, compareTemporals, isExactTime, isTemporal } from "./_temporal.ts";

/**
 * Compares any two values, in an order that is the same in every locale. Kinds go in this order:
 *
 * 1. `null` and `undefined`, which tie
 * 2. `false`, then `true`
 * 3. numbers and bigints together, then `NaN`
 * 4. strings, by their code units in lower case, and then `"a"` before `"A"`
 * 5. `Date`, `Temporal.Instant` and `Temporal.ZonedDateTime` together, then invalid dates
 * 6. other Temporal values, grouped by type, in the order of that type's `compare`
 * 7. arrays, item by item, through cycles and at any depth
 * 8. all other values, which tie
 *
 * For the alphabet of a language, use the `locale` option of {@linkcode compareBy}.
 *
 * @example
 * ```ts
 * import { compareValues } from "@haversack/util/compare";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(["B", 10, "a", null, 9].sort(compareValues), [null, 9, 10, "a", "B"]);
 * ```
 *
 * @param a One value.
 * @param b Another.
 * @returns -1 if `a` goes first, 1 if `b` does, and 0 for a tie.
 * @throws {RangeError} For a `Temporal.Duration` with years, months or weeks, whose length varies.
 */
export function compareValues(a: unknown, b: unknown): number {
  if (a === b) return 0;
  if (typeof a === "number" && typeof b === "number") return compareNumbers(a, b);
  if (typeof a === "string" && typeof b === "string") return compareStrings(a, b);
  const rank = rankOf(a);
  const otherRank = rankOf(b);
  if (rank !== otherRank) return rank < otherRank ? -1 : 1;
  if (rank === BOOLEAN || rank === NUMBER) return compareNumbers(a as number, b as number);
  if (rank === DATE) {
    return a instanceof Date && b instanceof Date
      ? compareNumbers(a.getTime(), b.getTime())
      : compareExactTimes(a as Date, b as Date);
  }
  if (rank === TEMPORAL) return compareTemporals(a as object, b as object);
  return rank === ARRAY ? compareArrays(a as unknown[], b as unknown[]) : 0;
}

const NULLISH = 0;
const BOOLEAN = 1;
const NUMBER = 2;
const STRING = 3;
const DATE = 4;
const TEMPORAL = 5;
const ARRAY = 6;
const OTHER = 7;

function rankOf(value: unknown): number {
  if (value === undefined || value === null) return NULLISH;
  if (typeof value === "boolean") return BOOLEAN;
  if (typeof value === "number" || typeof value === "bigint") return NUMBER;
  if (typeof value === "string") return STRING;
  if (value instanceof Date) return DATE;
  if (Array.isArray(value)) return ARRAY;
  return isExactTime(value) ? DATE : isTemporal(value) ? TEMPORAL : OTHER;
}

function compareNumbers(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** Compares two strings that are not the same. */
function compareStrings(a: string, b: string): number {
  // Most pairs differ within ASCII, where folding needs no new string.
  const length = Math.min(a.length, b.length);
  for (let index = 0; index < length; index++) {
    const x = foldAscii(a.charCodeAt(index));
    const y = foldAscii(b.charCodeAt(index));
    if (x > 0x7f || y > 0x7f) break;
    if (x !== y) return x < y ? -1 : 1;
  }
  const lowerA = a.toLowerCase();
  const lowerB = b.toLowerCase();
  if (lowerA !== lowerB) return lowerA < lowerB ? -1 : 1;
  return a > b ? -1 : 1;
}

function foldAscii(code: number): number {
  return code >= 0x41 && code <= 0x5a ? code + 0x20 : code;
}

type List = readonly unknown[];

/** Compares flat arrays, the usual keys of a sort, without allocating. */
function compareArrays(a: List, b: List): number {
  const length = Math.min(a.length, b.length);
  for (let index = 0; index < length; index++) {
    const item = a[index];
    if (Array.isArray(item)) return compareNested(a, b, index);
    const order = compareValues(item, b[index]);
    if (order !== 0) return order;
  }
  return compareNumbers(a.length, b.length);
}

/** Goes on from `start` without recursion. A pair that is met again can show no new difference. */
function compareNested(a: List, b: List, start: number): number {
  const open = [{ a, b, index: start }];
  const met = new Map<List, Set<List>>();
  for (let pair; (pair = open.at(-1));) {
    let order = 0;
    if (pair.index >= Math.min(pair.a.length, pair.b.length)) {
      order = compareNumbers(pair.a.length, pair.b.length);
      open.pop();
    } else {
      const x = pair.a[pair.index];
      const y = pair.b[pair.index++];
      if (!Array.isArray(x) || !Array.isArray(y)) order = compareValues(x, y);
      else if (x !== y && !met.get(x)?.has(y)) {
        met.set(x, (met.get(x) ?? new Set<List>()).add(y));
        open.push({ a: x, b: y, index: 0 });
      }
    }
    if (order !== 0) return order;
  }
  return 0;
}
