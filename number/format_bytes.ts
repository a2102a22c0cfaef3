/**
 * Writes a size in the largest unit that it fills.
 *
 * @module
 */

import { checkCount, checkFinite, checkObject } from "../internal/check.ts";
import { round } from "./round.ts";

/** Options of {@linkcode formatBytes}. */
export interface FormatBytesOptions {
  /**
   * Counts in powers of 1024 (`KiB`, `MiB`) and not of 1000 (`kB`, `MB`).
   *
   * @default {false}
   */
  binary?: boolean | undefined;
  /**
   * The most decimal places to show.
   *
   * @default {1}
   */
  digits?: number | undefined;
}

const DECIMAL_UNITS = ["B", "kB", "MB", "GB", "TB", "PB", "EB", "ZB", "YB"];
const BINARY_UNITS = ["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB", "ZiB", "YiB"];

/**
 * Writes a size in the largest unit that it fills.
 *
 * @example
 * ```ts
 * import { formatBytes } from "@haversack/util/number";
 * import assert from "node:assert/strict";
 *
 * assert.equal(formatBytes(512), "512 B");
 * assert.equal(formatBytes(1_234_567), "1.2 MB");
 * assert.equal(formatBytes(1_234_567, { binary: true, digits: 2 }), "1.18 MiB");
 * ```
 *
 * @param bytes The size, or a difference between sizes, which may be negative.
 * @param options The units and the precision.
 * @returns The number and its unit, the same in every locale.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `bytes` is not finite, or `digits` is not a non-negative integer.
 */
export function formatBytes(bytes: number | bigint, options: FormatBytesOptions = {}): string {
  const size = typeof bytes === "bigint" ? Number(bytes) : bytes;
  checkFinite("format bytes", "bytes", size);
  checkObject("format bytes", "options", options);
  const { binary = false, digits = 1 } = options;
  checkCount("format bytes", "digits", digits, 0);
  const base = binary ? 1024 : 1000;
  const units = binary ? BINARY_UNITS : DECIMAL_UNITS;
  for (let power = 0;; power++) {
    // Rounding comes first, so that 999,999 is "1 MB" and not "1000 kB".
    const amount = round(size / base ** power, digits);
    if (Math.abs(amount) < base || power === units.length - 1) return `${amount} ${units[power]}`;
  }
}
