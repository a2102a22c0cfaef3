import { Buffer } from "node:buffer";

/** A function that converts to or from Base64, and gives `null` for a nullish value. */
export interface Base64Converter {
  /** Converts the value. `encoding` (UTF-8) is that of the side that is not Base64. */
  (value: string | Uint8Array, encoding?: NodeJS.BufferEncoding | null): string;
  /** Gives `null` for a nullish value. */
  (
    value: string | Uint8Array | null | undefined,
    encoding?: NodeJS.BufferEncoding | null,
  ): string | null;
}

/** The members of {@linkcode Base64}. */
export interface Base64 {
  /** Writes bytes or text as Base64. Modern: `encodeBase64`. */
  encode: Base64Converter;
  /** Reads Base64 as text, skipping foreign characters. Modern: `decodeBase64` and `decodeText`. */
  decode: Base64Converter;
}

// Buffer does the work: callers name its encodings, and count on it to forgive damaged input.
function converter(
  convert: (value: string | Buffer, encoding: NodeJS.BufferEncoding) => string,
): Base64Converter {
  return ((value, encoding) => {
    if (value === undefined || value === null) return null;
    return convert(typeof value === "object" ? Buffer.from(value) : `${value}`, encoding ?? "utf8");
  }) as Base64Converter;
}

/**
 * Base64 for text and buffers. Modern: `@haversack/util/encoding`.
 *
 * @example
 * ```ts
 * import { Base64 } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * assert.equal(Base64.encode("tea"), "dGVh");
 * assert.equal(Base64.decode("dGVh", "hex"), "746561");
 * ```
 */
export const Base64: Base64 = {
  encode: converter((value, encoding) =>
    (typeof value === "string" ? Buffer.from(value, encoding) : value).toString("base64")
  ),
  decode: converter((value, encoding) =>
    Buffer.from(value.toString(), "base64").toString(encoding)
  ),
};
