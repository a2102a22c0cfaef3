/**
 * Applies changes, such as those from `diff`, in order.
 *
 * @module
 */

import { checkArray, checkChoice, checkObject } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { show } from "../internal/show.ts";
import type { Fields } from "./_kind.ts";
import { shallowCopy } from "./_shallow_copy.ts";
import type { Change } from "./diff.ts";

const ACTION = "apply a diff";

/**
 * Applies changes, such as those from {@linkcode diff}, in order. The result shares its untouched
 * branches with `a`, which is not changed. In an array, `add` inserts and `remove` closes the gap.
 * `oldValue` is not checked.
 *
 * @example
 * ```ts
 * import { applyDiff, diff } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const before = { hosts: ["a", "b"] };
 * const changes = diff(before, { hosts: ["c"] });
 * assert.deepEqual(applyDiff(before, changes), { hosts: ["c"] });
 * ```
 *
 * @typeParam T The type of the value, which the changes are trusted to keep.
 * @param a The value to start from.
 * @param changes What to change.
 * @returns The changed value.
 * @throws {RangeError} If a change has a path that the value lacks.
 */
export function applyDiff<T>(
  a: T,
  changes: readonly Readonly<Omit<Change, "path"> & { path: readonly (string | number)[] }>[],
): T {
  checkArray(ACTION, "changes", changes);
  const root: Fields = { value: a };
  const copies = new Set<unknown>();
  changes.forEach((change, index) => {
    const name = `changes[${index}]`;
    checkObject(ACTION, name, change);
    checkChoice(ACTION, `${name}.op`, change.op, ["add", "remove", "replace"]);
    checkArray(ACTION, `${name}.path`, change.path);
    const missing = (): never => {
      const path = `[${change.path.map(show).join(", ")}]`;
      throw new RangeError(`Cannot ${ACTION}: "${name}.path" must exist in the value, got ${path}`);
    };

    let holder = root;
    let key: string | number = "value";
    for (const next of change.path) {
      const child = has(holder, key) ? holder[key] : undefined;
      if (!copies.has(child)) {
        const copy = shallowCopy(child) ?? missing();
        copies.add(copy);
        setOwn(holder, key, copy);
      }
      holder = holder[key] as Fields;
      key = next;
    }

    const { op, value } = change;
    if (Array.isArray(holder)) {
      if (!isIndex(key, holder.length + (op === "add" ? 1 : 0))) missing();
      if (op === "add") holder.splice(key as number, 0, value);
      else if (op === "remove") holder.splice(key as number, 1);
      else holder[key as number] = value;
    } else if (op !== "add" && !has(holder, key)) missing();
    else if (op === "remove") delete holder[key];
    else setOwn(holder, key, value);
  });
  return root.value as T;
}

function isIndex(key: unknown, length: number): boolean {
  return Number.isInteger(key) && (key as number) >= 0 && (key as number) < length;
}

function has(holder: Fields, key: string | number): boolean {
  return Array.isArray(holder) ? isIndex(key, holder.length) : Object.hasOwn(holder, key);
}
