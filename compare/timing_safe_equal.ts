/**
 * Compares secrets in constant time.
 *
 * @module
 */

import { checkBytes, refuse } from "../internal/check.ts";

/**
 * Compares secrets, such as tokens or signatures, without stopping at the first difference, so
 * that the time taken does not tell where it lies. Lengths may differ, and are not hidden.
 * JavaScript engines make no promise about timing, so this is as near as portable code gets.
 *
 * @example
 * ```ts
 * import { timingSafeEqual } from "@haversack/util/compare";
 * import assert from "node:assert/strict";
 *
 * assert.equal(timingSafeEqual("s3cret", "s3cret"), true);
 * assert.equal(timingSafeEqual("s3cret", "s3"), false);
 * assert.equal(timingSafeEqual("hi", Uint8Array.of(104, 105)), true);
 * ```
 *
 * @param a Text or bytes. Text is compared with bytes as UTF-8.
 * @param b Text or bytes.
 * @returns Whether the two are the same.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function timingSafeEqual(a: string | Uint8Array, b: string | Uint8Array): boolean {
  // UTF-8 would make all lone surrogates equal, so two strings are compared as they are.
  const areText = typeof a === "string" && typeof b === "string";
  const left = areText ? codeUnits(a) : toBytes(a, "a");
  const right = areText ? codeUnits(b) : toBytes(b, "b");
  if (left.length !== right.length) return false;
  let difference = 0;
  for (let index = 0; index < left.length; index++) difference |= left[index]! ^ right[index]!;
  return difference === 0;
}

function codeUnits(text: string): Uint16Array {
  const units = new Uint16Array(text.length);
  for (let index = 0; index < text.length; index++) units[index] = text.charCodeAt(index);
  return units;
}

function toBytes(value: string | Uint8Array, name: string): Uint8Array {
  if (typeof value === "string") return new TextEncoder().encode(value);
  if (!ArrayBuffer.isView(value)) refuse("compare secrets", name, "a string or bytes", value);
  checkBytes("compare secrets", name, value);
  return value;
}
