/**
 * Tells whether a value is an object literal, from any realm, or an object without a prototype.
 *
 * @module
 */

/**
 * Tells whether a value is an object literal, from any realm, or an object without a prototype.
 *
 * @example
 * ```ts
 * import { isPlainObject } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual([{}, Object.create(null), [], new Date()].map(isPlainObject), [
 *   true,
 *   true,
 *   false,
 *   false,
 * ]);
 * ```
 *
 * @param value Anything.
 * @returns Whether it is a plain object.
 */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Reflect.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null ||
    // The Object.prototype of another realm.
    (Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, "isPrototypeOf"));
}
