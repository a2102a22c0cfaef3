/**
 * Turns nested plain objects into one object whose keys are paths.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { show } from "../internal/show.ts";
import { checkKeyed } from "./_check_keyed.ts";
import { isPlainObject } from "./is_plain_object.ts";

/** Options for {@linkcode flattenObject}. */
export interface FlattenObjectOptions {
  /**
   * What goes between the keys.
   *
   * @default {"."}
   */
  separator?: string | undefined;
}

/**
 * Turns nested plain objects into one object whose keys are paths. Arrays, empty objects and all
 * other values stay whole.
 *
 * @example
 * ```ts
 * import { flattenObject } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const flat = flattenObject({ db: { port: 5432, hosts: ["a"] } });
 * assert.deepEqual(flat, { "db.port": 5432, "db.hosts": ["a"] });
 * ```
 *
 * @param object The object to flatten.
 * @param options How to join keys.
 * @returns A new plain object.
 * @throws {TypeError} If the object holds itself, or two paths would get the same key.
 */
export function flattenObject(
  object: object,
  options?: FlattenObjectOptions,
): Record<string, unknown> {
  const { separator = "." } = options ?? {};
  checkKeyed("flatten", "object", object);
  checkString("flatten", "separator", separator);
  const flat: Record<string, unknown> = {};
  const ancestors = new Set([object]);
  const stack = [{ holder: object, prefix: "", entries: Object.entries(object).reverse() }];
  for (let level = stack.at(-1); level; level = stack.at(-1)) {
    const entry = level.entries.pop();
    if (!entry) {
      ancestors.delete(stack.pop()!.holder);
      continue;
    }
    const [key, value] = entry;
    const path = level.prefix + key;
    const entries = isPlainObject(value) ? Object.entries(value).reverse() : [];
    if (ancestors.has(value)) {
      throw new TypeError(`Cannot flatten: "object" holds itself at ${show(path)}`);
    } else if (entries.length > 0) {
      ancestors.add(value);
      stack.push({ holder: value, prefix: path + separator, entries });
    } else if (Object.hasOwn(flat, path)) {
      throw new TypeError(
        `Cannot flatten: two values would get the key ${show(path)}; choose another "separator"`,
      );
    } else {
      setOwn(flat, path, value);
    }
  }
  return flat;
}
