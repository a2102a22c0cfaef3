/**
 * Reads a nested value.
 *
 * @module
 */

import { readPath } from "../internal/read_path.ts";
import { toKeys } from "./_to_keys.ts";

/** A way into a value: `"a.b[0]"`, `"a.b.0"`, or a list of keys, which may hold dots. */
export type ObjectPath = string | readonly PropertyKey[];

/** The type at `Key` of `T`; `unknown` where `T` does not say. */
export type KeyValue<T, Key> = T extends null | undefined ? undefined
  : T extends readonly unknown[]
    ? Key extends number | `${number}`
      ? `${Key}` extends keyof T ? T[`${Key}`] : T[number] | undefined
    : Key extends keyof T ? T[Key]
    : unknown
  : Key extends keyof T ? string extends keyof T ? T[Key] | undefined : T[Key]
  : unknown;

/** The type at `Path` of `T`; `unknown` where `T` does not say. */
export type PathValue<T, Path> = Path extends "" | readonly [] ? T
  : Path extends readonly [infer Key, ...infer Rest] ? PathValue<KeyValue<T, Key>, Rest>
  : Path extends `${infer Head}[${infer Index extends number}]${infer Rest}`
    ? PathValue<KeyValue<PathValue<T, Head>, Index>, Rest extends `.${infer Tail}` ? Tail : Rest>
  : Path extends `${infer Key}.${infer Rest}` ? PathValue<KeyValue<T, Key>, Rest>
  : string extends Path ? unknown
  : Path extends string ? KeyValue<T, Path>
  : unknown;

/**
 * Reads a nested value. Inherited methods and `__proto__` are not data, so a path from a user
 * cannot reach them.
 *
 * @example
 * ```ts
 * import { getPath } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const order = { lines: [{ count: 2 }] };
 * assert.equal(getPath(order, "lines[0].count"), 2);
 * assert.equal(getPath(order, ["lines", 1, "count"], 0), 0);
 * ```
 *
 * @typeParam T The type of the value.
 * @typeParam Path The path.
 * @typeParam Fallback The type of the fallback.
 * @param value Where to start.
 * @param path The keys to follow.
 * @param fallback The result where the path leads to `undefined`, or nowhere.
 * @returns What is there.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function getPath<T, const Path extends ObjectPath, Fallback = undefined>(
  value: T,
  path: Path,
  fallback?: Fallback,
): undefined extends PathValue<T, Path> ? Exclude<PathValue<T, Path>, undefined> | Fallback
  : PathValue<T, Path> {
  const found = readPath(value, toKeys(path));
  return (found === undefined ? fallback : found) as never;
}
