/**
 * Tells whether a value is a UUID.
 *
 * @module
 */

import { validate } from "uuid";

/** A UUID with dashes. It is the type that `crypto.randomUUID()` returns. */
export type Uuid = `${string}-${string}-${string}-${string}-${string}`;

/**
 * Tells whether a value is a UUID of RFC 9562, with dashes and in either case: one of versions 1
 * to 8, all zeros or all ones. For other spellings, call `normalizeUuid` first.
 *
 * @example
 * ```ts
 * import { isUuid } from "@haversack/util/uuid";
 * import assert from "node:assert/strict";
 *
 * assert.equal(isUuid("3b241101-e2bb-4255-8caf-4136c566a962"), true);
 * assert.equal(isUuid("3b241101"), false);
 * ```
 *
 * @param value Any value.
 * @returns Whether it is a UUID.
 */
export function isUuid(value: unknown): value is Uuid {
  return validate(value);
}
