import { defer, type Deferred } from "../../async/defer.ts";
import { abortable } from "../../internal/abortable.ts";
import { startTimer } from "../../internal/timer.ts";
import { isClockBehind } from "../_jobs/next_run.ts";
import { nextTurn } from "../_jobs/next_turn.ts";
import type { Retention } from "../_jobs/retention.ts";
import { lostJobError, type RunJob, RunningJobs } from "../_jobs/running_jobs.ts";
import { loadNextTick, type NextTick } from "../_jobs/ticks.ts";
import type { JobStepStore } from "../job_backend.ts";
import { rewindStarts } from "./gate.ts";
import {
  handBack,
  type Lease,
  lookAhead,
  type Outlook,
  recoverStalled,
  renew,
  type Standing,
  standingOf,
  takeJobs,
} from "./leases.ts";
import { News } from "./news.ts";
import type { OutcomeWatcher } from "./outcomes.ts";
import { deleteGone, dropFinished } from "./retention.ts";
import { rewindTicks } from "./schedules.ts";
import { decode, idOf, type Scope } from "./schema.ts";
import { stepStoreOf } from "./step_store.ts";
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

const REST_AFTER_ERROR = 1000;

/** Milliseconds for which a worker that has to stop at once waits for a locked file. */
const HAND_BACK_TIMEOUT = 1000;

/**
 * Runs a queue's jobs. All its writing is done in rounds, each one transaction that stores what has
 * ended and takes what comes next. Between rounds it only reads.
 */
export class Worker {
  readonly #parts: WorkerParts;
  readonly #running = new RunningJobs();
  /** By id, the jobs whose handlers have not been told to stop. */
  readonly #held = new Map<string, Lease>();
  /** The jobs that were taken just as the worker stopped. */
  readonly #unstarted: Lease[] = [];
  #busyPlaces = 0;
  #runsAlone = false;
  readonly #news = new News();
  #progressStored: Deferred<void> | undefined;
  #nextTick: NextTick | undefined;
  #rounds: Promise<void> | undefined;
  #roundWanted = false;
  #choresWanted = true;
  #renewedAt = Date.now();
  #polledAt = Date.now();
  #yieldedAt = 0;
  #restsUntil = 0;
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
    await nextTurn();
    this.#restsUntil = 0;
    if (!this.#news.isEmpty) this.#askForRound();
    await this.#rounds;
    this.#stop();
  }

  /** Aborts the running jobs, and makes them waiting again. */
  async handBack(reason: unknown): Promise<void> {
    const { store, outcomes } = this.#parts;
    const held = [...this.#held.values()];
    this.close(reason);
    const signal = AbortSignal.timeout(HAND_BACK_TIMEOUT);
    try {
      await abortable(this.#rounds ?? Promise.resolve(), signal);
      const { finished } = await store.write("hand jobs back", (scope) => {
        const news = this.#news.store(scope);
        for (const job of [...held, ...this.#unstarted]) handBack(scope, job);
        return news;
      }, { signal });
      for (const { job, end } of finished) outcomes.settle(job, end);
    } catch (error) {
      // The jobs run again once their leases have run out.
      store.report(error);
    }
  }

  close(reason: unknown): void {
    this.#stop();
    this.#running.abandon(reason);
  }

  get #freePlaces(): number {
    return this.#draining || this.#runsAlone ? 0 : this.#parts.concurrency - this.#busyPlaces;
  }

  get #isResting(): boolean {
    return this.#stopped || performance.now() < this.#restsUntil;
  }

  #stop(): void {
    this.#draining = this.#stopped = true;
    this.#stopTimer?.();
    this.#progressStored?.resolve();
    this.#news.dropSteps();
  }

  #planPoll(delay: number): void {
    if (this.#stopped) return;
    this.#stopTimer = startTimer(async () => {
      const wait = await this.#poll().catch((error) => {
        this.#parts.store.report(error);
        return REST_AFTER_ERROR;
      });
      this.#planPoll(wait);
    }, delay);
  }

  /** Asks for a round if one is needed, and gives the time until the next look. */
  async #poll(): Promise<number> {
    const outlook = await this.#parts.store.read(ACTION, (scope) => this.#look(scope));
    const now = Date.now();
    const hasRoom = this.#freePlaces > 0 && !(outlook.runsAlone && this.#busyPlaces > 0);
    const startsIn = hasRoom ? outlook.start - now : Infinity;
    this.#choresWanted ||= outlook.chores <= now || isClockBehind(this.#polledAt, now);
    this.#polledAt = now;
    if (startsIn <= 0 || this.#choresWanted || !this.#news.isEmpty || this.#mustRenew(now)) {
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
        await nextTurn();
        this.#yieldedAt = performance.now();
      }
      if (this.#isResting) break;
      this.#roundWanted = false;
      const stored = this.#progressStored;
      this.#progressStored = undefined;
      try {
        await this.#makeRound();
      } catch (error) {
        this.#parts.store.report(error);
        this.#restsUntil = performance.now() + REST_AFTER_ERROR;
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
      const news = this.#news.store(scope);
      const renews = this.#held.size === 0 || this.#mustRenew(now);
      if (renews) { for (const job of this.#held.values()) renew(scope, job, expiry); }
      const chores = this.#choresWanted;
      if (chores) {
        recoverStalled(scope);
        deleteGone(scope);
        rewindStarts(scope);
        rewindTicks(scope);
      }
      if (chores || news.finished.length > 0) dropFinished(scope, retention, chores);
      const [most, isIdle] = [this.#freePlaces, this.#busyPlaces === 0];
      const { taken, needsTicks } = takeJobs(scope, {
        most,
        isIdle,
        expiry,
        nextTick: this.#nextTick,
      });
      return { now, news, renews, chores, taken, needsTicks };
    });
    done.news.commit();
    // `handBack` is waiting for this round, and returns the jobs that will not start.
    if (this.#stopped) return void this.#unstarted.push(...done.taken);
    if (done.renews) this.#renewedAt = done.now;
    if (done.chores) this.#choresWanted = false;
    for (const { job, end } of done.news.finished) outcomes.settle(job, end);
    // Only `close` makes this reject.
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
    this.#runsAlone = job.runsAlone;
    const end = await this.#running.run(this.#parts.runJob, {
      id,
      instance: job.token,
      name: JSON.parse(job.name),
      payload: decode(job.payload),
      attempt: job.attempt,
      attempts: job.options.attempts,
      timeout: job.options.timeout,
      meta: job.options.meta,
      steps: () => this.#stepsOf(job),
      progress: (value) => this.#reportProgress(job, JSON.stringify(value)),
    });
    if (this.#held.get(id) === job) this.#held.delete(id);
    this.#busyPlaces--;
    this.#runsAlone = false;
    this.#news.addEnd(job, end);
    this.#askForRound();
  }

  #stepsOf(job: Lease): JobStepStore {
    return stepStoreOf(
      job,
      (task) => this.#parts.store.read("read a job's steps", task),
      (task) => {
        if (this.#stopped) return Promise.reject(lostJobError());
        this.#askForRound();
        return this.#news.addStep(job, task);
      },
    );
  }

  #reportProgress(job: Lease, progress: string): Promise<void> {
    this.#news.addProgress(job, progress);
    // A file that takes no writes must not hold up the handler.
    if (this.#isResting) return Promise.resolve();
    this.#askForRound();
    return (this.#progressStored ??= defer()).promise;
  }
}
