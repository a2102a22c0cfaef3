/** Node 20 copies the whole input for each segment, so the segmenter is given short windows. */
const WINDOW = 256;

/** Of the characters below this one, only CR and LF join each other. */
const FIRST_JOINER = 0x300;

let segmenter: Intl.Segmenter | undefined;

/** Gives the first `limit` graphemes of `text`, reading little further than they reach. */
export function firstGraphemes(text: string, limit: number): string[] {
  const graphemes: string[] = [];
  let start = 0;
  while (start < text.length && graphemes.length < limit) {
    if (standsAlone(text, start)) {
      graphemes.push(text[start++]!);
      continue;
    }
    for (const grapheme of segmentFrom(text, start)) {
      graphemes.push(grapheme);
      start += grapheme.length;
      if (graphemes.length === limit) break;
    }
  }
  return graphemes;
}

/** Spares most Latin text the segmenter. */
function standsAlone(text: string, index: number): boolean {
  const code = text.charCodeAt(index);
  return code < FIRST_JOINER && code !== 0x0d &&
    (index + 1 === text.length || text.charCodeAt(index + 1) < FIRST_JOINER);
}

/** Yields at least one whole grapheme from the boundary `start` on. */
function* segmentFrom(text: string, start: number): Generator<string> {
  segmenter ??= new Intl.Segmenter("en");
  for (let size = WINDOW;; size *= 2) {
    // Half a surrogate pair would look like the start of a new grapheme.
    const end = start + size + (text.codePointAt(start + size - 1)! > 0xffff ? 1 : 0);
    let next = start;
    for (const { segment } of segmenter.segment(text.slice(start, end))) {
      // What touches the end of the window may go on beyond it.
      if (next + segment.length === end && end < text.length) break;
      yield segment;
      next += segment.length;
      // A window that grew to hold one huge grapheme is too costly for those after it.
      if (size > WINDOW) return;
    }
    if (next > start) return;
  }
}
