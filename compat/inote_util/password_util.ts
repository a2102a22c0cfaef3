import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { timingSafeEqual } from "../../compare/timing_safe_equal.ts";
import { randomBytes } from "../../random/random_bytes.ts";
import { asBuffer } from "./_as_buffer.ts";

/** The arguments of `hash_password`, as one object. Text is taken as UTF-8. */
export interface HashPasswordOptions {
  /** The password. */
  password: string | Uint8Array;
  /** The salt, or a count of random bytes to use as one. Default: 64. */
  salt?: string | Uint8Array | number | null | undefined;
  /** A secret that is not stored with the digest. */
  pepper?: string | Uint8Array | null | undefined;
  /** An algorithm of `node:crypto`. Default: `"sha512"`. */
  hash_type?: string | null | undefined;
}

/** The members of {@linkcode PasswordUtil}. */
export interface PasswordUtil {
  /**
   * Hashes the salt, the pepper and the password, in that order.
   *
   * @deprecated One round of a fast hash is cheap to guess at. Modern: `scrypt` of `node:crypto`.
   */
  hash_password(
    password: string | Uint8Array | HashPasswordOptions,
    salt?: string | Uint8Array | number | null,
    pepper?: string | Uint8Array | null,
    hash_type?: string | null,
  ): [salt: Buffer, digest: Buffer];
  /**
   * Whether `hash_password` gives this digest; `false` if the digest, password or salt is missing.
   *
   * @deprecated Use it to check stored digests while you replace them. Modern: `scrypt` of
   * `node:crypto`, with `timingSafeEqual`.
   */
  validate_hashed_password(
    digest: Uint8Array | null | undefined,
    password: string | Uint8Array | null | undefined,
    salt: string | Uint8Array | null | undefined,
    pepper?: string | Uint8Array | null,
    hash_type?: string | null,
  ): boolean;
}

function toBuffer(name: string, value: unknown): Buffer {
  if (typeof value === "string") return Buffer.from(value);
  if (ArrayBuffer.isView(value)) return asBuffer(value);
  // Only the type is shown, since the value may be a secret and messages end up in logs.
  const type = value === null ? "null" : typeof value;
  throw new TypeError(`Cannot hash a password: "${name}" must be a string or bytes, got ${type}`);
}

function hash(options: HashPasswordOptions): [Buffer, Buffer] {
  const given = options.salt ?? 64;
  const salt = toBuffer("salt", typeof given === "number" ? randomBytes(given) : given);
  const digest = createHash(options.hash_type ?? "sha512")
    .update(salt)
    .update(toBuffer("pepper", options.pepper ?? ""))
    .update(toBuffer("password", options.password))
    .digest();
  return [salt, digest];
}

/**
 * Salted digests, kept so that stored ones still verify. Modern: `scrypt` of `node:crypto`.
 *
 * @example
 * ```ts
 * import { PasswordUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const [salt, digest] = PasswordUtil.hash_password("open sesame");
 * assert.equal(PasswordUtil.validate_hashed_password(digest, "open sesame", salt), true);
 * assert.equal(PasswordUtil.validate_hashed_password(digest, "open barley", salt), false);
 * ```
 */
export const PasswordUtil: PasswordUtil = {
  hash_password(password, salt, pepper, hash_type) {
    const isOptions = typeof password === "object" && password && !ArrayBuffer.isView(password);
    return hash(isOptions ? password : { password, salt, pepper, hash_type });
  },
  validate_hashed_password(digest, password, salt, pepper, hash_type) {
    if ([digest, password, salt].some((part) => part === undefined || part === null)) return false;
    // The password is never read as options: from a request's body, it could choose its own salt.
    return timingSafeEqual(digest!, hash({ password: password!, salt, pepper, hash_type })[1]);
  },
};
