/**
 * Writes a color as `#rrggbb`, in lower case.
 *
 * @module
 */

import { toChannels } from "./_to_channels.ts";
import type { RgbColor } from "./parse_color.ts";

/**
 * Writes a color as `#rrggbb`, in lower case.
 *
 * @example
 * ```ts
 * import { toHexColor } from "@haversack/util/color";
 * import assert from "node:assert/strict";
 *
 * assert.equal(toHexColor([1, 2, 255]), "#0102ff");
 * assert.equal(toHexColor("#ABC"), "#aabbcc");
 * ```
 *
 * @param color Channels from 0 to 255, which are rounded, or text for {@linkcode parseColor}.
 * @returns The color in hexadecimal.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If the text is no color, or a channel is not from 0 to 255.
 */
export function toHexColor(color: Readonly<RgbColor> | string): string {
  return `#${toChannels(color).map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}
