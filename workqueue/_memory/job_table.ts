import { defer, type Deferred } from "../../async/defer.ts";
import { startTimer } from "../../internal/timer.ts";
import { randomToken } from "../_jobs/random_token.ts";
import { isFinished, STATES } from "../_jobs/states.ts";
import type { JobKeep, JobOutcome, JobRequest, JobState, JobStatus } from "../job_backend.ts";
import { Heap, type HeapItem } from "./heap.ts";

/** A job in memory. */
export interface Entry extends HeapItem {
  readonly id: string;
  job: JobRequest;
  state: JobState;
  /** Rises with each change of state in the table. */
  order: number;
  /** In epoch milliseconds: when a delayed job is due, or a finished one finished. */
  time: number;
  attempt: number;
  progress?: unknown;
  error?: JobStatus["error"];
  outcome?: JobOutcome | undefined;
  /** Set while anyone waits for the outcome. */
  awaited?: Deferred<JobOutcome> | undefined;
  stopTimer?: (() => void) | undefined;
  /** The key of the schedule whose next job this is. */
  schedule?: string | undefined;
}

const byOrder = (a: Entry, b: Entry): number => a.order - b.order;

/** The jobs of a queue in memory, by id and by state. */
export class JobTable {
  readonly #byId = new Map<string, Entry>();
  readonly #byState: Record<JobState, Heap<Entry>> = {
    delayed: new Heap((a, b) => a.time - b.time || byOrder(a, b)),
    waiting: new Heap((a, b) => b.job.priority - a.job.priority || byOrder(a, b)),
    running: new Heap(byOrder),
    done: new Heap(byOrder),
    failed: new Heap(byOrder),
    cancelled: new Heap(byOrder),
  };
  readonly #onDue: () => void;
  #idPrefix: string | undefined;
  #changes = 0;
  #keep = { count: 1000, age: 3_600_000 };

  /** `onDue` is called when a delayed job has become a waiting one. */
  constructor(onDue: () => void) {
    this.#onDue = onDue;
  }

  /** The waiting job to run next. */
  get next(): Entry | undefined {
    return this.#byState.waiting.first;
  }

  keep({ count = this.#keep.count, age = this.#keep.age }: JobKeep): void {
    this.#keep = { count, age };
  }

  get(id: string): Entry | undefined {
    this.#prune();
    return this.#byId.get(id);
  }

  list(state: JobState): Entry[] {
    this.#prune();
    const entries = this.#byState[state].toArray();
    return isFinished(state) ? entries.reverse() : entries;
  }

  counts(): Record<JobState, number> {
    this.#prune();
    const counts = STATES.map((state) => [state, this.#byState[state].size]);
    return Object.fromEntries(counts);
  }

  /** Stores a job whose id, if it has one, is free. */
  add(job: JobRequest, delay: number): Entry {
    const order = ++this.#changes;
    let id = job.id ?? `${order}-${this.#idPrefix ??= randomToken()}`;
    while (this.#byId.has(id)) id = `${order}-${randomToken()}`;
    const entry: Entry = { id, job, state: "waiting", order, time: 0, attempt: 0, heapIndex: 0 };
    this.#byId.set(id, entry);
    this.#byState.waiting.add(entry);
    if (delay > 0) this.queue(entry, delay);
    return entry;
  }

  /** Makes a job waiting, now or after `delay`. */
  queue(entry: Entry, delay: number): void {
    if (delay <= 0) return this.#move(entry, "waiting");
    this.#move(entry, "delayed", Date.now() + delay);
    entry.stopTimer = startTimer(() => {
      this.#move(entry, "waiting");
      this.#onDue();
    }, delay);
  }

  start(entry: Entry): void {
    this.#move(entry, "running");
    entry.attempt++;
  }

  finish(entry: Entry, state: JobState, outcome: JobOutcome): void {
    this.#move(entry, state, Date.now());
    entry.outcome = outcome;
    entry.error = outcome.ok ? undefined : outcome.error;
    // Only a failed job can run again.
    if (state !== "failed") entry.job = { ...entry.job, payload: undefined };
    entry.awaited?.resolve(outcome);
    entry.awaited = undefined;
    this.#prune();
  }

  /** Waits for a job to finish. It works for a finished one that is no longer kept. */
  outcomeOf(entry: Entry): Promise<JobOutcome> {
    return entry.outcome ? Promise.resolve(entry.outcome) : (entry.awaited ??= defer()).promise;
  }

  delete(entry: Entry): void {
    entry.stopTimer?.();
    this.#byState[entry.state].delete(entry);
    this.#byId.delete(entry.id);
  }

  /** Drops every job, and rejects every wait with `reason`. */
  clear(reason: unknown): void {
    for (const entry of this.#byId.values()) {
      this.delete(entry);
      entry.awaited?.reject(reason);
    }
  }

  #move(entry: Entry, state: JobState, time = 0): void {
    entry.stopTimer?.();
    entry.stopTimer = undefined;
    this.#byState[entry.state].delete(entry);
    entry.state = state;
    entry.order = ++this.#changes;
    entry.time = time;
    this.#byState[state].add(entry);
  }

  #prune(): void {
    const { done, failed, cancelled } = this.#byState;
    const { count, age } = this.#keep;
    const tooOld = Date.now() - age;
    while (done.first && (done.size > count || done.first.time <= tooOld)) this.delete(done.first);
    for (;;) {
      const [a, b] = [failed.first, cancelled.first];
      const oldest = a && b ? (a.order < b.order ? a : b) : a ?? b;
      if (!oldest || (failed.size + cancelled.size <= count && oldest.time > tooOld)) return;
      this.delete(oldest);
    }
  }
}
