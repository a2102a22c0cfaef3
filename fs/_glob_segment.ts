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
  const escaped = hasExtglob
    ? text
    : text.replace(REGEX_SYNTAX, (match, syntax) => syntax ? `\\${match}` : match);
  const regex = picomatch.makeRe(escaped, OPTIONS);
  return { test: (name) => isOpen(name) && regex.test(name) };
}
