/**
 * Makes a comparator that orders items by what a function gives for each.
 *
 * @module
 */

import { checkFunction, checkObject, refuse } from "../internal/check.ts";
import { readPath, splitPath } from "../internal/read_path.ts";
import type { Comparator } from "./comparator.ts";
import { compareValues } from "./compare_values.ts";

/** Options of {@linkcode compareBy}. Give one or the other. */
export interface CompareByOptions<V> {
  /**
   * Compares the values that were read.
   *
   * @default {compareValues}
   */
  compare?: Comparator<V> | undefined;
  /** Orders strings as a language does: its tag, tags by preference, or `true` for the system's. */
  locale?: string | readonly string[] | boolean | undefined;
}

/** A field of `T`, or a path that starts with one: `"a.b[0]"` or `["a", "b", 0]`. */
export type ComparePath<T> = unknown extends T ? PropertyKey | readonly PropertyKey[]
  : T extends unknown ?
      | keyof T
      | `${keyof T & (string | number)}${"." | "["}${string}`
      | readonly PropertyKey[]
  : never;

/**
 * Makes a comparator that orders items by what a function gives for each.
 *
 * @example
 * ```ts
 * import { compareBy } from "@haversack/util/compare";
 * import assert from "node:assert/strict";
 *
 * const names = ["Östen", "Zara", "Olle"];
 * names.sort(compareBy((name) => name, { locale: "sv" }));
 * assert.deepEqual(names, ["Olle", "Zara", "Östen"]);
 * ```
 *
 * @param by Gives the value to compare. It is called twice for each comparison.
 * @param options How to compare the values.
 * @returns The comparator.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `locale` is not a language tag.
 */
export function compareBy<T, V = unknown>(
  by: (item: T) => V,
  options?: CompareByOptions<V>,
): Comparator<T>;
/**
 * Makes a comparator that orders items by a field or a path. Where it is missing, the value is
 * `undefined`, which by default goes first.
 *
 * @example
 * ```ts
 * import { compareBy } from "@haversack/util/compare";
 * import assert from "node:assert/strict";
 *
 * const pets = [{ owner: { age: 40 } }, { owner: { age: 9 } }];
 * assert.equal(pets.sort(compareBy("owner.age"))[0]?.owner.age, 9);
 * ```
 *
 * @param by The field or path. Put a name that holds a dot or a bracket in an array.
 * @param options How to compare the values.
 * @returns The comparator.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `locale` is not a language tag.
 */
export function compareBy<T, V = unknown>(
  by: NoInfer<ComparePath<T>>,
  options?: CompareByOptions<V>,
): Comparator<T>;
export function compareBy(
  by: unknown,
  options: CompareByOptions<unknown> = {},
): Comparator<unknown> {
  const read = toReader(by);
  checkObject("compare", "options", options);
  const { compare = compareValues, locale = false } = options;
  checkFunction("compare", "compare", compare);
  if (locale !== false && options.compare) {
    refuse("compare", "locale", 'left out when "compare" is given', locale);
  }
  const order = locale === false ? compare : localeComparator(locale);
  return (a, b) => order(read(a), read(b));
}

function toReader(by: unknown): (item: unknown) => unknown {
  if (typeof by === "function") return by as (item: unknown) => unknown;
  const keys: unknown[] = typeof by === "string" ? splitPath(by) : [by].flat();
  if (!keys.every(isKey)) refuse("compare", "by", "a field, a path or a function", by);
  return (item) => readPath(item, keys);
}

function isKey(key: unknown): key is PropertyKey {
  return typeof key === "string" || typeof key === "number" || typeof key === "symbol";
}

function localeComparator(locale: string | readonly string[] | true): Comparator<unknown> {
  let collator: Intl.Collator;
  try {
    collator = new Intl.Collator(locale === true ? undefined : [locale].flat());
  } catch {
    refuse("compare", "locale", 'a language tag such as "en-GB"', locale, "string");
  }
  return (a, b) =>
    typeof a === "string" && typeof b === "string" ? collator.compare(a, b) : compareValues(a, b);
}
