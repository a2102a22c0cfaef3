// WinZip's AES scheme: a salt, two bytes that tell a wrong password, the data in counter mode, and
// an authentication code.

import { Buffer } from "node:buffer";
import type crypto from "node:crypto";
import { AES_FIELD, numbers } from "./records.ts";

export const VERIFIER_LENGTH = 2;
export const CODE_LENGTH = 10;
/** AES-256. 1 and 2 are AES-128 and AES-192. */
const STRONGEST = 3;

let loading: Promise<{ default: typeof crypto }> | undefined;

/** The extra field of an entry that is written here: version 2, which stores no checksum. */
export function aesField(method: number): Uint8Array {
  return numbers([2, AES_FIELD], [2, 7], [2, 2], [2, 0x4541], [1, STRONGEST], [2, method]);
}

export function saltLength(strength: number): number {
  return 4 + 4 * strength;
}

/** Encrypts or decrypts the data of one entry. */
export class Aes {
  /** The salt and the verifier, which go before the data. */
  readonly prefix: Buffer;
  readonly #cipher: crypto.Cipher;
  readonly #hmac: crypto.Hmac;
  readonly #crypto: typeof crypto;
  #position = 0;

  private constructor(module: typeof crypto, salt: Uint8Array, keys: Buffer) {
    this.#crypto = module;
    const length = 2 * salt.length;
    this.prefix = Buffer.concat([salt, keys.subarray(2 * length)]);
    // The counter is little-endian, unlike that of the runtime's own counter mode.
    this.#cipher = module.createCipheriv(`aes-${8 * length}-ecb`, keys.subarray(0, length), null);
    this.#cipher.setAutoPadding(false);
    this.#hmac = module.createHmac("sha1", keys.subarray(length, 2 * length));
  }

  /** Derives the keys. The salt's length sets their strength. */
  static async start(password: Uint8Array, salt?: Uint8Array): Promise<Aes> {
    // Loading node:crypto is slow, and most archives have no password.
    const module = (await (loading ??= import("node:crypto"))).default;
    const used = salt ?? module.randomBytes(saltLength(STRONGEST));
    const length = 4 * used.length + VERIFIER_LENGTH;
    const keys = await new Promise<Buffer>((resolve, reject) => {
      module.pbkdf2(password, used, 1000, length, "sha1", (error, keys) => {
        if (error) reject(error);
        else resolve(keys);
      });
    });
    return new Aes(module, used, keys);
  }

  encrypt(bytes: Uint8Array): Uint8Array {
    const encrypted = this.#mask(bytes);
    this.#hmac.update(encrypted);
    return encrypted;
  }

  decrypt(bytes: Uint8Array): Uint8Array {
    this.#hmac.update(bytes);
    return this.#mask(bytes);
  }

  /** Gives the authentication code, which goes after the data. */
  finish(): Uint8Array {
    return this.#hmac.digest().subarray(0, CODE_LENGTH);
  }

  /** Whether `code` is the authentication code of what was decrypted. */
  matches(code: Uint8Array): boolean {
    return this.#crypto.timingSafeEqual(this.finish(), code);
  }

  #mask(bytes: Uint8Array): Uint8Array {
    if (bytes.length === 0) return bytes;
    const skip = this.#position % 16;
    let counter = (this.#position - skip) / 16;
    this.#position += bytes.length;
    const counters = new DataView(new ArrayBuffer(Math.ceil((skip + bytes.length) / 16) * 16));
    for (let at = 0; at < counters.byteLength; at += 16) {
      counters.setUint32(at, ++counter, true);
      counters.setUint32(at + 4, counter / 2 ** 32, true);
    }
    const masked = this.#cipher.update(new Uint8Array(counters.buffer)).subarray(skip);
    for (let at = 0; at < bytes.length; at++) masked[at]! ^= bytes[at]!;
    return masked.subarray(0, bytes.length);
  }
}
