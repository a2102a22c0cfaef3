/**
 * Pads text at its start.
 *
 * @module
 */

import { paddingFor } from "./_padding.ts";

/**
 * Pads text at its start. Width is counted in graphemes, so an emoji or an accented letter is one,
 * however it is encoded. That is not the width on a terminal, where some take two columns.
 *
 * @example
 * ```ts
 * import { padStart } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(padStart("7", 3, "0"), "007");
 * assert.equal(padStart("🇳🇴", 3), "  🇳🇴");
 * ```
 *
 * @param text The text. If it is wide enough already, it comes back whole.
 * @param width The width to reach.
 * @param fill What to repeat, cut between graphemes so as not to pass `width`. Default: a space.
 * @returns The padded text.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `width` is negative or has a fraction.
 */
export function padStart(text: string, width: number, fill: string = " "): string {
  return paddingFor(text, width, fill) + text;
}
