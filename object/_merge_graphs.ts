import { refuse } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import type { Fields } from "./_kind.ts";
import { PairMap } from "./_pair_map.ts";
import { isPlainObject } from "./is_plain_object.ts";

/** Checks the objects of a merge, and leaves out the nullish ones. */
export function toLayers(objects: readonly (object | null | undefined)[]): readonly Fields[] {
  let hasGaps = false;
  for (let index = 0; index < objects.length; index++) {
    const layer = objects[index];
    if (layer === null || layer === undefined) hasGaps = true;
    else if (!isPlainObject(layer) && Object.prototype.toString.call(layer) !== "[object Object]") {
      refuse("merge", `objects[${index}]`, "an object with keys, null or undefined", layer);
    }
  }
  return (hasGaps ? objects.filter(Boolean) : objects) as readonly Fields[];
}

/**
 * Merges any input, without recursion: each pair of objects is merged once, and its result reused.
 * Where two values meet, what `combine` gives replaces both, unless that is `undefined`.
 */
export function mergeGraphs(
  layers: readonly Fields[],
  combine?: (earlier: unknown, later: unknown, key: string) => unknown,
): Fields {
  let merged: Fields | undefined;
  for (const layer of layers) {
    const results = new PairMap<Fields>();
    const unfilled: [result: Fields, base: Fields | undefined, over: Fields][] = [];
    const resultOf = (base: Fields | undefined, over: Fields): Fields => {
      let result = results.get(base, over);
      if (!result) {
        result = (Array.isArray(over) ? new Array(over.length) : { ...base }) as Fields;
        results.set(base, over, result);
        unfilled.push([result, base, over]);
      }
      return result;
    };
    const copyOf = (value: unknown): unknown =>
      isPlainObject(value) || Array.isArray(value) ? resultOf(undefined, value as Fields) : value;
    const mergeValues = (current: unknown, value: unknown, key: string): unknown => {
      if (value === undefined) return current;
      if (current === undefined) return copyOf(value);
      const combined = combine?.(current, value, key);
      if (combined !== undefined) return copyOf(combined);
      return isPlainObject(current) && isPlainObject(value)
        ? resultOf(current, value)
        : copyOf(value);
    };
    merged = resultOf(merged && Object.keys(merged).length > 0 ? merged : undefined, layer);
    for (const [result, base, over] of unfilled) {
      if (Array.isArray(over)) {
        over.forEach((item, index) => result[index] = copyOf(item));
        continue;
      }
      for (const key of Object.keys(over)) {
        const current = base && Object.hasOwn(base, key) ? base[key] : undefined;
        setOwn(result, key, mergeValues(current, over[key], key));
      }
    }
  }
  return merged ?? {};
}
