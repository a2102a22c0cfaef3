import { startTimer } from "../../internal/timer.ts";
import type { Link } from "./link.ts";
import type { Keep, Store } from "./store.ts";

/** BullMQ keeps about 10,000 events, and so no more outcomes than this. */
const OUTCOMES_IN_EVENTS = 2500;

/** What is left of the events must be enough for a listener that is a little behind. */
const TRIM_AFTER = { outcomes: 10, length: 2_000_000 };

const LONGEST_PRUNE_DELAY = 5000;

/** Removes what BullMQ would keep beyond the bounds, as this connection finishes jobs. */
export class Retention {
  #link: Link;
  #keep: Keep;
  /** Where the events stood at the last trim, and what has been stored since. */
  #mark: string | undefined;
  #outcomes = 0;
  #length = 0;
  #cancelPrune: (() => void) | undefined;
  #working: Promise<unknown> = Promise.resolve();

  constructor(link: Link, keep: Keep) {
    this.#link = link;
    this.#keep = keep;
  }

  /** Takes note that a job has finished. `outcome` is what was stored for it. */
  finished(store: Store, state: keyof Keep, outcome: unknown): void {
    const { count, age } = this.#keep[state];
    if (store.prune) {
      // Pruning reads every kept job, so the more there may be, the rarer it is.
      const delay = Math.min(count / 20, age, LONGEST_PRUNE_DELAY);
      this.#cancelPrune ??= startTimer(() => this.#prune(), delay, true);
    }
    // Each event that tells of an end holds a copy of the outcome.
    if (count >= OUTCOMES_IN_EVENTS) return;
    this.#length += JSON.stringify(outcome)?.length ?? 0;
    const enough = Math.max(count, TRIM_AFTER.outcomes);
    if (++this.#outcomes < enough || this.#length < TRIM_AFTER.length) return;
    this.#outcomes = this.#length = 0;
    this.#enqueue(async (store) => void (this.#mark = await store.trimEvents(this.#mark)));
  }

  /** Does now what was put off. */
  async flush(): Promise<void> {
    if (this.#cancelPrune) this.#prune();
    await this.#working;
  }

  /** Drops what was put off. */
  close(): void {
    this.#cancelPrune?.();
  }

  #prune(): void {
    this.#cancelPrune?.();
    // Until this has begun, it covers the jobs that finish, and no other is planned.
    this.#working = this.#working.then(() => this.#cancelPrune = undefined);
    this.#enqueue((store) => store.prune!());
  }

  #enqueue(task: (store: Store) => Promise<void>): void {
    this.#working = this.#working.then(() => this.#link.attempt("remove finished jobs", task));
  }
}
