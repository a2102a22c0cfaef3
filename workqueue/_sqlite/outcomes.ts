import { defer, type Deferred } from "../../async/defer.ts";
import { abortable } from "../../internal/abortable.ts";
import { startTimer } from "../../internal/timer.ts";
import { GET_RESULT, goneError } from "../_jobs/handle.ts";
import type { JobOutcome } from "../job_backend.ts";
import { DONE, idOf, type JobRef, type Scope } from "./schema.ts";
import { POLL_INTERVAL, type Store } from "./store.ts";

interface Waiter extends Deferred<JobOutcome> {
  job: JobRef;
  /** How many calls share this wait. */
  calls: number;
}

const LOOK_UP = `SELECT CASE WHEN state >= ${DONE} THEN outcome END AS outcome FROM jobs
  WHERE row = ? AND token = ?`;

/** Learns how jobs ended: at once from this queue's worker, and by looking for all others. */
export class OutcomeWatcher {
  readonly #store: Store;
  /** By token. */
  readonly #waiters = new Map<string, Waiter>();
  #seenVersion: number | undefined;
  #stopTimer: (() => void) | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Waits for a job to end. */
  async wait(job: JobRef, signal: AbortSignal | undefined): Promise<JobOutcome> {
    const waiter = this.#waiters.get(job.token) ?? this.#watch(job);
    waiter.calls++;
    try {
      return await abortable(waiter.promise, signal);
    } finally {
      if (--waiter.calls === 0 && this.#waiters.get(job.token) === waiter) this.#take(job);
    }
  }

  /** Passes on an outcome that has been stored. */
  settle(job: JobRef, outcome: JobOutcome): void {
    this.#take(job)?.resolve(outcome);
  }

  /** Looks up every job that is awaited, if the file has changed. */
  async sweep(): Promise<void> {
    if (this.#waiters.size === 0) return;
    await this.#store.read(GET_RESULT, (scope) => {
      const version = this.#store.version(scope);
      if (version === this.#seenVersion) return;
      for (const { job } of this.#waiters.values()) this.#lookUp(scope, job);
      this.#seenVersion = version;
    }).catch((error) => this.rejectAll(error));
  }

  rejectAll(reason: unknown): void {
    for (const { job } of this.#waiters.values()) this.#take(job)?.reject(reason);
  }

  #watch(job: JobRef): Waiter {
    const { promise, resolve, reject } = defer<JobOutcome>();
    const waiter = { promise, resolve, reject, job, calls: 0 };
    this.#waiters.set(job.token, waiter);
    this.#planSweep(POLL_INTERVAL);
    this.#store.read(GET_RESULT, (scope) => this.#lookUp(scope, job))
      .catch((error) => this.#take(job)?.reject(error));
    return waiter;
  }

  #lookUp({ sql }: Scope, job: JobRef): void {
    const found = sql<{ outcome: string | null }>(LOOK_UP).get(job.row, job.token);
    if (!found) this.#take(job)?.reject(goneError(GET_RESULT, idOf(job)));
    else if (found.outcome !== null) this.settle(job, JSON.parse(found.outcome));
  }

  #planSweep(delay: number): void {
    if (this.#waiters.size === 0) return;
    this.#stopTimer ??= startTimer(async () => {
      const start = performance.now();
      await this.sweep();
      this.#stopTimer?.();
      this.#stopTimer = undefined;
      // With very many waits, the looking still takes only a tenth of the time.
      this.#planSweep(Math.min(Math.max(POLL_INTERVAL, 10 * (performance.now() - start)), 2000));
    }, delay);
  }

  #take({ token }: JobRef): Waiter | undefined {
    const waiter = this.#waiters.get(token);
    this.#waiters.delete(token);
    if (this.#waiters.size === 0) {
      this.#stopTimer?.();
      this.#stopTimer = undefined;
    }
    return waiter;
  }
}
