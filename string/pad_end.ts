/**
 * Pads text at its end.
 *
 * @module
 */

import { paddingFor } from "./_padding.ts";

/**
 * Pads text at its end. Width is counted in graphemes, so an emoji or an accented letter is one,
 * however it is encoded. That is not the width on a terminal, where some take two columns.
 *
 * @example
 * ```ts
 * import { padEnd } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(padEnd("Tea", 6, "."), "Tea...");
 * assert.equal(padEnd("👍🏽", 3), "👍🏽  ");
 * ```
 *
 * @param text The text. If it is wide enough already, it comes back whole.
 * @param width The width to reach.
 * @param fill What to repeat, cut between graphemes so as not to pass `width`. Default: a space.
 * @returns The padded text.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `width` is negative or has a fraction.
 */
export function padEnd(text: string, width: number, fill: string = " "): string {
  return text + paddingFor(text, width, fill);
}
