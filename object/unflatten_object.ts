/**
 * Turns an object whose keys are paths into nested plain objects, which undoes `flattenObject`.
 *
 * @module
 */

import { checkObject, refuse } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { show } from "../internal/show.ts";
import { checkKeyed } from "./_check_keyed.ts";
import type { Fields } from "./_kind.ts";

/** Options for {@linkcode unflattenObject}. */
export interface UnflattenObjectOptions {
  /**
   * What stands between the keys.
   *
   * @default {"."}
   */
  separator?: string | undefined;
}

/**
 * Turns an object whose keys are paths into nested plain objects, which undoes `flattenObject`.
 * Values stay whole, and a key such as `0` makes no array.
 *
 * @example
 * ```ts
 * import { unflattenObject } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const nested = unflattenObject({ "db.port": 5432, "db.hosts": ["a"] });
 * assert.deepEqual(nested, { db: { port: 5432, hosts: ["a"] } });
 * ```
 *
 * @param object The object whose keys are paths.
 * @param options How keys are joined.
 * @returns A new plain object.
 * @throws {TypeError} If one path leads through another, as `"a.b"` does through `"a"`.
 */
export function unflattenObject(
  object: object,
  options: UnflattenObjectOptions = {},
): Record<string, unknown> {
  checkKeyed("unflatten", "object", object);
  checkObject("unflatten", "options", options);
  const { separator = "." } = options;
  if (typeof separator !== "string" || separator === "") {
    refuse("unflatten", "separator", "a non-empty string", separator, "string");
  }
  const root: Fields = {};
  // A value may be a plain object too, and is the caller's.
  const branches = new Set<unknown>();
  for (const path of Object.keys(object)) {
    const keys = path.split(separator);
    let holder = root;
    keys.forEach((key, depth) => {
      const isLast = depth === keys.length - 1;
      if (!Object.hasOwn(holder, key)) {
        setOwn(holder, key, isLast ? (object as Fields)[path] : {});
        if (!isLast) branches.add(holder[key]);
      } else if (isLast || !branches.has(holder[key])) {
        const place = show(keys.slice(0, depth + 1).join(separator));
        throw new TypeError(
          `Cannot unflatten: "object" has both a value and more keys at ${place}`,
        );
      }
      holder = holder[key] as Fields;
    });
  }
  return root;
}
