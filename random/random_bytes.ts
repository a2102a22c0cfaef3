/**
 * Makes random bytes, fit for secrets unless `random` is given.
 *
 * @module
 */

import { checkCount, refuse } from "../internal/check.ts";
import { drawBelow, sourceOf } from "./_source.ts";
import type { RandomOptions } from "./types.ts";

const ACTION = "make random bytes";

/** The most that `crypto.getRandomValues` fills in one call. */
const QUOTA = 65_536;

/**
 * Makes random bytes, fit for secrets unless `random` is given. With it, each byte is the top eight
 * bits of one number.
 *
 * @example
 * ```ts
 * import { randomBytes } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * assert.equal(randomBytes(16).length, 16);
 * ```
 *
 * @param count How many bytes to make, less than 2^32.
 * @param options The source of randomness.
 * @returns The bytes, in a buffer of their own.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `count` is not an integer from 0 to 2^32 - 1.
 */
export function randomBytes(count: number, options?: RandomOptions): Uint8Array<ArrayBuffer> {
  checkCount(ACTION, "count", count, 0);
  if (count >= 2 ** 32) refuse(ACTION, "count", "less than 2^32", count, "number");
  const source = sourceOf(ACTION, options);
  const bytes = new Uint8Array(count);
  if (source) {
    for (let index = 0; index < count; index++) bytes[index] = drawBelow(256, source);
  } else {
    for (let at = 0; at < count; at += QUOTA) {
      crypto.getRandomValues(bytes.subarray(at, at + QUOTA));
    }
  }
  return bytes;
}
