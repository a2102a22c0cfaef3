import { refuse } from "../internal/check.ts";
import { readKey } from "../internal/read_path.ts";
import type { Collection } from "./types.ts";

/** Reads a key or a value from an item. */
export type Reader<T> = (item: T, index: number) => unknown;

/** Gives the items as an array, which is the caller's own if it was one: do not change it. */
export function toArray<T>(action: string, name: string, items: Collection<T>): readonly T[] {
  if (Array.isArray(items)) return items;
  checkIterable(action, name, items);
  return [...items];
}

/** Requires an iterable object, and so refuses a string. */
export function checkIterable(action: string, name: string, items: Collection<unknown>): void {
  if (typeof items !== "object" || !items?.[Symbol.iterator]) {
    refuse(action, name, "an array or another iterable object", items);
  }
}

/** Turns a `by` argument into a function. */
export function toReader<T>(action: string, by: unknown, name: string = "by"): Reader<T> {
  if (typeof by === "function") return by as Reader<T>;
  if (typeof by !== "string" && typeof by !== "number" && typeof by !== "symbol") {
    refuse(action, name, "a function or a property name", by);
  }
  return (item) => readKey(item, by);
}

/** Reads the key of each item, holes included, which `map` skips and `Array.from` is slow at. */
export function readKeys<T>(list: readonly T[], read: Reader<T>): unknown[] {
  const keys = new Array<unknown>(list.length);
  for (let index = 0; index < keys.length; index++) keys[index] = read(list[index]!, index);
  return keys;
}

/** The reader for a `by` that was left out. */
export function itself<T>(item: T): T {
  return item;
}
