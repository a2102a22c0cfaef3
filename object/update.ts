/**
 * Makes a changed copy of a value by editing a draft of it.
 *
 * @module
 */

import { checkFunction, refuse } from "../internal/check.ts";
import { Edit } from "./_edit.ts";
import { isObject } from "./_kind.ts";
import { isPlainObject } from "./is_plain_object.ts";
import type { AtomicObject } from "./types.ts";

/** `T`, writable at every depth. */
export type Draft<T> = T extends AtomicObject ? T
  : T extends ReadonlyMap<infer K, infer V> ? Map<K, Draft<V>>
  : T extends ReadonlySet<infer V> ? Set<Draft<V>>
  : T extends object ? { -readonly [K in keyof T]: Draft<T[K]> }
  : T;

/**
 * Makes a changed copy of a value by editing a draft of it. Untouched branches are shared with
 * `base`, which is neither changed nor frozen; with no change at all, the result is `base`.
 *
 * Plain objects, arrays, maps, sets and class instances are drafted as they are reached. Dates,
 * errors and bytes are copied when the recipe reads them. The keys of a map, and the objects that
 * the recipe itself brings in, are not drafts. An object that `base` holds in two places changes
 * only where it was edited.
 *
 * No draft can have `#private` fields. An instance that has nothing else is handed over as it is:
 * read it or replace it, since changing it would change `base`. One that has properties too is
 * drafted, and its methods that use those fields cannot run.
 *
 * @example
 * ```ts
 * import { update } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const before = { user: { name: "Ada" }, todos: [{ title: "Write", done: false }] };
 * const after = update(before, (draft) => {
 *   draft.todos[0]!.done = true;
 * });
 * assert.deepEqual([before.todos[0]?.done, after.todos[0]?.done], [false, true]);
 * assert.equal(after.user, before.user);
 * ```
 *
 * @typeParam T The type of the value.
 * @param base The value to start from. It may be frozen.
 * @param recipe Edits the draft, synchronously. What it returns is not used, so returning a copy
 * in place of an edit is a `TypeError`.
 * @returns The changed value.
 * @throws {TypeError} If `base` cannot be copied, or `recipe` is async or returns a copy of the
 * draft.
 */
export function update<T extends object>(base: T, recipe: (draft: Draft<T>) => void): T {
  checkFunction("update", "recipe", recipe);
  const edit = new Edit();
  const root = isObject(base) ? edit.draft(base) : undefined;
  if (!root) return refuse("update", "base", "an object whose content can be copied", base);
  let isReplacement: boolean;
  try {
    const returned: unknown = recipe(root.view as Draft<T>);
    if (returned instanceof Promise) {
      // Its later edits fail on the closed draft, which the error below already reports.
      returned.catch(() => {});
      throw new TypeError('Cannot update: "recipe" must be synchronous, but returned a promise');
    }
    isReplacement = isPlainObject(returned) && !edit.nodeOf(returned) && isLike(returned, base);
  } finally {
    edit.isOpen = false;
  }
  edit.finish();
  if (isReplacement && root.result === base) {
    throw new TypeError('Cannot update: "recipe" must edit the draft, but returned a copy of it');
  }
  return root.result as T;
}

/** Whether a value looks like `{ ...base, more }`, and not like the result of an assignment. */
function isLike(value: object, base: object): boolean {
  const entries = Object.entries(base);
  return entries.length > 0 &&
    entries.every(([key, item]) => Object.hasOwn(value, key) && item !== value);
}
