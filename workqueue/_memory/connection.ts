import { sleep } from "../../async/sleep.ts";
import { abortable } from "../../internal/abortable.ts";
import { RateWindow } from "../../internal/rate_window.ts";
import { startTimer } from "../../internal/timer.ts";
import { retryDelayAfter } from "../_jobs/backoff.ts";
import { cancelled } from "../_jobs/outcome.ts";
import { type RunJob, RunningJobs } from "../_jobs/running_jobs.ts";
import { isFinished, toStatus } from "../_jobs/states.ts";
import { isSameTiming, loadNextTick, type NextTick } from "../_jobs/ticks.ts";
import type {
  JobConnection,
  JobKeep,
  JobRateLimit,
  JobRequest,
  JobSchedule,
  JobState,
  JobStatus,
  JobTiming,
  StoredJob,
} from "../job_backend.ts";
import { type Entry, JobTable } from "./job_table.ts";

interface Schedule {
  timing: JobTiming;
  nextTick: NextTick;
  next: number;
  /** Its job that has not started. */
  entry: Entry;
}

/** The default backend. */
export class MemoryConnection implements JobConnection {
  readonly supports = ["id", "timeout", "backoff"] as const;
  #jobs = new JobTable(() => this.#startJobs());
  #schedules = new Map<string, Schedule>();
  #running = new RunningJobs();
  #runJob: RunJob | undefined;
  #freePlaces = 0;
  #rate: RateWindow | undefined;
  #stopRateTimer: (() => void) | undefined;
  #draining = false;
  #closed = false;

  add(job: JobRequest): Promise<StoredJob> {
    const stored = this.#add(job);
    this.#startJobs();
    return Promise.resolve(stored);
  }

  addMany(jobs: readonly JobRequest[]): Promise<StoredJob[]> {
    const stored = jobs.map((job) => this.#add(job));
    this.#startJobs();
    return Promise.resolve(stored);
  }

  get(id: string): Promise<StoredJob | undefined> {
    const entry = this.#jobs.get(id);
    return Promise.resolve(entry && this.#toStored(entry));
  }

  status(id: string): Promise<JobStatus | undefined> {
    const entry = this.#jobs.get(id);
    return Promise.resolve(entry && structuredClone(toStatus(entry)));
  }

  cancel(id: string): Promise<boolean> {
    const entry = this.#jobs.get(id);
    if (!entry || isFinished(entry.state)) return Promise.resolve(false);
    const wasRunning = entry.state === "running";
    this.#planNextTick(entry);
    this.#jobs.finish(entry, "cancelled", cancelled());
    if (wasRunning) this.#running.cancel(id);
    return Promise.resolve(true);
  }

  retry(id: string): Promise<boolean> {
    const entry = this.#jobs.get(id);
    if (entry?.state !== "failed") return Promise.resolve(false);
    entry.attempt = 0;
    entry.outcome = entry.error = undefined;
    this.#jobs.queue(entry, 0);
    this.#startJobs();
    return Promise.resolve(true);
  }

  list(state: JobState, limit: number): Promise<StoredJob[]> {
    const entries = this.#jobs.list(state).slice(0, limit);
    return Promise.resolve(entries.map((entry) => this.#toStored(entry)));
  }

  counts(): Promise<Record<JobState, number>> {
    return Promise.resolve(this.#jobs.counts());
  }

  keep(limits: JobKeep): void {
    this.#jobs.keep(limits);
  }

  limitRate({ count, interval }: JobRateLimit): Promise<void> {
    this.#rate = count === Infinity ? undefined : new RateWindow(count, interval);
    return Promise.resolve();
  }

  async schedule(key: string, timing: JobTiming, job: JobRequest): Promise<void> {
    const nextTick = await loadNextTick();
    if (this.#closed) return;
    const old = this.#schedules.get(key);
    const next = old && isSameTiming(old.timing, timing) ? old.next : nextTick(timing, Date.now());
    this.#unschedule(key);
    this.#schedules.set(key, { timing, nextTick, next, entry: this.#addTick(key, job, next) });
    this.#startJobs();
  }

  unschedule(key: string): Promise<boolean> {
    return Promise.resolve(this.#unschedule(key));
  }

  schedules(): Promise<JobSchedule[]> {
    return Promise.resolve(Array.from(
      this.#schedules,
      ([key, { timing, entry, next }]) => ({ key, name: entry.job.name, ...timing, next }),
    ));
  }

  work(runJob: RunJob, concurrency: number): Promise<void> {
    this.#runJob = runJob;
    this.#freePlaces = concurrency;
    this.#startJobs();
    return Promise.resolve();
  }

  async drain(): Promise<void> {
    this.#draining = true;
    this.#stopRateTimer?.();
    await this.#running.ended();
    // The outcomes are still on their way to the jobs' owners.
    await sleep(0);
  }

  close(reason: unknown): void {
    this.#draining = this.#closed = true;
    this.#stopRateTimer?.();
    this.#schedules.clear();
    this.#jobs.clear(reason);
    this.#running.abandon(reason);
  }

  #add(job: JobRequest): StoredJob {
    const existing = job.id === undefined ? undefined : this.#jobs.get(job.id);
    return this.#toStored(existing ?? this.#jobs.add(job, job.delay));
  }

  #toStored(entry: Entry): StoredJob {
    return {
      id: entry.id,
      name: entry.job.name,
      outcome: async (signal) => {
        const outcome = await abortable(this.#jobs.outcomeOf(entry), signal);
        // One holder of a job must not see what another does to its result.
        return outcome.ok ? { ok: true, result: copy(outcome.result) } : outcome;
      },
    };
  }

  #addTick(key: string, job: JobRequest, time: number): Entry {
    const entry = this.#jobs.add(job, time - Date.now());
    entry.schedule = key;
    return entry;
  }

  /** Where `entry` is a schedule's next job, makes another that. */
  #planNextTick(entry: Entry): void {
    const key = entry.schedule;
    if (key === undefined) return;
    entry.schedule = undefined;
    const schedule = this.#schedules.get(key)!;
    const { timing, nextTick, next } = schedule;
    schedule.next = nextTick(timing, Math.max(Date.now(), next), next);
    schedule.entry = this.#addTick(key, entry.job, schedule.next);
  }

  #unschedule(key: string): boolean {
    const entry = this.#schedules.get(key)?.entry;
    if (!entry) return false;
    this.#jobs.delete(entry);
    entry.outcome = cancelled();
    entry.awaited?.resolve(entry.outcome);
    return this.#schedules.delete(key);
  }

  #startJobs(): void {
    while (this.#freePlaces > 0 && !this.#draining && this.#jobs.next && this.#takeTurn()) {
      // Only `close` makes this reject, and it tells the job's owner itself.
      this.#attempt(this.#jobs.next).catch(() => {});
    }
  }

  /** Counts a start against the rate limit, or else comes back when one is allowed. */
  #takeTurn(): boolean {
    if (!this.#rate) return true;
    const now = performance.now();
    const wait = this.#rate.wait(now);
    this.#stopRateTimer?.();
    if (wait > 0) this.#stopRateTimer = startTimer(() => this.#startJobs(), wait);
    else this.#rate.record(now);
    return wait <= 0;
  }

  async #attempt(entry: Entry): Promise<void> {
    this.#freePlaces--;
    this.#jobs.start(entry);
    this.#planNextTick(entry);
    const { id, job, attempt } = entry;
    const outcome = await this.#running.run(this.#runJob!, {
      id,
      name: job.name,
      // A later attempt must not see what the handler does to the payload.
      payload: copy(job.payload),
      attempt,
      timeout: job.timeout,
      progress(value) {
        if (entry.state === "running") entry.progress = value;
        return Promise.resolve();
      },
    });
    if (this.#closed) return;
    if (entry.state === "running") {
      if (outcome.ok || outcome.final || attempt >= job.attempts) {
        this.#jobs.finish(entry, outcome.ok ? "done" : "failed", outcome);
      } else {
        entry.error = outcome.error;
        this.#jobs.queue(entry, retryDelayAfter(attempt, job));
        // A handler that fails at once, again and again, would otherwise starve the event loop.
        await sleep(0);
      }
    }
    this.#freePlaces++;
    this.#startJobs();
  }
}

/** Copies what is known to be JSON, in less time than `structuredClone` takes. */
function copy(value: unknown): unknown {
  return typeof value === "object" ? JSON.parse(JSON.stringify(value)) : value;
}
