import { refuse } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { type Fields, isObject, MAX_DEPTH } from "./_kind.ts";
import { PairMap } from "./_pair_map.ts";
import { RepeatDetector } from "./_repeat_detector.ts";
import { isPlainObject } from "./is_plain_object.ts";
import type { AtomicObject } from "./types.ts";

/** The objects that {@linkcode deepMerge} replaces whole. */
export type Unmergeable =
  | AtomicObject
  | readonly unknown[]
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>;

/** The type of `B` merged over `A`. */
export type MergedPair<A, B> = B extends undefined ? A
  : B extends Unmergeable ? B
  : B extends object ? A extends Unmergeable ? B
    : A extends object ? {
        -readonly [K in keyof (A & B)]: K extends keyof B
          ? K extends keyof A ? MergedPair<A[K], B[K]> : B[K]
          : K extends keyof A ? A[K]
          : never;
      }
    : B
  : B;

/** The type of a list of objects merged from left to right, over `Base`. */
export type Merged<T extends readonly unknown[], Base = Record<never, never>> = T extends
  readonly [infer First, ...infer Rest]
  ? Merged<Rest, First extends null | undefined ? Base : MergedPair<Base, First>>
  : T extends readonly [] ? Base
  : MergedPair<Base, Partial<NonNullable<T[number]>>>;

/**
 * Merges objects into a new one, at any depth and through cycles. Later values win, except that
 * `undefined` never replaces a value. Plain objects merge by their own enumerable string keys;
 * arrays and all other values replace.
 *
 * The result shares no plain object or array with an input. Other objects, such as dates, maps and
 * class instances, are carried over as they are.
 *
 * @example
 * ```ts
 * import { deepMerge } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const defaults = { db: { host: "localhost", port: 5432 }, tags: ["a"] };
 * const merged = deepMerge(defaults, { db: { port: 6432 }, tags: ["b"] });
 * assert.deepEqual(merged, { db: { host: "localhost", port: 6432 }, tags: ["b"] });
 * ```
 *
 * @typeParam T The types of the objects.
 * @param objects The objects, lowest priority first. `null` and `undefined` are skipped.
 * @returns A new plain object.
 */
export function deepMerge<T extends readonly (object | null | undefined)[]>(
  ...objects: T
): Merged<T> {
  const layers: Fields[] = [];
  for (let index = 0; index < objects.length; index++) {
    const layer = objects[index];
    if (layer === null || layer === undefined) continue;
    if (!isPlainObject(layer) && Object.prototype.toString.call(layer) !== "[object Object]") {
      refuse("merge", `objects[${index}]`, "an object with keys, null or undefined", layer);
    }
    layers.push(layer as Fields);
  }
  return (new TreeMerge().run(layers) ?? mergeGraphs(layers)) as Merged<T>;
}

const { hasOwnProperty } = Object.prototype;

/** The usual case, by plain recursion. Gives up on input that is very deep or repeats itself. */
class TreeMerge {
  #repeats = new RepeatDetector(4096);
  #gaveUp = false;

  run(layers: readonly Fields[]): Fields | undefined {
    const result = {};
    for (const layer of layers) this.#mergeInto(result, layer, 0);
    return this.#gaveUp ? undefined : result;
  }

  #mayEnter(source: object, depth: number): boolean {
    if (depth > MAX_DEPTH || this.#repeats.sees(source)) this.#gaveUp = true;
    return !this.#gaveUp;
  }

  #mergeInto(target: Fields, source: Fields, depth: number): void {
    if (!this.#mayEnter(source, depth)) return;
    for (const key in source) {
      if (!hasOwnProperty.call(source, key)) continue;
      const value = source[key];
      if (isObject(value)) {
        const current = hasOwnProperty.call(target, key) ? target[key] : undefined;
        if (isPlainObject(current) && isPlainObject(value)) {
          this.#mergeInto(current, value, depth + 1);
        } else {
          setOwn(target, key, this.#copy(value, depth + 1));
        }
      } else if (value !== undefined || !hasOwnProperty.call(target, key)) {
        setOwn(target, key, value);
      }
    }
  }

  #copy(source: Fields, depth: number): unknown {
    if (Array.isArray(source)) {
      const copy = source.slice();
      if (!this.#mayEnter(source, depth)) return copy;
      for (let index = 0; index < copy.length; index++) {
        const item = copy[index];
        if (isObject(item)) copy[index] = this.#copy(item, depth + 1);
      }
      return copy;
    }
    if (!isPlainObject(source)) return source;
    const copy: Fields = {};
    if (!this.#mayEnter(source, depth)) return copy;
    for (const key in source) {
      if (!hasOwnProperty.call(source, key)) continue;
      const value = source[key];
      setOwn(copy, key, isObject(value) ? this.#copy(value, depth + 1) : value);
    }
    return copy;
  }
}

/** Any input, without recursion: each pair of objects is merged once, and its result reused. */
function mergeGraphs(layers: readonly Fields[]): Fields {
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
    merged = resultOf(merged && Object.keys(merged).length > 0 ? merged : undefined, layer);
    for (const [result, base, over] of unfilled) {
      for (const [key, value] of Object.entries(over)) {
        const current = base && Object.hasOwn(base, key) ? base[key] : undefined;
        if (isPlainObject(value)) {
          setOwn(result, key, resultOf(isPlainObject(current) ? current : undefined, value));
        } else if (Array.isArray(value)) {
          setOwn(result, key, resultOf(undefined, value as never));
        } else {
          setOwn(result, key, value === undefined ? current : value);
        }
      }
    }
  }
  return merged ?? {};
}
