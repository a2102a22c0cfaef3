/**
 * Reads `#rgb`, `#rrggbb` or `rgb(…)`, in any case and with any white space around it.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";

/** The channels of a color, each from 0 to 255. */
export type RgbColor = [red: number, green: number, blue: number];

const HEX = /^#(?:[\da-f]{3}){1,2}$/i;
const RGB = /^rgb\(([^)]*)\)$/i;
const CHANNEL = /^(\d+(?:\.\d+)?|\.\d+)(%?)$/;

/**
 * Reads `#rgb`, `#rrggbb` or `rgb(…)`, in any case and with any white space around it. In `rgb(…)`,
 * commas or spaces separate three numbers or percentages, which are rounded to whole channels.
 *
 * @example
 * ```ts
 * import { parseColor } from "@haversack/util/color";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseColor("#0A1B2C"), [10, 27, 44]);
 * assert.deepEqual(parseColor("rgb(100% 50% 0%)"), [255, 128, 0]);
 * assert.equal(parseColor("rgb(300, 0, 0)"), undefined);
 * ```
 *
 * @param text The text, which may be missing.
 * @returns The channels, or `undefined` for other text, such as a name, a color with alpha or a
 * channel out of range.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function parseColor(text: string | null | undefined): RgbColor | undefined {
  if (text === undefined || text === null) return undefined;
  checkString("parse a color", "text", text);
  const color = text.trim();
  if (HEX.test(color)) {
    const digits = color.length === 4 ? color.replace(/\w/g, "$&$&") : color;
    const value = parseInt(digits.slice(1), 16);
    return [value >> 16, (value >> 8) & 255, value & 255];
  }
  const list = RGB.exec(color)?.[1]?.trim() ?? "";
  const channels = list.split(list.includes(",") ? "," : /\s+/, 4).map(parseChannel);
  return channels.length === 3 && channels.every((channel) => channel <= 255)
    ? channels.map(Math.round) as RgbColor
    : undefined;
}

/** Gives `NaN` for what is not a channel. */
function parseChannel(text: string): number {
  const [, numeral, percent] = CHANNEL.exec(text.trim()) ?? [];
  return percent ? Number(numeral) * 255 / 100 : Number(numeral);
}
