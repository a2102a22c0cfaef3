/**
 * Common alphabets for `randomString`.
 *
 * @module
 */

/**
 * Common alphabets for {@linkcode randomString}. Their characters and order never change.
 *
 * @example
 * ```ts
 * import { ALPHABETS, randomString } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * assert.match(randomString(6, { alphabet: ALPHABETS.digits }), /^\d{6}$/);
 * ```
 */
export const ALPHABETS: {
  /** `0-9`, `A-Z` and `a-z`: the default. */
  readonly alphanumeric: string;
  /** `0-9` and `a-z`, for places that ignore case. */
  readonly lowercaseAlphanumeric: string;
  /** `A-Z` and `a-z`. */
  readonly letters: string;
  /** `a-z`. */
  readonly lowercase: string;
  /** `A-Z`. */
  readonly uppercase: string;
  /** `0-9`. */
  readonly digits: string;
  /** `0-9` and `a-f`. */
  readonly hex: string;
  /** Digits and letters without the look-alikes `0`, `O`, `I` and `l`. */
  readonly base58: string;
  /** `A-Z`, `a-z`, `0-9`, `-` and `_`, which need no escape in a URL. */
  readonly base64url: string;
} = /* @__PURE__ */ Object.freeze({
  alphanumeric: "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz",
  lowercaseAlphanumeric: "0123456789abcdefghijklmnopqrstuvwxyz",
  letters: "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz",
  lowercase: "abcdefghijklmnopqrstuvwxyz",
  uppercase: "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
  digits: "0123456789",
  hex: "0123456789abcdef",
  base58: "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz",
  base64url: "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_",
});
