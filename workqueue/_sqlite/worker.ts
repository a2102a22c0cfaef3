import { setImmediate } from "node:timers/promises";
import { defer, type Deferred } from "../../async/defer.ts";
import { startTimer } from "../../internal/timer.ts";
import { type RunJob, RunningJobs } from "../_jobs/running_jobs.ts";
import { loadNextTick, type NextTick } from "../_jobs/ticks.ts";
import type { JobOutcome } from "../job_backend.ts";
import {
  type Lease,
  lookAhead,
  type Outlook,
  recoverStalled,
  renew,
  type Standing,
  standingOf,
  storeOutcome,
  storeProgress,
  takeJobs,
} from "./leases.ts";
import type { OutcomeWatcher } from "./outcomes.ts";
import { deleteGone, dropFinished, type Retention } from "./retention.ts";
import { decode, idOf, type Scope } from "./schema.ts";
import { POLL_INTERVAL, type Store } from "./store.ts";

/** What a {@linkcode Worker} needs. */
export interface WorkerParts {
  store: Store;
  outcomes: OutcomeWatcher;
  runJob: RunJob;
  concurrency: number;
  stallTimeout: number;
  retention: Retention;
}

const ACTION = "run jobs";

/** Milliseconds of quick jobs, one after another, before the event loop gets a turn. */
const LONGEST_STRETCH = 5;

const PAUSE_AFTER_ERROR = 1000;

/**
 * Runs a queue's jobs. All its writing is done in rounds, each one transaction that stores what has
 * ended and takes what comes next. Between rounds it only reads.
 */
export class Worker {
  readonly #parts: WorkerParts;
  readonly #running = new RunningJobs();
  /** By id, the jobs whose handlers have not been told to stop. */
  readonly #held = new Map<string, Lease>();
  #busyPlaces = 0;
  /** The outcomes, and the latest progress as JSON, that are not yet stored. */
  readonly #ended: { job: Lease; outcome: JobOutcome }[] = [];
  readonly #progress = new Map<Lease, string>();
  #progressStored: Deferred<void> | undefined;
  #nextTick: NextTick | undefined;
  #rounds: Promise<void> | undefined;
  #roundWanted = false;
  #choresWanted = true;
  #renewedAt = Date.now();
  #yieldedAt = 0;
  #pausedUntil = 0;
  #seen: (Outlook & { version: number }) | undefined;
  #stopTimer: (() => void) | undefined;
  #draining = false;
  #stopped = false;

  constructor(parts: WorkerParts) {
    this.#parts = parts;
    this.wake();
    this.#planPoll(POLL_INTERVAL);
  }

  /** Says that there may be a job to take. */
  wake(): void {
    if (this.#freePlaces > 0) this.#askForRound();
  }

  /** Tells a job's handler, if it runs here, that the job is no longer this worker's. */
  release(id: string, standing: Standing): void {
    if (standing === "held" || !this.#held.delete(id)) return;
    if (standing === "cancelled") this.#running.cancel(id);
    else this.#running.stall(id);
  }

  /** Takes no more jobs, and stores the outcomes. One that cannot be stored runs again later. */
  async drain(): Promise<void> {
    this.#draining = true;
    // A round that is under way may still start jobs.
    await this.#rounds;
    await this.#running.ended();
    await setImmediate();
    this.#pausedUntil = 0;
    if (this.#hasNews) this.#askForRound();
    await this.#rounds;
    this.#stop();
  }

  close(reason: unknown): void {
    this.#stop();
    this.#running.abandon(reason);
  }

  get #freePlaces(): number {
    return this.#draining ? 0 : this.#parts.concurrency - this.#busyPlaces;
  }

  get #hasNews(): boolean {
    return this.#ended.length > 0 || this.#progress.size > 0;
  }

  get #isPaused(): boolean {
    return this.#stopped || performance.now() < this.#pausedUntil;
  }

  #stop(): void {
    this.#draining = this.#stopped = true;
    this.#stopTimer?.();
    this.#progressStored?.resolve();
  }

  #planPoll(delay: number): void {
    if (this.#stopped) return;
    this.#stopTimer = startTimer(async () => {
      const wait = await this.#poll().catch((error) => {
        this.#parts.store.report(error);
        return PAUSE_AFTER_ERROR;
      });
      this.#planPoll(wait);
    }, delay);
  }

  /** Asks for a round if one is needed, and gives the time until the next look. */
  async #poll(): Promise<number> {
    const { start, chores } = await this.#parts.store.read(ACTION, (scope) => this.#look(scope));
    const now = Date.now();
    const startsIn = this.#freePlaces > 0 ? start - now : Infinity;
    this.#choresWanted ||= chores <= now;
    if (startsIn <= 0 || this.#choresWanted || this.#hasNews || this.#mustRenew(now)) {
      this.#askForRound();
    }
    return startsIn > 0 ? Math.min(startsIn, POLL_INTERVAL) : POLL_INTERVAL / 10;
  }

  /** Costs next to nothing while the file stays the same, as it does for an idle worker. */
  #look(scope: Scope): Outlook {
    const version = this.#parts.store.version(scope);
    if (this.#seen?.version === version) return this.#seen;
    for (const [id, job] of this.#held) this.release(id, standingOf(scope, job));
    this.#seen = { ...lookAhead(scope, this.#parts.retention), version };
    return this.#seen;
  }

  #mustRenew(now: number): boolean {
    const elapsed = Math.abs(now - this.#renewedAt);
    return this.#held.size > 0 && elapsed >= this.#parts.stallTimeout / 4;
  }

  #askForRound(): void {
    this.#roundWanted = true;
    this.#rounds ??= this.#makeRounds();
  }

  async #makeRounds(): Promise<void> {
    do {
      // Either wait lets the jobs that end together share a round.
      if (performance.now() - this.#yieldedAt < LONGEST_STRETCH) await Promise.resolve();
      else {
        await setImmediate();
        this.#yieldedAt = performance.now();
      }
      if (this.#isPaused) break;
      this.#roundWanted = false;
      const stored = this.#progressStored;
      this.#progressStored = undefined;
      try {
        await this.#makeRound();
      } catch (error) {
        this.#parts.store.report(error);
        this.#pausedUntil = performance.now() + PAUSE_AFTER_ERROR;
      }
      stored?.resolve();
    } while (this.#roundWanted);
    this.#rounds = undefined;
  }

  async #makeRound(): Promise<void> {
    const { store, outcomes, stallTimeout, retention } = this.#parts;
    const done = await store.write(ACTION, (scope) => {
      const { now } = scope;
      const expiry = Math.min(now + stallTimeout, Number.MAX_SAFE_INTEGER);
      const progress = [...this.#progress];
      for (const [job, text] of progress) storeProgress(scope, job, text);
      const ended = this.#ended.length;
      const finished = this.#ended.filter(({ job, outcome }) => storeOutcome(scope, job, outcome));
      const renews = this.#held.size === 0 || this.#mustRenew(now);
      if (renews) { for (const job of this.#held.values()) renew(scope, job, expiry); }
      const chores = this.#choresWanted;
      if (chores) {
        recoverStalled(scope);
        deleteGone(scope);
      }
      if (chores || finished.length > 0) {
        dropFinished(scope, chores ? retention : { count: retention.count, age: Infinity });
      }
      const { taken, needsTicks } = takeJobs(scope, this.#freePlaces, expiry, this.#nextTick);
      return { now, progress, ended, finished, renews, chores, taken, needsTicks };
    });
    if (this.#stopped) return;
    this.#ended.splice(0, done.ended);
    for (const [job, text] of done.progress) {
      if (this.#progress.get(job) === text) this.#progress.delete(job);
    }
    if (done.renews) this.#renewedAt = done.now;
    if (done.chores) this.#choresWanted = false;
    for (const { job, outcome } of done.finished) outcomes.settle(job, outcome);
    // Only `close` makes this reject, and the job's lease then runs out.
    for (const job of done.taken) this.#attempt(job).catch(() => {});
    if (!done.needsTicks) return;
    this.#nextTick = await loadNextTick();
    this.#roundWanted = true;
  }

  async #attempt(job: Lease): Promise<void> {
    const id = idOf(job);
    // No poll has yet seen that an earlier run under this id has lost its job.
    this.release(id, this.#held.get(id)?.token === job.token ? "stalled" : "cancelled");
    this.#held.set(id, job);
    this.#busyPlaces++;
    const outcome = await this.#running.run(this.#parts.runJob, {
      id,
      name: JSON.parse(job.name),
      payload: decode(job.payload),
      attempt: job.attempt,
      timeout: job.options.timeout,
      progress: (value) => this.#reportProgress(job, JSON.stringify(value)),
    });
    if (this.#held.get(id) === job) this.#held.delete(id);
    this.#busyPlaces--;
    this.#ended.push({ job, outcome });
    this.#askForRound();
  }

  #reportProgress(job: Lease, progress: string): Promise<void> {
    this.#progress.set(job, progress);
    // A file that takes no writes must not hold up the handler.
    if (this.#isPaused) return Promise.resolve();
    this.#askForRound();
    return (this.#progressStored ??= defer()).promise;
  }
}
