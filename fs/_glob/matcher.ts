// Matches a name by following every way through a pattern at once, as a set of offsets. Unlike a
// regular expression, this can express `!(a)` exactly, and never takes exponential time.

import type { Chars, Group, Part } from "./syntax.ts";

/** One name that is being matched. */
interface Subject {
  readonly name: string;
  /** Whether it starts with a dot that no wildcard may match. */
  readonly isHidden: boolean;
  /** For each group, the ends of one round of it, by the offset at which the round starts. */
  readonly rounds: Map<Group, number[][]>;
}

/** Takes the offsets at which a part may start, and gives those at which it may end. */
type Advance = (subject: Subject, starts: readonly number[]) => readonly number[];

/** Makes the test for a whole name. Without `dot`, a name's first dot must be spelled out. */
export function toMatcher(
  parts: readonly Part[],
  dot: boolean,
  caseSensitive: boolean,
): (name: string) => boolean {
  const flags = caseSensitive ? "su" : "isu";
  const advance = sequence(parts, flags);
  const simple = toSimpleRegExp(parts, flags);
  const startsWild = parts[0]?.kind === "star";
  return (name) => {
    const isHidden = !dot && name[0] === ".";
    if (isHidden && startsWild) return false;
    if (simple && !isHidden && !name.includes("[")) return simple.test(name);
    return advance({ name, isHidden, rounds: new Map() }, [0]).includes(name.length);
  };
}

/**
 * Most patterns have one star and no group, so a regular expression has little to try again. It
 * takes brackets as sets only.
 */
function toSimpleRegExp(parts: readonly Part[], flags: string): RegExp | undefined {
  const sources = parts.map((part) => {
    if (part.kind === "brackets") return (part.choices[0]![0] as Chars).source;
    return part.kind === "star" ? ".*" : (part as Partial<Chars>).source;
  });
  const stars = parts.filter(({ kind }) => kind === "star").length;
  if (stars > 1 || sources.includes(undefined)) return undefined;
  return new RegExp(`^${sources.join("")}$`, flags);
}

function sequence(parts: readonly Part[], flags: string): Advance {
  const steps = parts.map((part) =>
    part.kind === "star" ? star : part.kind === "chars" ? chars(part, flags) : group(part, flags)
  );
  return (subject, starts) => {
    for (const step of steps) if (starts.length > 0) starts = step(subject, starts);
    return starts;
  };
}

function star({ name, isHidden }: Subject, starts: readonly number[]): number[] {
  let at = Infinity;
  for (const start of starts) if (start > 0 || !isHidden) at = Math.min(at, start);
  const ends: number[] = [];
  for (; at <= name.length; at += name.codePointAt(at)! > 0xffff ? 2 : 1) ends.push(at);
  return ends;
}

function chars({ source, isWild }: Chars, flags: string): Advance {
  const regex = new RegExp(source, `${flags}y`);
  return ({ name, isHidden }, starts) => {
    const ends: number[] = [];
    for (const start of starts) {
      if (start === 0 && isHidden && isWild) continue;
      regex.lastIndex = start;
      if (regex.test(name)) ends.push(regex.lastIndex);
    }
    return ends;
  };
}

function group(part: Group, flags: string): Advance {
  const { kind } = part;
  const choices = part.choices.map((choice) => sequence(choice, flags));
  const round = (subject: Subject, start: number): number[] => {
    const ends = new Set<number>();
    for (const choice of choices) for (const end of choice(subject, [start])) ends.add(end);
    return kind === "!" ? star(subject, [start]).filter((end) => !ends.has(end)) : [...ends];
  };
  return (subject, starts) => {
    const rounds = subject.rounds.get(part) ?? [];
    subject.rounds.set(part, rounds);
    const ends = new Set(kind === "?" || kind === "*" ? starts : []);
    // The loop also visits what is added to the set meanwhile.
    const pending = new Set(starts);
    for (const start of pending) {
      for (const end of rounds[start] ??= round(subject, start)) {
        ends.add(end);
        if (kind === "*" || kind === "+") pending.add(end);
      }
    }
    return [...ends];
  };
}
