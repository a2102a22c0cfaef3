/**
 * Strict parsing, decimal rounding, byte sizes, and sums, means and percentiles.
 *
 * ```ts
 * import { formatBytes, parseInteger, round } from "@haversack/util/number";
 * import assert from "node:assert/strict";
 *
 * assert.equal(round(1.005, 2), 1.01);
 * assert.equal(parseInteger("17 metres"), undefined);
 * assert.equal(formatBytes(1_500_000), "1.5 MB");
 * ```
 *
 * @module
 */

export * from "./clamp.ts";
export * from "./format_bytes.ts";
export * from "./mean.ts";
export * from "./median.ts";
export * from "./parse_bytes.ts";
export * from "./parse_decimal.ts";
export * from "./parse_integer.ts";
export * from "./percentile.ts";
export * from "./round.ts";
export * from "./sum.ts";
