/**
 * Numbers as people write them: strict parsing, decimal rounding and byte sizes.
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
export * from "./parse_decimal.ts";
export * from "./parse_integer.ts";
export * from "./round.ts";
