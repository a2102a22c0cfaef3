import { isObject, kindOf } from "./_kind.ts";
import { deepEqual } from "./deep_equal.ts";

/** How many levels of an object go into its outline. */
const LEVELS = 3;

/** Keeps the first of each group of items with equal content. */
export function distinct(items: readonly unknown[]): unknown[] {
  const primitives = new Set<unknown>();
  // Only objects with the same outline are compared, which keeps a list of records linear.
  const alike = new Map<number, object[]>();
  return items.filter((item) => {
    if (!isObject(item)) return primitives.size < primitives.add(item).size;
    const key = outline(item, LEVELS);
    const others = alike.get(key);
    if (others?.some((other) => deepEqual(other, item))) return false;
    if (others) others.push(item);
    else alike.set(key, [item]);
    return true;
  });
}

/** A hash that equal values share, whatever the order of their keys. */
function outline(value: unknown, levels: number): number {
  if (!isObject(value)) return typeof value === "function" ? 0 : hash(String(value), 0);
  const kind = kindOf(value);
  if (kind === "Date") return hash(`${value.valueOf()}`, 0);
  let sum = 0;
  if (levels > 0 && (kind === "Array" || kind === "Plain" || kind === "Instance")) {
    for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      sum = (sum + hash(`${key}`, outline(item, levels - 1))) | 0;
    }
  }
  return sum;
}

function hash(text: string, seed: number): number {
  for (let index = 0; index < text.length; index++) {
    seed = Math.imul(seed ^ text.charCodeAt(index), 0x9e3779b1);
    seed ^= seed >>> 15;
  }
  return seed;
}
