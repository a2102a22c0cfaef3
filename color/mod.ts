/**
 * Reading and writing RGB colors as CSS does.
 *
 * ```ts
 * import { parseColor, toHexColor, toRgbColor } from "@haversack/util/color";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseColor("#f80"), [255, 136, 0]);
 * assert.equal(toHexColor("rgb(255 136 0)"), "#ff8800");
 * assert.equal(toRgbColor([255, 136, 0]), "rgb(255, 136, 0)");
 * ```
 *
 * @module
 */

export * from "./parse_color.ts";
export * from "./to_hex_color.ts";
export * from "./to_rgb_color.ts";
