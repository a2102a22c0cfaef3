import { truncate } from "../../string/truncate.ts";

/** How far before `width` the cut may fall. */
const MAX_STEPS = 9;
const BREAK = /^[\s\p{P}]/u;

function firstOf(text: string, count: number): string {
  return truncate(text, count, { marker: "", atWord: false });
}

/** Cuts before the last space or punctuation near `width`, and where there is none, within a word. */
export function truncateNearby(text: string, width: number, marker: string): string {
  if (firstOf(text, width) === text) return text;
  const ending = firstOf(marker, width) === marker ? marker : "";
  const longest = truncate(text, width, { marker: ending, atWord: false });
  for (let count = width; count > 0 && count >= width - MAX_STEPS; count--) {
    const kept = firstOf(text, count);
    const fits = kept.length + ending.length <= longest.length;
    if (fits && BREAK.test(text.slice(kept.length))) return kept + ending;
  }
  return longest;
}
