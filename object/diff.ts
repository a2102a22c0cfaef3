/**
 * Lists the changes that turn `a` into `b`, in an order that `applyDiff` can follow.
 *
 * @module
 */

import type { Fields } from "./_kind.ts";
import { PairMap } from "./_pair_map.ts";
import { deepEqual } from "./deep_equal.ts";
import { isPlainObject } from "./is_plain_object.ts";

/** One difference between two values. */
export interface Change {
  /** What happened at `path`. */
  op: "add" | "remove" | "replace";
  /** The keys that lead to it, with numbers for array positions. Empty for the whole value. */
  path: (string | number)[];
  /** The new value, for `add` and `replace`. */
  value?: unknown;
  /** The old value, for `remove` and `replace`. */
  oldValue?: unknown;
}

/** A place in both values. Its path is spelled out only if it changed, which keeps depth cheap. */
interface Place {
  parent: Place | undefined;
  key: string | number;
  op: Change["op"];
  a: unknown;
  b: unknown;
  differs: boolean;
  /** The later places that hold the same two objects. */
  repeats?: Place[];
}

/**
 * Lists the changes that turn `a` into `b`, in an order that {@linkcode applyDiff} can follow.
 *
 * Plain objects are compared by key and arrays by position; other values are compared with
 * {@linkcode deepEqual} and replaced whole, as is a branch that is met a second time. The changes
 * refer to parts of `a` and `b`, and do not copy them.
 *
 * @example
 * ```ts
 * import { diff } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(diff({ port: 80, hosts: ["a"] }, { port: 443, hosts: ["a", "b"] }), [
 *   { op: "replace", path: ["port"], value: 443, oldValue: 80 },
 *   { op: "add", path: ["hosts", 1], value: "b" },
 * ]);
 * ```
 *
 * @param a The old value.
 * @param b The new value.
 * @returns The changes; none if the values are equal.
 */
export function diff(a: unknown, b: unknown): Change[] {
  const entered = new PairMap<Place>();
  const candidates: Place[] = [];
  const stack: Place[] = [{ parent: undefined, key: "", op: "replace", a, b, differs: false }];
  for (let place = stack.pop(); place; place = stack.pop()) {
    const { a, b } = place;
    if (Array.isArray(a) ? !Array.isArray(b) : !isPlainObject(a) || !isPlainObject(b)) {
      place.differs = place.op !== "replace" || !deepEqual(a, b);
      if (place.differs) candidates.push(place);
      continue;
    }
    const first = entered.get(a as object, b as object);
    if (first) {
      (first.repeats ??= []).push(place);
      candidates.push(place);
    } else {
      entered.set(a as object, b as object, place);
      for (const child of childrenOf(place).reverse()) stack.push(child);
    }
  }

  // A repeat differs if its first place does, which in a cycle is known only now.
  const differing = candidates.filter((place) => place.differs);
  const mark = (place: Place | undefined): void => {
    if (!place || place.differs) return;
    place.differs = true;
    differing.push(place);
  };
  for (const place of differing) {
    mark(place.parent);
    place.repeats?.forEach(mark);
  }
  return candidates.filter((place) => place.differs).map(toChange);
}

function childrenOf(parent: Place): Place[] {
  const a = parent.a as Fields;
  const b = parent.b as Fields;
  const children: Place[] = [];
  const note = (op: Change["op"], key: string | number): void => {
    const before = op === "add" ? undefined : a[key];
    const after = op === "remove" ? undefined : b[key];
    if (op === "replace" && Object.is(before, after)) return;
    children.push({ parent, key, op, a: before, b: after, differs: false });
  };
  if (Array.isArray(a) && Array.isArray(b)) {
    for (let index = 0; index < b.length; index++) {
      note(index < a.length ? "replace" : "add", index);
    }
    // From the end, so that no removal moves the next one.
    for (let index = a.length - 1; index >= b.length; index--) note("remove", index);
  } else {
    const { propertyIsEnumerable: has } = Object.prototype;
    for (const key of Object.keys(a)) note(has.call(b, key) ? "replace" : "remove", key);
    for (const key of Object.keys(b)) if (!has.call(a, key)) note("add", key);
  }
  return children;
}

function toChange(place: Place): Change {
  const path: Change["path"] = [];
  for (let step = place; step.parent; step = step.parent) path.push(step.key);
  const change: Change = { op: place.op, path: path.reverse() };
  if (place.op !== "remove") change.value = place.b;
  if (place.op !== "add") change.oldValue = place.a;
  return change;
}
