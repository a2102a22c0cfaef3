import { abortable } from "../../internal/abortable.ts";
import { RateWindow } from "../../internal/rate_window.ts";
import { startTimer } from "../../internal/timer.ts";
import { nextAttemptIn } from "../_jobs/backoff.ts";
import { nextTurn } from "../_jobs/next_turn.ts";
import { cancelled, copyJson } from "../_jobs/outcome.ts";
import { type RunEnd, type RunJob, RunningJobs } from "../_jobs/running_jobs.ts";
import { isFinished } from "../_jobs/states.ts";
import { loadNextTick } from "../_jobs/ticks.ts";
import type {
  JobConnection,
  JobKeep,
  JobQuery,
  JobRateLimit,
  JobRecord,
  JobRequest,
  JobSchedule,
  JobState,
  JobStatus,
  JobTiming,
  StoredJob,
} from "../job_backend.ts";
import { type Entry, JobTable, waitsForChildren } from "./job_table.ts";
import { recordOf, statusOf, stepStoreOf } from "./records.ts";
import { Schedules } from "./schedules.ts";

/** The default backend. It has nobody to hand its jobs back to. */
export class MemoryConnection implements Omit<Required<JobConnection>, "handBack"> {
  readonly supports = ["id", "timeout", "backoff"] as const;
  readonly features: readonly string[] = ["dedupe", "keep.failed", "meta"];
  #jobs = new JobTable(() => this.#startJobs());
  #schedules = new Schedules(this.#jobs);
  #running = new RunningJobs();
  #runJob: RunJob | undefined;
  #freePlaces = 0;
  #rate: RateWindow | undefined;
  #stopRateTimer: (() => void) | undefined;
  #paused = false;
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

  status(id: string, _?: AbortSignal, instance?: string): Promise<JobStatus | undefined> {
    const entry = this.#jobs.get(id, instance);
    return Promise.resolve(entry && statusOf(entry));
  }

  inspect(id: string): Promise<JobRecord | undefined> {
    const entry = this.#jobs.get(id);
    return Promise.resolve(entry && recordOf(entry));
  }

  cancel(id: string, _?: AbortSignal, instance?: string): Promise<boolean> {
    const first = this.#jobs.get(id, instance);
    if (!first || isFinished(first.state)) return Promise.resolve(false);
    const family = [first];
    const wereRunning: string[] = [];
    for (const entry of family) {
      if (entry.state === "running") wereRunning.push(entry.id);
      this.#schedules.planAfter(entry);
      this.#jobs.finish(entry, "cancelled", cancelled());
      for (const child of entry.children?.values() ?? []) if (!child.outcome) family.push(child);
    }
    // Last, since a handler's abort listener may call the queue.
    for (const running of wereRunning) this.#running.cancel(running);
    return this.#changed();
  }

  retry(id: string, _?: AbortSignal, instance?: string): Promise<boolean> {
    const entry = this.#jobs.get(id, instance);
    if (entry?.state !== "failed") return Promise.resolve(false);
    this.#jobs.retry(entry);
    return this.#changed();
  }

  runNow(id: string, record: string): Promise<boolean> {
    const entry = this.#jobs.get(id);
    if (entry?.state !== "delayed" || waitsForChildren(entry)) return Promise.resolve(false);
    entry.steps?.push(record);
    this.#jobs.queue(entry, 0);
    return this.#changed();
  }

  remove(id: string): Promise<boolean> {
    const entry = this.#jobs.get(id);
    if (!entry || !isFinished(entry.state)) return Promise.resolve(false);
    this.#jobs.delete(entry);
    return Promise.resolve(true);
  }

  search(query: JobQuery): Promise<{ jobs: JobRecord[]; skipped: number }> {
    const { state, name, offset, limit } = query;
    const matches = this.#jobs.list(state).filter(({ job }) => job.name === (name ?? job.name));
    const jobs = matches.slice(offset, offset + limit).map(recordOf);
    return Promise.resolve({ jobs, skipped: Math.min(offset, matches.length) });
  }

  async setPaused(paused: boolean): Promise<void> {
    this.#paused = paused;
    await this.#changed();
  }

  isPaused(): Promise<boolean> {
    return Promise.resolve(this.#paused);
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
    this.#schedules.set(key, timing, job, nextTick);
    this.#startJobs();
  }

  unschedule(key: string): Promise<boolean> {
    return Promise.resolve(this.#schedules.delete(key));
  }

  schedules(): Promise<JobSchedule[]> {
    return Promise.resolve(this.#schedules.list());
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
    await nextTurn();
  }

  close(reason: unknown): void {
    this.#draining = this.#closed = true;
    this.#stopRateTimer?.();
    this.#schedules.clear();
    this.#jobs.clear(reason);
    this.#running.abandon(reason);
  }

  #add(job: JobRequest): StoredJob {
    return this.#toStored(this.#jobs.findDuplicate(job) ?? this.#jobs.add(job));
  }

  #toStored(entry: Entry): StoredJob {
    return {
      id: entry.id,
      name: entry.job.name,
      instance: entry.instance,
      outcome: async (signal) => {
        const outcome = await abortable(this.#jobs.outcomeOf(entry), signal);
        // One holder of a job must not see what another does to its result.
        return outcome.ok ? { ok: true, result: copyJson(outcome.result) } : outcome;
      },
    };
  }

  /** Starts what a change has made ready, and answers that the change was made. */
  #changed(): Promise<true> {
    this.#startJobs();
    return Promise.resolve(true);
  }

  #startJobs(): void {
    if (this.#paused) return;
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
    this.#schedules.planAfter(entry);
    const { id, instance, job, attempt } = entry;
    const end = await this.#running.run(this.#runJob!, {
      id,
      instance,
      name: job.name,
      // A later attempt must not see what the handler does to the payload.
      payload: copyJson(job.payload),
      meta: copyJson(job.meta),
      attempt,
      attempts: job.attempts,
      timeout: job.timeout,
      progress(value) {
        if (entry.state === "running") entry.progress = value;
        return Promise.resolve();
      },
      steps: () => stepStoreOf(this.#jobs, entry, () => this.#startJobs()),
    });
    if (this.#closed) return;
    // A job that runs again at once, again and again, would otherwise starve the event loop.
    if (entry.state === "running" && this.#store(entry, end) === 0) await nextTurn();
    this.#freePlaces++;
    this.#startJobs();
  }

  /** Stores how a run ended, and gives what the job waits for before its next run, if it has one. */
  #store(entry: Entry, end: RunEnd): number | "children" | undefined {
    const wait = end.postponed ?? nextAttemptIn(end, entry.attempt, entry.job);
    if (wait === undefined) this.#jobs.finish(entry, end.ok ? "done" : "failed", end);
    else {
      if (end.postponed !== undefined) entry.attempt--;
      else if (!end.ok) entry.error = end.error;
      this.#jobs.queue(entry, wait);
    }
    return wait;
  }
}
