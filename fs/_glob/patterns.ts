// Patterns as chains of segments, matched one name at a time. What remains of them at a folder
// tells a walker whether anything in it can match.

import { isAbsolute, relative, resolve, sep } from "node:path";
import { checkBoolean, refuse } from "../../internal/check.ts";
import { expandBraces } from "./braces.ts";
import { literalSegment, pathSegment, type Segment, toSegment } from "./segment.ts";
import type { MatchesGlobOptions } from "../glob_options.ts";

/** The longest path that Linux takes. */
const MAX_LENGTH = 4096;

/** Groups are matched by recursion, so their nesting must fit on the stack. */
const MAX_GROUPS = 256;

/** A segment, and the rest of its pattern. */
export interface Step {
  readonly segment: Segment;
  readonly next: Step | undefined;
  /** Whether the pattern ends in a slash. */
  readonly wantsFolder: boolean;
}

/** The steps that the next name may take. */
export type Steps = readonly Step[];

/** What remains of all patterns at some folder. */
export interface Patterns {
  readonly include: Steps;
  readonly exclude: Steps;
}

/** Checks and compiles patterns. With `cwd`, absolute ones are made relative to it. */
export function toPatterns(
  action: string,
  patterns: string | readonly string[],
  options: MatchesGlobOptions,
  cwd?: string,
): Patterns {
  const { dot = false, caseSensitive = true, ignore = [] } = options;
  checkBoolean(action, "dot", dot);
  checkBoolean(action, "caseSensitive", caseSensitive);
  const isNegated = (pattern: string): boolean => pattern[0] === "!" && pattern[1] !== "(";
  const all = toList(action, "patterns", patterns);
  const wanted = all.filter((pattern) => !isNegated(pattern));
  const unwanted = toList(action, "ignore", ignore);
  const exception = unwanted.find(isNegated);
  if (exception) refuse(action, "ignore", 'patterns without "!"', exception, "string");
  if (wanted.length === 0 && all.length > 0) wanted.push("**");
  unwanted.push(...all.filter(isNegated).map((pattern) => pattern.slice(1)));

  const compile = (list: string[], compileSegment: (text: string) => Segment): Steps => {
    const steps: Step[] = [];
    const known = new Map<string, Segment>();
    const segmentOf = (text: string): Segment =>
      known.get(text) ?? known.set(text, compileSegment(text)).get(text)!;
    for (const pattern of list.flatMap((each) => expandBraces(action, each))) {
      const first = toChain(action, pattern, segmentOf, caseSensitive, cwd);
      for (const step of first ? [first, ...waysBack(first, cwd)] : []) addStep(steps, step);
    }
    return steps;
  };
  return {
    include: compile(wanted, (text) => toSegment(text, dot, caseSensitive)),
    // In an exclusion, `**` also matches "..", so that it applies above `cwd` too.
    exclude: compile(
      unwanted,
      (text) => text === "**" ? ANYWHERE : toSegment(text, true, caseSensitive),
    ),
  };
}

const ANYWHERE: Segment = { isDeep: true, isAny: true, test: () => true };

function toList(action: string, name: string, patterns: string | readonly string[]): string[] {
  const list: string[] = Array.isArray(patterns) ? [...patterns] : [patterns];
  for (const pattern of list) {
    if (typeof pattern !== "string" || pattern === "" || pattern.length > MAX_LENGTH) {
      const expected = `a pattern of 1 to ${MAX_LENGTH} characters, or an array of them`;
      refuse(action, name, expected, pattern, "string");
    }
    if (pattern.split(/[@?*+!]\(/).length > MAX_GROUPS + 1) {
      refuse(action, name, `a pattern of at most ${MAX_GROUPS} groups`, pattern, "string");
    }
    if (sep === "\\" && /^!?(?:[a-z]:|\\)\\/i.test(pattern)) {
      const expected = 'written with "/", as "\\" is an escape (or pass the folder as "cwd")';
      refuse(action, name, expected, pattern, "string");
    }
  }
  return list;
}

/** Compiles a pattern without braces, and gives its first step. */
function toChain(
  action: string,
  pattern: string,
  segmentOf: (text: string) => Segment,
  caseSensitive: boolean,
  cwd: string | undefined,
): Step | undefined {
  if (pattern === "") return undefined;
  const texts = splitPath(pattern).filter((text, at, all) => text !== "**" || all[at - 1] !== text);
  const segments = texts.map(segmentOf);
  const firstWild = segments.findIndex(({ literal }) => literal === undefined);
  if (firstWild >= 0 && texts.includes("..", firstWild)) {
    refuse(action, "patterns", 'without ".." after a wildcard', pattern, "string");
  }
  let base = segments.splice(0, firstWild < 0 ? Infinity : firstWild).map((each) => each.literal!);
  if (cwd !== undefined && (isAbsolute(pattern) || base.includes(".."))) {
    base = splitPath(relative(cwd, resolve(cwd, `${base.join("/")}/`)).replaceAll(sep, "/"));
  }
  if (base.length + segments.length === 0) base = ["."];
  // No listing has ".", "..", or on Windows another drive.
  const start = base.map((name) =>
    caseSensitive || /^\.\.?$/.test(name) || (cwd !== undefined && isAbsolute(`${name}/`))
      ? pathSegment(name)
      : literalSegment(name, false)
  );
  return chain([...start, ...segments], undefined, pattern.endsWith("/"));
}

function chain(segments: Segment[], last: Step | undefined, wantsFolder: boolean): Step {
  return segments.reduceRight((next, segment) => ({ segment, next, wantsFolder }), last)!;
}

/**
 * A pattern that starts above `cwd` can come down through it, and through the folders between.
 * Gives what remains of the pattern in each of these, as a chain that starts at `cwd`.
 */
function waysBack(first: Step, cwd: string | undefined): Step[] {
  let steps: Steps = [first];
  let height = 0;
  for (; steps[0]?.segment.literal === ".."; height++) steps = advance(steps, "..");
  if (cwd === undefined || height === 0) return [];
  return cwd.split(sep).slice(-height).flatMap((name) => {
    steps = advance(steps, name);
    const climb = Array.from({ length: --height }, () => pathSegment(".."));
    return steps.map((step) => chain(climb, step, first.wantsFolder));
  });
}

/** The names in a path. An absolute one starts with an empty name. */
export function splitPath(path: string): string[] {
  return path.split("/").filter((name, at) =>
    name !== "." && (name !== "" || (at === 0 && !!path))
  );
}

function addStep(steps: Step[], step: Step): void {
  if (step.segment.isDeep && steps.includes(step)) return;
  steps.push(step);
  if (step.segment.isDeep && step.next) steps.push(step.next);
}

function advance(steps: Steps, name: string): Steps {
  const next: Step[] = [];
  for (const step of steps) {
    const following = step.segment.isDeep ? step : step.next;
    if (following && step.segment.test(name)) addStep(next, following);
  }
  return next;
}

/** Whether a pattern ends at this name. */
export function endsAt(steps: Steps, name: string, isFolder: boolean): boolean {
  for (const { segment, next, wantsFolder } of steps) {
    // `a/**` matches the folder `a` too.
    const isLast = next === undefined || (isFolder && next.segment.isDeep && !next.next);
    if (isLast && (isFolder || !wantsFolder) && segment.test(name)) return true;
  }
  return false;
}

/** Whether the entry `name` of a folder matches. */
export function selects({ include, exclude }: Patterns, name: string, isFolder: boolean): boolean {
  return endsAt(include, name, isFolder) && !endsAt(exclude, name, isFolder);
}

/** What remains inside the subfolder `name`, or `undefined` if nothing there can match. */
export function enter(patterns: Patterns, name: string): Patterns | undefined {
  const include = advance(patterns.include, name);
  if (include.length === 0 || endsAt(patterns.exclude, name, true)) return undefined;
  const exclude = advance(patterns.exclude, name);
  const isAllOut = exclude.some((step) => step.segment.isAny && !step.next && !step.wantsFolder);
  return isAllOut ? undefined : { include, exclude };
}
