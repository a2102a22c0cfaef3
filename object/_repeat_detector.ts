/** Past this many objects a walk is taken to repeat itself, so that no input can dodge the marks. */
const MOST_UNTRACKED = 2 ** 23;

/**
 * Notices that a walk is going over the same objects again, as it does in a cycle or in a graph of
 * shared branches. Remembering every object would cost more than the walk itself, so, as in Brent's
 * algorithm, this remembers one, and replaces it at doubling intervals.
 */
export class RepeatDetector {
  #mark: object | undefined;
  #count = 0;
  #nextMark: number;

  /** The first `grace` objects are never reported. */
  constructor(grace: number) {
    this.#nextMark = grace;
  }

  sees(value: object): boolean {
    if (value === this.#mark) return true;
    if (++this.#count < this.#nextMark) return false;
    this.#mark = value;
    this.#nextMark *= 2;
    return this.#count >= MOST_UNTRACKED;
  }
}
