/**
 * Freezes a value in place, with everything that it holds.
 *
 * @module
 */

import { isObject, kindOf } from "./_kind.ts";
import type { DeepReadonly } from "./types.ts";

/**
 * Freezes a value in place, with everything that it holds, through cycles and at any depth.
 *
 * JavaScript cannot freeze the entries of a map or set (the objects in them are frozen), the time
 * of a date, bytes, or `#private` fields. Functions, regular expressions and objects such as
 * promises are left alone, since they need to change in order to work. Getters are not run.
 *
 * @example
 * ```ts
 * import { deepFreeze } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const settings = deepFreeze({ hosts: ["a", "b"] });
 * assert.ok(Object.isFrozen(settings.hosts));
 * ```
 *
 * @typeParam T The type of the value.
 * @param value What to freeze.
 * @returns The same value.
 */
export function deepFreeze<T>(value: T): DeepReadonly<T> {
  // A Set's iterator reaches what is added meanwhile, so it serves as the work list too.
  const reached = new Set<object>();
  const reach = (item: unknown): void => {
    if (isObject(item)) reached.add(item);
  };
  reach(value);
  for (const object of reached) {
    const kind = kindOf(object);
    if (LEFT_ALONE.includes(kind)) continue;
    Object.freeze(object);
    if (kind === "Map" || kind === "Set") {
      (object as Map<unknown, unknown>).forEach((item, key) => {
        reach(key);
        reach(item);
      });
    }
    for (const key of Reflect.ownKeys(object)) {
      reach(Object.getOwnPropertyDescriptor(object, key)!.value);
    }
  }
  return value as DeepReadonly<T>;
}

const LEFT_ALONE: readonly string[] = ["View", "RegExp", "URL", "URLSearchParams", "Opaque"];
