import { onAbort } from "../../internal/on_abort.ts";
import type { SignalPool } from "../../internal/signal_pool.ts";

/** The unfinished jobs that were added with one signal. */
export interface Group<T> {
  readonly signal: AbortSignal;
  readonly jobs: Set<T>;
  readonly unwatch: () => void;
  /** The signals that stand in for `signal`, once a job needs one. */
  signals: SignalPool | undefined;
}

/** Jobs by their signal, which is watched only while it has any. */
export class AbortGroups<T> {
  readonly #groups = new Map<AbortSignal, Group<T>>();
  readonly #onAbort: (group: Group<T>) => void;

  constructor(onAbort: (group: Group<T>) => void) {
    this.#onAbort = onAbort;
  }

  /** The group of `signal`, to which the caller must add a job. */
  for(signal: AbortSignal): Group<T> {
    const known = this.#groups.get(signal);
    if (known) return known;
    const unwatch = onAbort(signal, () => this.#onAbort(group));
    const group: Group<T> = { signal, jobs: new Set(), unwatch, signals: undefined };
    this.#groups.set(signal, group);
    return group;
  }

  leave(group: Group<T>, job: T): void {
    if (!group.jobs.delete(job) || group.jobs.size > 0) return;
    group.unwatch();
    this.#groups.delete(group.signal);
  }
}
