import { checkObject, refuse } from "../internal/check.ts";
import { itself, readKeys, toArray, toReader } from "./_arguments.ts";
import type { Collection } from "./types.ts";

/** Both sides of a set operation. */
export interface Operands<T> {
  /** The items of the first side. */
  items: readonly T[];
  /** The key of each of `items`. */
  keys: readonly unknown[];
  /** The items of the second side. */
  others: readonly T[];
  /** The key of each of `others`. */
  otherKeys: readonly unknown[];
}

/** Checks the arguments of a set operation, and reads each item's key once. */
export function toOperands<T>(
  action: string,
  a: Collection<T>,
  b: Collection<T>,
  options: { by?: unknown },
): Operands<T> {
  const items = toArray(action, "a", a);
  const others = toArray(action, "b", b);
  checkObject(action, "options", options);
  const { by = itself } = options;
  if (by === itself) return { items, keys: items, others, otherKeys: others };
  const read = toReader<T>(action, by);
  return { items, keys: readKeys(items, read), others, otherKeys: readKeys(others, read) };
}

/** Refuses a third list, as lodash takes one: it would pass for options, and its items be lost. */
export function checkNoThirdList(action: string, options: object): void {
  if (Array.isArray(options) || options instanceof Set) {
    refuse(action, "options", "an object, not a third list", options);
  }
}
