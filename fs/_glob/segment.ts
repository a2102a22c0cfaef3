import picomatch from "picomatch";

/** The part of a pattern between two slashes. */
export interface Segment {
  /** The one name that it matches, if it has no wildcard. */
  readonly literal?: string;
  /** Whether it is `**`, which matches any number of names. */
  readonly isDeep?: boolean;
  /** Whether it matches every name that does not start with a dot. */
  readonly isAny?: boolean;
  test(name: string): boolean;
}

const EXTGLOB = /[?*+@!]\(/;
/** What picomatch would take for part of a regular expression, outside brackets and escapes. */
const REGEX_SYNTAX = /\\.|\[[^\]]*\]|([()|+])/gs;
/** The same in a segment with a group such as `@(a|b)`, which needs the others. */
const BARE_PLUS = /\\.|\[[^\]]*\]|(\+(?!\())/gs;
/** What picomatch makes of `*`. */
const STAR = "[^/]*?";
const OPTIONS = {
  dot: true,
  flags: "s",
  keepQuotes: true,
  nobrace: true,
  nonegate: true,
  posix: true,
  windows: false,
} as const;

/** The segment for exactly this name. */
export function literalSegment(literal: string): Segment {
  return { literal, test: (name) => name === literal };
}

/** Compiles a segment. Without `dot`, a name's first dot must be spelled out. */
export function toSegment(text: string, dot: boolean): Segment {
  const bare = text.replace(/\\./gs, "_");
  const hasExtglob = EXTGLOB.test(bare);
  if (!hasExtglob && !/[*?[]/.test(bare)) return literalSegment(text.replace(/\\(.)/gs, "$1"));
  const takesDot = dot || /^(?:\\?\.|\[\.\]|[?*+@]\((?:[^)]*\|)?\\?\.)/.test(text);
  const isOpen = (name: string): boolean => name[0] !== "." || (takesDot && name !== "..");
  if (text === "**") return { isDeep: true, isAny: true, test: isOpen };
  if (text === "*") return { isAny: true, test: (name) => name !== "" && isOpen(name) };
  const escaped = text.replace(
    hasExtglob ? BARE_PLUS : REGEX_SYNTAX,
    (match, syntax) => syntax ? `\\${match}` : match,
  );
  const compiled = picomatch.makeRe(escaped, OPTIONS);
  const regex = hasExtglob ? compiled : withoutBacktracking(compiled);
  return { test: (name) => isOpen(name) && regex.test(name) };
}

/**
 * What lies between two stars may as well match at its first chance, and a lookahead holds it there.
 * Otherwise `*-*-*-*.log` takes time to the fourth power of the length of a name.
 */
function withoutBacktracking(regex: RegExp): RegExp {
  const [first, ...inner] = regex.source.split(STAR);
  const last = inner.pop();
  if (inner.length === 0) return regex;
  const held = inner.map((part, at) => `(?=(?<s${at}>${STAR}${part}))\\k<s${at}>`);
  return new RegExp(first + held.join("") + STAR + last, regex.flags);
}
