// The grammar of RFC 9110, sections 5.6.2 and 8.3.1.

const TOKEN = /[\w!#$%&'*+.^`|~-]*/y;

/** The longest token that starts at `index`, which may be empty. */
export function tokenAt(text: string, index: number): string {
  TOKEN.lastIndex = index;
  return TOKEN.exec(text)?.[0] ?? "";
}

/** Whether text can stand in a header without quotes. */
export function isToken(text: string): boolean {
  return text !== "" && tokenAt(text, 0) === text;
}
