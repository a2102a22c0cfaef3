/**
 * Merges objects into a new one, at any depth and through cycles.
 *
 * @module
 */

import { setOwn } from "../internal/set_own.ts";
import { FEW_KEYS, type Fields, isObject, MAX_DEPTH } from "./_kind.ts";
import { mergeGraphs, toLayers } from "./_merge_graphs.ts";
import { RepeatDetector } from "./_repeat_detector.ts";
import { isPlainObject } from "./is_plain_object.ts";
import type { AtomicObject } from "./types.ts";

/** The objects that {@linkcode deepMerge} replaces whole. */
export type Unmergeable =
  | AtomicObject
  | readonly unknown[]
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>;

// `A & B` itself would be `never`, and have no keys, where two literal types conflict.
/** The type of `B` merged over `A`. */
export type MergedPair<A, B> = B extends undefined ? A
  : B extends Unmergeable ? B
  : B extends object ? A extends Unmergeable ? B
    : A extends object ? {
        -readonly [K in keyof ({ [P in keyof A]: unknown } & { [P in keyof B]: unknown })]:
          K extends keyof B ? K extends keyof A ? MergedPair<A[K], B[K]> : B[K]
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
 * arrays and all other values replace. `deepMergeWith` can join them.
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
 * @throws {TypeError} If an argument has the wrong type.
 */
export function deepMerge<T extends readonly (object | null | undefined)[]>(
  ...objects: T
): Merged<T> {
  const layers = toLayers(objects);
  return (new TreeMerge().run(layers) ?? mergeGraphs(layers)) as Merged<T>;
}

const { hasOwnProperty } = Object.prototype;

/**
 * The usual case, by plain recursion. Gives up on input that is very deep or repeats itself. It has
 * no `#` members, whose set-up shows in the time of a small merge.
 */
class TreeMerge {
  private count = 0;
  /** Small input does without. */
  private repeats: RepeatDetector | undefined;
  private gaveUp = false;
  /** Until an object is carried over, the result holds only arrays and plain objects. */
  private hasCarried = false;
  /** What is merged over small objects is as a rule small too, and its keys go uncounted. */
  private hasManyKeys = false;

  run(layers: readonly Fields[]): Fields | undefined {
    const result = layers.length === 0 ? {} : this.copyFields(layers[0]!, 0);
    for (let index = 1; index < layers.length; index++) this.mergeInto(result, layers[index]!, 0);
    return this.gaveUp ? undefined : result;
  }

  private mayEnter(source: object, depth: number): boolean {
    if (++this.count < MAX_DEPTH) return true;
    this.repeats ??= new RepeatDetector(4096);
    if (depth > MAX_DEPTH || this.repeats.sees(source)) this.gaveUp = true;
    return !this.gaveUp;
  }

  private mergeInto(target: Fields, source: Fields, depth: number): void {
    if (!this.mayEnter(source, depth)) return;
    const keys = this.hasManyKeys ? Object.keys(source) : undefined;
    if (keys && keys.length > FEW_KEYS) return this.mergeKeys(target, source, keys, depth);
    for (const key in source) {
      if (hasOwnProperty.call(source, key)) this.mergeKey(target, key, source[key], depth);
    }
  }

  private mergeKeys(target: Fields, source: Fields, keys: readonly string[], depth: number): void {
    this.hasManyKeys = true;
    for (const key of keys) this.mergeKey(target, key, source[key], depth);
  }

  private mergeKey(target: Fields, key: string, value: unknown, depth: number): void {
    if (key === "__proto__" && !hasOwnProperty.call(target, key)) setOwn(target, key, undefined);
    if (isObject(value)) {
      const current = target[key];
      if (this.isBranch(current) && hasOwnProperty.call(target, key) && isPlainObject(value)) {
        this.mergeInto(current, value, depth + 1);
      } else target[key] = this.copy(value, depth + 1);
    } else if (value !== undefined || !hasOwnProperty.call(target, key)) target[key] = value;
  }

  private isBranch(value: unknown): value is Fields {
    return this.hasCarried ? isPlainObject(value) : isObject(value) && !Array.isArray(value);
  }

  private copy(source: Fields, depth: number): unknown {
    if (Array.isArray(source)) return this.copyItems(source, depth);
    if (isPlainObject(source)) return this.copyFields(source, depth);
    this.hasCarried = true;
    return source;
  }

  private copyItems(source: unknown[], depth: number): unknown[] {
    const copy = source.slice();
    if (!this.mayEnter(source, depth)) return copy;
    for (let index = 0; index < copy.length; index++) {
      const item = copy[index];
      if (isObject(item)) copy[index] = this.copy(item, depth + 1);
    }
    return copy;
  }

  private copyFields(source: Fields, depth: number): Fields {
    const copy: Fields = {};
    if (!this.mayEnter(source, depth)) return copy;
    const keys = Object.keys(source);
    if (keys.length > FEW_KEYS) this.mergeKeys(copy, source, keys, depth);
    else {
      for (const key in source) {
        if (!hasOwnProperty.call(source, key)) continue;
        let value = source[key];
        if (isObject(value)) value = this.copy(value, depth + 1);
        if (key === "__proto__") setOwn(copy, key, value);
        else copy[key] = value;
      }
    }
    return copy;
  }
}
