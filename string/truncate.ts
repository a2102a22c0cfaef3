/**
 * Shortens text to a width, marker included.
 *
 * @module
 */

import { checkLimit, checkObject, checkString } from "../internal/check.ts";
import { firstGraphemes } from "./_graphemes.ts";

/** Options of {@linkcode truncate}. */
export interface TruncateOptions {
  /**
   * What ends text that was cut. It is left out if it is wider than `width`.
   *
   * @default {"…"}
   */
  marker?: string | undefined;
  /**
   * Cuts after the last whole word that fits, if one does.
   *
   * @default {true}
   */
  atWord?: boolean | undefined;
}

const LETTER = /^[\p{L}\p{N}\p{Sc}_]/u;
const UNSPACED_SCRIPT =
  /^[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmr}\p{sc=Mymr}]/u;
const GAP = /^[\s\p{P}]/u;
const CLOSER_THEN_SPACE = /^[\p{Pe}\p{Pf}"'!?%]\s/u;
const JOINER_THEN_MORE = /^(?:['’]\p{L}|[.,]\p{N})/u;

/**
 * Shortens text to a width, marker included. Width is counted in graphemes, so an emoji or an
 * accented letter is one and is never split. Scripts without spaces are cut at any letter.
 *
 * @example
 * ```ts
 * import { truncate } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(truncate("Ready, steady, go", 12), "Ready…");
 * assert.equal(truncate("Ready, steady, go", 12, { atWord: false }), "Ready, stea…");
 * assert.equal(truncate("Ready", 12), "Ready");
 * ```
 *
 * @param text The text.
 * @param width The greatest width of the result.
 * @param options The marker, and where to cut.
 * @returns The text as it is if it fits, and otherwise its start and the marker.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `width` is negative or has a fraction.
 */
export function truncate(text: string, width: number, options: TruncateOptions = {}): string {
  checkString("truncate", "text", text);
  checkLimit("truncate", "width", width, 0);
  checkObject("truncate", "options", options);
  const { marker = "…", atWord = true } = options;
  checkString("truncate", "marker", marker);
  if (text.length <= width) return text;
  // It takes two more graphemes to tell whether a word ends at `width`.
  const graphemes = firstGraphemes(text, width + 2);
  if (graphemes.length <= width) return text;

  const markerWidth = firstGraphemes(marker, width + 1).length;
  const markerFits = markerWidth <= width;
  const room = markerFits ? width - markerWidth : width;
  let end = room;
  while (atWord && end > 0 && !endsWord(graphemes, end)) end--;
  return graphemes.slice(0, end || room).join("") + (markerFits ? marker : "");
}

/** Whether a cut before `index` splits no word and leaves no space or comma dangling. */
function endsWord(graphemes: readonly string[], index: number): boolean {
  const last = graphemes[index - 1]!;
  const next = graphemes[index]!;
  if (isSpacedLetter(last)) {
    // The likes of "don't" and "3.14" are single words.
    return !isSpacedLetter(next) && !JOINER_THEN_MORE.test(next + (graphemes[index + 1] ?? ""));
  }
  return !GAP.test(last) || CLOSER_THEN_SPACE.test(last + next);
}

function isSpacedLetter(grapheme: string): boolean {
  return LETTER.test(grapheme) && !UNSPACED_SCRIPT.test(grapheme);
}
