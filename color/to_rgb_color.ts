/**
 * Writes a color as `rgb(r, g, b)`, the form in which browsers report computed styles.
 *
 * @module
 */

import { toChannels } from "./_to_channels.ts";
import type { RgbColor } from "./parse_color.ts";

/**
 * Writes a color as `rgb(r, g, b)`, the form in which browsers report computed styles.
 *
 * @example
 * ```ts
 * import { toRgbColor } from "@haversack/util/color";
 * import assert from "node:assert/strict";
 *
 * assert.equal(toRgbColor("#0a1b2c"), "rgb(10, 27, 44)");
 * ```
 *
 * @param color Channels from 0 to 255, which are rounded, or text for {@linkcode parseColor}.
 * @returns The color in functional notation.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If the text is no color, or a channel is not from 0 to 255.
 */
export function toRgbColor(color: Readonly<RgbColor> | string): string {
  return `rgb(${toChannels(color).join(", ")})`;
}
