// Finds where strings, comments and blank space end. Each function takes an offset and gives one.

/** The character codes that the scanners look for. */
export const QUOTE = 0x22, STAR = 0x2a, COMMA = 0x2c, SLASH = 0x2f, BACKSLASH = 0x5c;
export const OPEN_ARRAY = 0x5b, CLOSE_ARRAY = 0x5d, OPEN_OBJECT = 0x7b, CLOSE_OBJECT = 0x7d;

const REST_OF_LINE = /[^\n\r]*/y;

/** Passes the four characters that JSON counts as white space. */
export function skipSpace(text: string, at: number): number {
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== 0x20 && code !== 0x0a && code !== 0x09 && code !== 0x0d) break;
  }
  return at;
}

/** Passes comments and the white space after them. It stops at a comment that is not closed. */
export function skipComments(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) === SLASH) {
    const kind = text.charCodeAt(at + 1);
    if (kind === SLASH) {
      REST_OF_LINE.lastIndex = at;
      REST_OF_LINE.test(text);
      at = skipSpace(text, REST_OF_LINE.lastIndex);
    } else {
      const close = kind === STAR ? text.indexOf("*/", at + 2) : -1;
      if (close < 0) break;
      at = skipSpace(text, close + 2);
    }
  }
  return at;
}

/** Passes the string that opens at `at`, without checking what is in it. */
export function skipString(text: string, at: number): number {
  while ((at = text.indexOf('"', at + 1)) >= 0) {
    let before = at - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    // An even run of backslashes escapes itself, and not the quote.
    if ((at - before) & 1) return at + 1;
  }
  return text.length;
}
