// Parses the part of a pattern between two slashes, as Bash does with `extglob`.

import { escapeRegExp } from "../../string/escape_reg_exp.ts";

/** One piece of a pattern. */
export type Part = Chars | Group | { readonly kind: "star" };

/** A fixed number of characters. */
export interface Chars {
  readonly kind: "chars";
  /** A regular expression, for the flags `su`. */
  readonly source: string;
  /** Whether the first character is a wildcard, which does not match the dot of a hidden name. */
  readonly isWild: boolean;
}

/** Alternatives, as in `@(a|b)`. Brackets have two: their set of characters, and their own text. */
export interface Group {
  readonly kind: "@" | "?" | "*" | "+" | "!" | "brackets";
  readonly choices: readonly (readonly Part[])[];
}

/** An escape, brackets, the start of a group, or any other character. */
const TOKEN =
  /\\.|\[(?:[!^]|(?![!^]))(?:\]|(?!\]))(?:\[:\w+:\]|\\.|(?!\[:\w+:\])[^\]\\])*\]|[@?*+!]\(|./gsu;

/** Within brackets: a named class, or a character with the end of its range, if it has one. */
const MEMBER = /\[:(\w+):\]|\\?(.)(?:-\\?(.))?/gsu;

const CLASSES: Readonly<Record<string, string>> = {
  alnum: "\\p{Alphabetic}\\p{Nd}",
  alpha: "\\p{Alphabetic}",
  ascii: "\\0-\\x7f",
  blank: "\\t\\p{Zs}",
  cntrl: "\\p{Cc}",
  digit: "0-9",
  graph: "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}",
  lower: "\\p{Lowercase}",
  print: "\\P{Cc}",
  punct: "\\p{P}\\p{S}",
  space: "\\s",
  upper: "\\p{Uppercase}",
  word: "\\p{Alphabetic}\\p{Nd}_",
  xdigit: "0-9A-Fa-f",
};

/** Parses the pattern of one name. What is not closed, or has no meaning, stands for itself. */
export function parse(text: string): Part[] {
  const tokens = text.match(TOKEN) ?? [];
  const closers = pairParentheses(tokens);
  /** Parses the tokens of a range. Within a group, `|` starts the next choice. */
  const choicesIn = (start: number, end: number, isGroup: boolean): Part[][] => {
    const choices: Part[][] = [[]];
    for (let at = start, plainUntil = 0; at < end; at++) {
      const [token, closer, parts] = [tokens[at]!, closers.get(at), choices.at(-1)!];
      if (token === "|" && isGroup && at > plainUntil) choices.push([]);
      else if (closer !== undefined && token !== "(") {
        parts.push({ kind: token[0] as Group["kind"], choices: choicesIn(at + 1, closer, true) });
        at = closer;
      } else {
        plainUntil = Math.max(plainUntil, closer ?? 0);
        for (const piece of isOpener(token) ? token : [token]) append(parts, toPart(piece));
      }
    }
    return choices;
  };
  return choicesIn(0, tokens.length, false)[0]!;
}

/** Removes the backslash of each escape. */
export function unescape(text: string): string {
  return text.replace(/\\(.)/gs, "$1");
}

/** The part that matches exactly this text. */
export function exactly(text: string): Chars {
  return { kind: "chars", source: escapeRegExp(text), isWild: false };
}

function isOpener(token: string): boolean {
  return token.endsWith("(") && token[0] !== "\\";
}

/** Maps the index of each opening parenthesis to that of its partner. */
function pairParentheses(tokens: readonly string[]): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  for (const [at, token] of tokens.entries()) {
    if (isOpener(token)) open.push(at);
    else if (token === ")" && open.length > 0) closers.set(open.pop()!, at);
  }
  return closers;
}

/** Adds a part, and joins it to the one before if both are of one kind. */
function append(parts: Part[], part: Part): void {
  const last = parts.at(-1);
  if (last?.kind === "chars" && part.kind === "chars") {
    parts[parts.length - 1] = { ...last, source: last.source + part.source };
  } else if (last?.kind !== "star" || part.kind !== "star") parts.push(part);
}

function toPart(token: string): Part {
  if (token === "*") return { kind: "star" };
  if (token === "?") return { kind: "chars", source: ".", isWild: true };
  if (token[0] !== "[" || token === "[") return exactly(unescape(token));
  // "[.]" is a common way to escape a dot.
  const set: Chars = { kind: "chars", source: toSet(token), isWild: token !== "[.]" };
  return { kind: "brackets", choices: [[set], [exactly(unescape(token))]] };
}

function toSet(brackets: string): string {
  const isNegated = /^\[[!^]/.test(brackets);
  const members = brackets.slice(isNegated ? 2 : 1, -1).replace(
    MEMBER,
    (_, name: string | undefined, first: string, last: string = first) => {
      if (name) return Object.hasOwn(CLASSES, name) ? CLASSES[name]! : "";
      const [from, to] = [first.codePointAt(0)!, last.codePointAt(0)!];
      return from > to ? "" : `\\u{${from.toString(16)}}-\\u{${to.toString(16)}}`;
    },
  );
  return `[${isNegated ? "^" : ""}${members}]`;
}
