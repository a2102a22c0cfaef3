import { defer, type Deferred } from "../../async/defer.ts";
import { startTimer } from "../../internal/timer.ts";
import { randomToken } from "../_jobs/random_token.ts";
import { type Bounds, type Retention, toRetention } from "../_jobs/retention.ts";
import { isFinished, NEVER, STATES } from "../_jobs/states.ts";
import type { JobError, JobKeep, JobOutcome, JobRequest, JobState } from "../job_backend.ts";
import { Heap, type HeapItem } from "./heap.ts";

/** A job in memory. Times are epoch milliseconds. */
export interface Entry extends HeapItem {
  readonly id: string;
  readonly instance: string;
  readonly addedAt: number;
  job: JobRequest;
  /** That of `job`. A comparison is faster when it reads only this object. */
  priority: number;
  state: JobState;
  /** Rises with each change of state in the table. */
  order: number;
  /** How many attempts have been used, the running one included. */
  attempt: number;
  /** Has no value while the job waits for its children. */
  runAt: number | undefined;
  startedAt: number | undefined;
  finishedAt: number | undefined;
  progress?: unknown;
  error?: JobError | undefined;
  outcome?: JobOutcome | undefined;
  /** Set while anyone waits for the outcome. */
  awaited?: Deferred<JobOutcome> | undefined;
  stopTimer?: (() => void) | undefined;
  /** The key of the schedule whose next job this is. */
  schedule?: string | undefined;
  steps?: string[];
  parent?: Entry;
  /** By id. A child stays here when it is no longer kept. */
  children?: Map<string, Entry>;
  unfinishedChildren: number;
}

const DEFAULT_BOUNDS: Bounds = { count: 1000, age: 3_600_000 };

const byOrder = (a: Entry, b: Entry): number => a.order - b.order;
const dueAt = (entry: Entry): number => entry.runAt ?? Infinity;

/** The jobs of a queue in memory, by id and by state. */
export class JobTable {
  readonly #byId = new Map<string, Entry>();
  readonly #byDedupeKey = new Map<string, Entry>();
  readonly #byState: Record<JobState, Heap<Entry>> = {
    delayed: new Heap((a, b) => dueAt(a) - dueAt(b) || byOrder(a, b)),
    waiting: new Heap((a, b) => b.priority - a.priority || byOrder(a, b)),
    running: new Heap(byOrder),
    done: new Heap(byOrder),
    failed: new Heap(byOrder),
    cancelled: new Heap(byOrder),
  };
  readonly #onDue: () => void;
  #token: string | undefined;
  #changes = 0;
  #keep: Retention = toRetention({}, DEFAULT_BOUNDS);

  /** `onDue` is called when a timer has made a delayed job a waiting one. */
  constructor(onDue: () => void) {
    this.#onDue = onDue;
  }

  /** The waiting job to run next. */
  get next(): Entry | undefined {
    return this.#byState.waiting.first;
  }

  keep(limits: JobKeep): void {
    this.#keep = toRetention(limits, DEFAULT_BOUNDS);
  }

  get(id: string, instance?: string): Entry | undefined {
    this.#prune();
    const entry = this.#byId.get(id);
    return instance === undefined || entry?.instance === instance ? entry : undefined;
  }

  /** The job that `add` has to give in place of storing this one. */
  findDuplicate({ id, dedupe }: JobRequest): Entry | undefined {
    return (id === undefined ? undefined : this.get(id)) ??
      (dedupe === undefined ? undefined : this.#byDedupeKey.get(dedupe));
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

  /** Stores a job that has no duplicate. It is due at `runAt`, or else after its delay. */
  add(job: JobRequest, runAt?: number): Entry {
    const [order, now] = [++this.#changes, Date.now()];
    const instance = `${order}-${this.#token ??= randomToken()}`;
    let id = job.id ?? instance;
    while (this.#byId.has(id)) id = `${order}-${randomToken()}`;
    const entry: Entry = {
      id,
      instance,
      addedAt: now,
      job,
      priority: job.priority,
      state: "waiting",
      order,
      attempt: 0,
      runAt: runAt ?? now,
      startedAt: undefined,
      finishedAt: undefined,
      // Every job gets these later, and adding a property then costs an allocation.
      error: undefined,
      outcome: undefined,
      awaited: undefined,
      stopTimer: undefined,
      unfinishedChildren: 0,
      heapIndex: 0,
    };
    this.#byId.set(id, entry);
    if (job.dedupe !== undefined) this.#byDedupeKey.set(job.dedupe, entry);
    this.#byState.waiting.add(entry);
    const delay = runAt === undefined ? job.delay : runAt - now;
    if (delay > 0) this.queue(entry, delay, now);
    return entry;
  }

  addChild(parent: Entry, job: JobRequest): void {
    const child = this.add(job);
    child.parent = parent;
    (parent.children ??= new Map()).set(child.id, child);
    parent.unfinishedChildren++;
  }

  /** Changes what a job that has not started will run. It keeps its place among its equals. */
  amend(entry: Entry, job: JobRequest): void {
    this.#byState[entry.state].delete(entry);
    entry.job = job;
    entry.priority = job.priority;
    this.#byState[entry.state].add(entry);
  }

  /** Makes a job waiting: now, after so many milliseconds, or after its children. */
  queue(entry: Entry, wait: number | "children", now: number = Date.now()): void {
    if (wait === "children" && entry.unfinishedChildren > 0) {
      return this.#move(entry, "delayed", undefined);
    }
    if (wait === "children" || wait <= 0) return this.#move(entry, "waiting", now);
    this.#move(entry, "delayed", Math.min(now + Math.ceil(wait), NEVER));
    entry.stopTimer = startTimer(() => {
      this.#move(entry, "waiting", entry.runAt);
      this.#onDue();
    }, wait);
  }

  start(entry: Entry): void {
    this.#move(entry, "running", entry.runAt);
    this.#freeDedupeKey(entry);
    entry.attempt++;
    entry.startedAt = Date.now();
  }

  finish(entry: Entry, state: JobState, outcome: JobOutcome): void {
    this.#move(entry, state, entry.runAt);
    this.#freeDedupeKey(entry);
    const now = entry.finishedAt = Date.now();
    entry.outcome = outcome;
    entry.error = outcome.ok ? undefined : outcome.error;
    entry.awaited?.resolve(outcome);
    entry.awaited = undefined;
    const { parent } = entry;
    if (parent && --parent.unfinishedChildren === 0 && waitsForChildren(parent)) {
      this.queue(parent, 0, now);
    }
    this.#prune(now);
  }

  /** Gives a failed job all its attempts again. */
  retry(entry: Entry): void {
    entry.attempt = 0;
    entry.outcome =
      entry.error =
      entry.startedAt =
      entry.finishedAt =
        undefined;
    if (entry.parent) entry.parent.unfinishedChildren++;
    this.queue(entry, 0);
  }

  /** Waits for a job to finish. It works for a finished one that is no longer kept. */
  outcomeOf(entry: Entry): Promise<JobOutcome> {
    return entry.outcome ? Promise.resolve(entry.outcome) : (entry.awaited ??= defer()).promise;
  }

  delete(entry: Entry): void {
    entry.stopTimer?.();
    this.#byState[entry.state].delete(entry);
    this.#byId.delete(entry.id);
    // A handle or a parent may hold on to the entry, and needs only its outcome.
    entry.job = { ...entry.job, payload: undefined };
  }

  /** Drops every job, and rejects every wait with `reason`. */
  clear(reason: unknown): void {
    this.#byDedupeKey.clear();
    for (const entry of this.#byId.values()) {
      this.delete(entry);
      entry.awaited?.reject(reason);
    }
  }

  #move(entry: Entry, state: JobState, runAt: number | undefined): void {
    entry.stopTimer?.();
    entry.stopTimer = undefined;
    this.#byState[entry.state].delete(entry);
    entry.state = state;
    entry.order = ++this.#changes;
    entry.runAt = runAt;
    this.#byState[state].add(entry);
  }

  #freeDedupeKey(entry: Entry): void {
    const key = entry.job.dedupe;
    if (key !== undefined && this.#byDedupeKey.get(key) === entry) this.#byDedupeKey.delete(key);
  }

  #prune(now: number = Date.now()): void {
    const { done, failed, cancelled } = this.#byState;
    const isBeyond = (entry: Entry, total: number, { count, age }: Bounds): boolean =>
      total > count || entry.finishedAt! <= now - age;
    while (done.first && isBeyond(done.first, done.size, this.#keep.done)) this.delete(done.first);
    for (;;) {
      const [a, b] = [failed.first, cancelled.first];
      const oldest = a && b ? (a.order < b.order ? a : b) : a ?? b;
      if (!oldest || !isBeyond(oldest, failed.size + cancelled.size, this.#keep.failed)) return;
      this.delete(oldest);
    }
  }
}

/** Whether a job is delayed until its children have finished, and not until a time. */
export function waitsForChildren({ state, runAt }: Entry): boolean {
  return state === "delayed" && runAt === undefined;
}
