import { firstGraphemes } from "./_graphemes.ts";
import { normalize } from "./_normalize.ts";

/** Splits text into what an edit adds, removes or replaces, with one spelling for each accent. */
export function toCharacters(text: string): string[] {
  return firstGraphemes(normalize(text, "NFC"), Infinity);
}

/**
 * Gives the Levenshtein distance, or `Infinity` if it is above `limit`. It follows the diagonals
 * of the table, as Ukkonen does, so long texts that differ little cost little.
 */
export function distance(a: readonly string[], b: readonly string[], limit: number): number {
  if (a.length > b.length) [a, b] = [b, a];
  const goal = b.length - a.length;
  const bound = Math.min(limit, b.length);
  if (goal > bound) return Infinity;
  // For each shift of `b` against `a`, how much of `a` the edits so far get through.
  const reach = new Int32Array(a.length + b.length + 3).fill(-1);
  const origin = a.length + 1;
  for (let edits = 0; edits <= bound; edits++) {
    const spare = bound - edits;
    const first = Math.max(-edits, goal - spare, -a.length);
    const last = Math.min(edits, goal + spare);
    let inserted = reach[origin + first - 1]!;
    for (let shift = first; shift <= last; shift++) {
      const before = reach[origin + shift]!;
      const end = Math.min(a.length, b.length - shift);
      let at = Math.min(end, Math.max(inserted, before + 1, reach[origin + shift + 1]! + 1));
      while (at < end && a[at] === b[at + shift]) at++;
      reach[origin + shift] = at;
      inserted = before;
    }
    if (reach[origin + goal] === a.length) return edits;
  }
  return Infinity;
}
