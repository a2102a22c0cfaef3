/**
 * Gives a copy of a value with something new at a path.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { show } from "../internal/show.ts";
import { A_KEY, isKey } from "./_is_key.ts";
import type { Fields } from "./_kind.ts";
import { shallowCopy } from "./_shallow_copy.ts";
import { toKeys } from "./_to_keys.ts";
import type { ObjectPath, PathValue } from "./get_path.ts";

/**
 * Something that has a `V` at `Path`.
 *
 * @internal
 */
type Holding<Path, V> = Path extends "" | readonly [] ? V
  : Path extends readonly [infer Key extends PropertyKey, ...infer Rest] ? At<Key, Holding<Rest, V>>
  : Path extends `${infer Head}[${infer Index extends number}]${infer Rest}`
    ? Holding<Head, At<Index, Holding<Rest extends `.${infer Tail}` ? Tail : Rest, V>>>
  : Path extends `${infer Key}.${infer Rest}` ? At<Key, Holding<Rest, V>>
  : Path extends string ? At<Path, V>
  : unknown;

/** A key that is not a literal says nothing about which property there is. */
type At<Key extends PropertyKey, V> = Key extends unknown
  ? Record<never, never> extends Record<Key, unknown> ? unknown : Record<Key, V>
  : never;

const ACTION = "set a path";
const INDEX = /^(?:0|[1-9]\d*)$/;

/**
 * Gives a copy of a value with something new at a path. Only the objects and arrays on the way are
 * copied, and the rest is shared. Where the way is missing or nullish, it is made: an array if the
 * next key is an index, and otherwise an object. An index past the end leaves holes. `__proto__`
 * and `constructor` are keys like any other, so a path from a user cannot reach a prototype.
 *
 * @example
 * ```ts
 * import { setPath } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const order = { lines: [{ count: 2 }] };
 * assert.deepEqual(setPath(order, "lines[0].count", 3), { lines: [{ count: 3 }] });
 * assert.equal(order.lines[0]?.count, 2);
 * assert.deepEqual(setPath({}, ["db", "hosts", 0], "a"), { db: { hosts: ["a"] } });
 * ```
 *
 * @typeParam T The type of the value.
 * @typeParam Path The path.
 * @typeParam V The type of what is set, which must fit what `T` has at the path.
 * @param value Where to start. It is not changed.
 * @param path The keys to follow, as for `getPath`. The empty path stands for the whole value.
 * @param replacement What to put there.
 * @returns The copy.
 * @throws {TypeError} If the way leads through anything but plain objects and arrays (`update`
 * edits maps and class instances), or into an array by a key that is no index.
 */
export function setPath<T, const Path extends ObjectPath, V extends PathValue<T, Path>>(
  value: T,
  path: Path,
  replacement: V,
): unknown extends PathValue<T, Path> ? T & Holding<Path, V> : T {
  const keys = toKeys(path, ACTION);
  const root: Fields = { value };
  let holder = root;
  let key: PropertyKey = "value";
  for (const [depth, next] of keys.entries()) {
    if (!isKey(next)) refuse(ACTION, `path[${depth}]`, A_KEY, next);
    const isIndex = INDEX.test(String(next)) && Number(next) < 2 ** 32 - 1;
    const child = Object.hasOwn(holder, key) ? holder[key] : undefined;
    const copy = shallowCopy(child ?? (isIndex ? [] : {}));
    if (!copy || (Array.isArray(copy) && !isIndex)) {
      const expected = isIndex ? "a plain object or an array" : "a plain object";
      const place = `[${keys.slice(0, depth).map(show).join(", ")}]`;
      refuse(ACTION, "value", `${expected} at ${place} to take the key ${show(next)}`, child);
    }
    setOwn(holder, key, copy);
    holder = copy as Fields;
    key = next;
  }
  setOwn(holder, key, replacement);
  return root.value as never;
}
