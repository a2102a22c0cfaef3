/**
 * Adds a property, in place, that `Object.keys`, spreading and JSON skip.
 *
 * @module
 */

import { checkProperty } from "./_check_property.ts";

/**
 * Adds a property, in place, that `Object.keys`, spreading and JSON skip. It stays writable.
 *
 * @example
 * ```ts
 * import { defineHidden } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const user = defineHidden({ name: "Ada" }, "token", "s3cret");
 * assert.equal(user.token, "s3cret");
 * assert.equal(JSON.stringify(user), '{"name":"Ada"}');
 * ```
 *
 * @typeParam T The type of the object.
 * @typeParam K The key.
 * @typeParam V The type of the value.
 * @param object The object to change.
 * @param key The key of the property.
 * @param value Its value.
 * @returns The same object.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function defineHidden<T extends object, K extends PropertyKey, V>(
  object: T,
  key: K,
  value: V,
): T & Record<K, V> {
  checkProperty(object, key);
  const descriptor = { value, enumerable: false, writable: true, configurable: true };
  return Object.defineProperty(object, key, descriptor) as T & Record<K, V>;
}
