import { parseColor, type RgbColor } from "../../color/parse_color.ts";
import { toHexColor } from "../../color/to_hex_color.ts";

/** The members of {@linkcode ColorUtil}. Each gives `null` for what is not a color. */
export interface ColorUtil {
  /** Reads six hexadecimal digits, with or without `#`. Modern: `parseColor`. */
  hex_to_rgb_triplet(hex: string | null | undefined): [number, number, number] | null;
  /** Rewrites six hexadecimal digits as `rgb(r,g,b)`. Modern: `toRgbColor`. */
  hex_to_rgb_string(hex: string | null | undefined): string | null;
  /** Reads `rgb(r,g,b)`. Modern: `parseColor`. */
  rgb_string_to_triplet(rgb: string | null | undefined): [number, number, number] | null;
  /** Writes three channels as `rgb(r,g,b)`. Modern: `toRgbColor`. */
  rgb_triplet_to_string(red: number, green: number, blue: number): string | null;
  /** Writes an array of channels, or `rgb(…)` text, as `rgb(r,g,b)`. Modern: `toRgbColor`. */
  rgb_triplet_to_string(color: readonly number[] | string | null | undefined): string | null;
  /** Writes three channels as `#rrggbb`. Modern: `toHexColor`. */
  rgb_to_hex(red: number, green: number, blue: number): string | null;
  /** Writes an array of channels, or `rgb(…)` text, as `#rrggbb`. Modern: `toHexColor`. */
  rgb_to_hex(color: readonly number[] | string | null | undefined): string | null;
}

function fromHex(hex: unknown): RgbColor | null {
  const digits = typeof hex === "string" ? /^#?([\da-f]{6})$/i.exec(hex.trim())?.[1] : undefined;
  return digits ? parseColor(`#${digits}`)! : null;
}

function fromRgb(rgb: unknown): RgbColor | null {
  const channels = typeof rgb === "string" ? /^\s*rgb\s*(\(.*)$/is.exec(rgb)?.[1] : undefined;
  return channels ? parseColor(`rgb${channels}`) ?? null : null;
}

function fromArguments(args: readonly unknown[]): RgbColor | null {
  const [first] = args;
  const channels = Array.isArray(first) ? first : args;
  return fromRgb(first) ?? fromRgb(`rgb(${channels.slice(0, 3).join()})`);
}

function toRgb(color: RgbColor | null): string | null {
  return color && `rgb(${color.join()})`;
}

/**
 * Conversion between hexadecimal and `rgb(…)` colors. Modern: `@haversack/util/color`.
 *
 * @example
 * ```ts
 * import { ColorUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * assert.equal(ColorUtil.hex_to_rgb_string("#ff8000"), "rgb(255,128,0)");
 * assert.equal(ColorUtil.rgb_to_hex(255, 128, 0), "#ff8000");
 * ```
 */
export const ColorUtil: ColorUtil = {
  hex_to_rgb_triplet: fromHex,
  hex_to_rgb_string: (hex) => toRgb(fromHex(hex)),
  rgb_string_to_triplet: fromRgb,
  rgb_triplet_to_string: (...args: unknown[]) => toRgb(fromArguments(args)),
  rgb_to_hex(...args: unknown[]) {
    const color = fromArguments(args);
    return color && toHexColor(color);
  },
};
