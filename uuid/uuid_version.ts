/**
 * Tells which version of RFC 9562 a UUID is.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";
import { isUuid } from "./is_uuid.ts";

/**
 * Tells which version of RFC 9562 a UUID is.
 *
 * @example
 * ```ts
 * import { generateUuid, uuidVersion } from "@haversack/util/uuid";
 * import assert from "node:assert/strict";
 *
 * assert.equal(uuidVersion(generateUuid({ version: 7 })), 7);
 * ```
 *
 * @param uuid A UUID with dashes, in either case.
 * @returns From 1 to 8; 0 for the UUID of all zeros, and 15 for that of all ones.
 * @throws {RangeError} If `isUuid` does not accept the text.
 */
export function uuidVersion(uuid: string): number {
  if (!isUuid(uuid)) refuse("read the version of a UUID", "uuid", "a UUID", uuid, "string");
  return parseInt(uuid[14]!, 16);
}
