/**
 * Reads a size such as `"1.5 MB"`, which undoes `formatBytes`.
 *
 * @module
 */

import { checkBoolean, checkObject, checkString } from "../internal/check.ts";
import { parseErrorAt } from "../internal/parse_error_at.ts";
import { show } from "../internal/show.ts";

/** Options of {@linkcode parseBytes}. */
export interface ParseBytesOptions {
  /**
   * Reads `kB` and `MB` as powers of 1024 too, as Docker and nginx do.
   *
   * @default {false}
   */
  binary?: boolean | undefined;
}

const AMOUNT = /^\s*([+-]?(?:\d+(?:\.\d+)?|\.\d+))?\s*/;
const UNIT = /^(?:([kmgtpezy])(i?)b?|b|bytes?|)$/i;
const PREFIXES = "kmgtpezy";

/**
 * Reads a size such as `"1.5 MB"`, which undoes `formatBytes`. `kB` to `YB` are powers of 1000, and
 * `KiB` to `YiB` powers of 1024. Letter case does not matter, so no unit means bits. The `B` may be
 * left out, as in `"512Mi"`, and a bare number is bytes.
 *
 * @example
 * ```ts
 * import { parseBytes } from "@haversack/util/number";
 * import assert from "node:assert/strict";
 *
 * assert.equal(parseBytes("1.5 MB"), 1_500_000);
 * assert.equal(parseBytes("2KiB"), 2048);
 * assert.equal(parseBytes("2k", { binary: true }), 2048);
 * ```
 *
 * @param text The size, or a difference between sizes, which may be negative.
 * @param options What `kB` means.
 * @returns The nearest whole number of bytes.
 * @throws {ParseError} If the text is not a size, or the size is too large for a number.
 */
export function parseBytes(text: string, options: ParseBytesOptions = {}): number {
  checkString("parse a size", "text", text);
  checkObject("parse a size", "options", options);
  const { binary = false } = options;
  checkBoolean("parse a size", "binary", binary);
  const [{ length: unitAt }, amount] = AMOUNT.exec(text)!;
  if (amount === undefined) fail(text, unitAt, "expected a number");
  const [, prefix, marker] = UNIT.exec(text.slice(unitAt).trimEnd()) ??
    fail(text, unitAt, 'expected a unit such as "B", "kB" or "MiB"');
  const power = prefix ? PREFIXES.indexOf(prefix.toLowerCase()) + 1 : 0;
  // An exponent in the text is exact, where multiplying by a power of ten rounds twice.
  const size = binary || marker ? Number(amount) * 1024 ** power : Number(`${amount}e${3 * power}`);
  if (!Number.isFinite(size)) fail(text, 0, "it is too large");
  // Adding 0 turns -0 into 0.
  return Math.sign(size) * Math.round(Math.abs(size)) + 0;
}

function fail(text: string, index: number, cause: string): never {
  throw parseErrorAt(`Cannot parse the size ${show(text)}: ${cause}`, text, index);
}
