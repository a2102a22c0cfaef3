/**
 * Empties an object in place, so that everyone who refers to it sees it empty.
 *
 * @module
 */

import { checkObject } from "../internal/check.ts";
import { kindOf } from "./_kind.ts";

/**
 * Empties an object in place, so that everyone who refers to it sees it empty. It loses its own
 * properties, hidden ones too; an array, map or set also loses its content.
 *
 * @example
 * ```ts
 * import { drain } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const sessions = { ada: 1, bob: 2 };
 * drain(sessions);
 * assert.deepEqual(sessions, {});
 * ```
 *
 * @typeParam T The type of the object.
 * @param object The object to empty.
 * @returns The same object.
 * @throws {TypeError} If a property cannot be deleted. The object is then left as it was.
 */
export function drain<T extends object>(object: T): Partial<T> {
  checkObject("drain", "object", object);
  const kind = kindOf(object);
  const keys = Reflect.ownKeys(object).filter((key) => kind !== "Array" || key !== "length");
  const fixed = keys.find((key) =>
    kind === "View" || !Object.getOwnPropertyDescriptor(object, key)!.configurable
  );
  if (fixed !== undefined) {
    throw new TypeError(
      `Cannot drain: the property "${String(fixed)}" of "object" cannot be deleted`,
    );
  }
  if (kind === "Array") (object as unknown[]).length = 0;
  else if (kind === "Map" || kind === "Set") (object as unknown as Set<unknown>).clear();
  for (const key of keys) delete object[key as keyof T];
  return object;
}
