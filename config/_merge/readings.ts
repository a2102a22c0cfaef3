import type { ValidationIssue } from "../../errors/validation_error.ts";

/** Enough for every combination of eight doubtful values within one member of a union. */
const MAX_ROUNDS = 256;

interface Doubt {
  path: readonly string[];
  count: number;
  chosen: number;
}

/**
 * How text is read where there are several ways: `123` may be a number or a string, and only the
 * schema knows which one its union wants. The likeliest way is tried first.
 */
export class Readings {
  readonly #doubts = new Map<string, Doubt>();
  #rounds = 1;

  /** Which of `count` answers to a question about the value at `path` is tried in this round. */
  choose(question: string, path: readonly string[], count: number): number {
    if (count < 2) return 0;
    const id = JSON.stringify([question, path]);
    const chosen = Math.min(this.#doubts.get(id)?.chosen ?? 0, count - 1);
    this.#doubts.set(id, { path, count, chosen });
    return chosen;
  }

  /** Moves on to other readings of what the schema refused. False if there are none left. */
  advance(issues: readonly ValidationIssue[]): boolean {
    const free = new Set(this.#doubts.values());
    let hasMoved = false;
    for (const { path } of issues) {
      const doubts = [...free].filter((doubt) =>
        path.every((key, i) => i >= doubt.path.length || String(key) === doubt.path[i])
      ).sort((a, b) => b.path.length - a.path.length);
      for (const doubt of doubts) free.delete(doubt);
      // They turn like the wheels of an odometer, the innermost first.
      const turning = doubts.findIndex(({ chosen, count }) => chosen + 1 < count);
      if (turning < 0) continue;
      for (const doubt of doubts.slice(0, turning)) doubt.chosen = 0;
      doubts[turning]!.chosen++;
      hasMoved = true;
    }
    return hasMoved && this.#rounds++ < MAX_ROUNDS;
  }
}
