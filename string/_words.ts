const INNER_APOSTROPHES = /['’](?<=[\p{L}\p{M}].)(?=\p{L})/gu;
const INNER_APOSTROPHE = /(?<=[\p{L}\p{M}])['’](?=\p{L})/uy;

// The end of a plural acronym (`IDs`), unless it reads as a word of its own (`URL|Is|Valid`).
const PLURAL = /(?<=[A-Z]{2})s(?![\p{Ll}\p{M}])(?!(?<=[AI]s)\p{Lu})/gu;

// The version of an acronym (`IPv6`), which would otherwise take its last capital (`I|Pv6`).
const VERSION = /(?<=[A-Z]{2})v(?=\d)/g;

const MAY_HAVE_SUFFIX = /[A-Z]{2}[sv]/;

const CAPITAL = 1;
const SMALL = 2;
const CASELESS = 3;
/** A digit or a modifier letter, which goes with the letters before it. */
const NEUTRAL = 4;
const MARK = 5;
const APOSTROPHE = 6;
const SEPARATOR = 7;

/** In the order of the kinds above. */
const PATTERNS = [
  /[\p{Lu}\p{Lt}]/u,
  /\p{Ll}/u,
  /\p{Lo}/u,
  /[\p{N}\p{Lm}]/u,
  /\p{M}/u,
  /['’]/,
  /./s,
];

/** The kinds of the 16-bit characters met so far, which spares each a test of every pattern. */
let kinds: Uint8Array | undefined;

function kindOf(code: number): number {
  return code > 0xffff
    ? classify(code)
    : (kinds ??= new Uint8Array(0x10000))[code] ||= classify(code);
}

function classify(code: number): number {
  const character = String.fromCodePoint(code);
  return PATTERNS.findIndex((pattern) => pattern.test(character)) + 1;
}

/**
 * Splits a name or a phrase into its words, as they are written. A word ends at a separator, and
 * before a capital that follows a small or caseless letter (`base64|URL`) or that a small letter
 * follows (`HTTP|Server`).
 */
export function splitWords(text: string): string[] {
  let shape = text;
  let hasAcronym = false;
  const words: string[] = [];
  let start = -1;
  let lastLetter = 0;
  for (let at = 0, next = 0; at < shape.length; at = next) {
    const code = shape.codePointAt(at)!;
    next += code > 0xffff ? 2 : 1;
    const kind = kindOf(code);
    if (kind === SEPARATOR || (kind === APOSTROPHE && !isInnerApostrophe(shape, at))) {
      if (start >= 0) words.push(text.slice(start, at));
      start = -1;
      lastLetter = 0;
      continue;
    }
    if (kind === CAPITAL && lastLetter === CAPITAL && !hasAcronym) {
      hasAcronym = true;
      shape = withSuffixesAsCapitals(text);
    }
    if (start < 0) {
      // A combining mark belongs to what it follows, so one after an emoji goes with the emoji.
      if (kind < MARK) start = at;
    } else if (kind === CAPITAL && lastLetter !== APOSTROPHE) {
      if (lastLetter === SMALL || lastLetter === CASELESS || isSmallNext(shape, next)) {
        words.push(text.slice(start, at));
        start = at;
      }
    }
    if (kind !== NEUTRAL && kind !== MARK) lastLetter = kind;
    // Most of any text is runs of small letters, in which nothing can happen.
    if (kind === SMALL) next = skipAsciiSmall(shape, next);
  }
  if (start >= 0) words.push(text.slice(start));
  return words;
}

/** Writes each acronym's suffix as a capital, so that it stays with the acronym. */
function withSuffixesAsCapitals(text: string): string {
  return MAY_HAVE_SUFFIX.test(text) ? text.replace(PLURAL, "S").replace(VERSION, "V") : text;
}

function skipAsciiSmall(text: string, at: number): number {
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 0x61 || code > 0x7a) break;
  }
  return at;
}

function isInnerApostrophe(text: string, at: number): boolean {
  INNER_APOSTROPHE.lastIndex = at;
  return INNER_APOSTROPHE.test(text);
}

/** Whether the first character from `at` on that is no mark is a small letter. */
function isSmallNext(text: string, at: number): boolean {
  while (at < text.length) {
    const code = text.codePointAt(at)!;
    const kind = kindOf(code);
    if (kind !== MARK) return kind === SMALL;
    at += code > 0xffff ? 2 : 1;
  }
  return false;
}

/** Closes up `don't` and `it’s`, since a name can hold no apostrophe. */
export function withoutApostrophes(text: string): string {
  return text.includes("'") || text.includes("’") ? text.replace(INNER_APOSTROPHES, "") : text;
}

/** Splits a name or a phrase into the words of a name, in lower case. */
export function lowerCaseWords(text: string): string[] {
  return splitWords(withoutApostrophes(text)).map((word) => word.toLowerCase());
}
