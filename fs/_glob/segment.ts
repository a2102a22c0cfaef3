import { toMatcher } from "./matcher.ts";
import { exactly, parse, unescape } from "./syntax.ts";

/** The part of a pattern between two slashes. */
export interface Segment {
  /** The name that it spells out, if it has no wildcard. */
  readonly literal?: string;
  /** Whether the name is looked up on the disk as a path is, and not searched for in a listing. */
  readonly isPath?: boolean;
  /** Whether it is `**`, which matches any number of names. */
  readonly isDeep?: boolean;
  /** Whether it matches every name that does not start with a dot. */
  readonly isAny?: boolean;
  test(name: string): boolean;
}

/** The segment for a name of the path with which a pattern starts. */
export function pathSegment(literal: string): Segment {
  return { literal, isPath: true, test: (name) => name === literal };
}

/** The segment for a name with no wildcard. */
export function literalSegment(literal: string, caseSensitive: boolean): Segment {
  if (caseSensitive) return { literal, test: (name) => name === literal };
  return { literal, test: toMatcher([exactly(literal)], true, false) };
}

/** Compiles a segment. Without `dot`, a name's first dot must be spelled out. */
export function toSegment(text: string, dot: boolean, caseSensitive: boolean): Segment {
  if (!/[*?[]|[+@!]\(/.test(text.replace(/\\./gs, "_"))) {
    return literalSegment(unescape(text), caseSensitive);
  }
  const isOpen = (name: string): boolean => name[0] !== "." || (dot && isEntry(name));
  if (text === "**") return { isDeep: true, isAny: true, test: isOpen };
  if (text === "*") return { isAny: true, test: (name) => name !== "" && isOpen(name) };
  const matches = toMatcher(parse(text), dot, caseSensitive);
  return { test: (name) => matches(name) && isEntry(name) };
}

/** Whether a folder's listing can have this name. No wildcard matches any other. */
function isEntry(name: string): boolean {
  return name !== "" && name !== "." && name !== "..";
}
