import { sleep } from "../../async/sleep.ts";
import { cancelled } from "../_jobs/outcome.ts";
import type { RunJob } from "../_jobs/running_jobs.ts";
import { loadNextTick, type NextTick } from "../_jobs/ticks.ts";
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
import { add, counts, find, finish, list, retry, statusOf } from "./jobs.ts";
import { OutcomeWatcher } from "./outcomes.ts";
import { setRate } from "./rate.ts";
import { dropFinished, type Retention } from "./retention.ts";
import { listSchedules, planNextTick, removeSchedule, setSchedule } from "./schedules.ts";
import { CANCELLED, DONE, idOf, type JobRef, type Scope } from "./schema.ts";
import { type SqliteJobSettings, Store } from "./store.ts";
import { Worker } from "./worker.ts";

const RETENTION: Retention = { count: 100_000, age: 3_600_000 };

/** Jobs that were added in one go, and so share a transaction and its wait for the disk. */
interface Batch {
  jobs: JobRequest[];
  /** Starts to store them, if nothing has yet. */
  store(): Promise<StoredJob[]>;
}

/** One queue's producer and worker on a SQLite file. */
export class SqliteConnection implements JobConnection {
  readonly supports = ["id", "timeout", "backoff"] as const;
  readonly #settings: SqliteJobSettings;
  readonly #store: Store;
  readonly #outcomes: OutcomeWatcher;
  #retention: Retention | undefined;
  #batch: Batch | undefined;
  #worker: Worker | undefined;
  #draining = false;

  constructor(settings: SqliteJobSettings) {
    this.#settings = settings;
    this.#store = new Store(settings);
    this.#outcomes = new OutcomeWatcher(this.#store);
  }

  async add(job: JobRequest, signal?: AbortSignal): Promise<StoredJob> {
    if (signal) return (await this.#add("add a job", [job], signal))[0]!;
    const batch = this.#batch ??= this.#newBatch();
    const index = batch.jobs.push(job) - 1;
    await Promise.resolve();
    return (await batch.store())[index]!;
  }

  addMany(jobs: readonly JobRequest[], signal?: AbortSignal): Promise<StoredJob[]> {
    return this.#add("add jobs", jobs, signal);
  }

  async get(id: string, signal?: AbortSignal): Promise<StoredJob | undefined> {
    const job = await this.#read("get a job", (scope) => find(scope, id), signal);
    return job && this.#toStored(job);
  }

  status(id: string, signal?: AbortSignal): Promise<JobStatus | undefined> {
    return this.#read("get a job's status", (scope) => {
      const job = find(scope, id);
      return job && statusOf(scope, job);
    }, signal);
  }

  async cancel(
    id: string,
    signal?: AbortSignal,
    _?: string,
    nextTick?: NextTick,
  ): Promise<boolean> {
    const job = await this.#write("cancel a job", (scope) => {
      const job = find(scope, id);
      if (!job || job.state >= DONE) return undefined;
      if (job.schedule !== null) {
        if (!nextTick) return "needs ticks";
        planNextTick(scope, job.schedule, nextTick);
      }
      finish(scope, job.row, CANCELLED, cancelled());
      // By the default bounds, a producer would drop what the workers were told to keep.
      if (this.#retention) dropFinished(scope, this.#retention);
      return job;
    }, signal);
    if (job === "needs ticks") return await this.cancel(id, signal, _, await loadNextTick());
    if (!job) return false;
    this.#outcomes.settle(job, cancelled());
    this.#worker?.release(id, "cancelled");
    return true;
  }

  retry(id: string, signal?: AbortSignal): Promise<boolean> {
    return this.#write("retry a job", (scope) => retry(scope, id), signal);
  }

  async list(state: JobState, limit: number, signal?: AbortSignal): Promise<StoredJob[]> {
    const jobs = await this.#read("list jobs", (scope) => list(scope, state, limit), signal);
    return jobs.map((job) => this.#toStored(job));
  }

  counts(signal?: AbortSignal): Promise<Record<JobState, number>> {
    return this.#read("count jobs", counts, signal);
  }

  keep({ count = RETENTION.count, age = RETENTION.age }: JobKeep): void {
    this.#retention = { count, age };
  }

  limitRate(limit: JobRateLimit, signal?: AbortSignal): Promise<void> {
    return this.#write("start a worker", (scope) => setRate(scope, limit), signal);
  }

  async schedule(
    key: string,
    timing: JobTiming,
    job: JobRequest,
    signal?: AbortSignal,
  ): Promise<void> {
    const nextTick = await loadNextTick();
    const set = (scope: Scope) => setSchedule(scope, JSON.stringify(key), timing, job, nextTick);
    await this.#write("schedule a job", set, signal);
  }

  unschedule(key: string, signal?: AbortSignal): Promise<boolean> {
    const remove = (scope: Scope) => removeSchedule(scope, JSON.stringify(key));
    return this.#write("end a schedule", remove, signal);
  }

  schedules(signal?: AbortSignal): Promise<JobSchedule[]> {
    return this.#read("list schedules", listSchedules, signal);
  }

  async work(runJob: RunJob, concurrency: number, signal?: AbortSignal): Promise<void> {
    // A write, so that a file which takes none is reported to the caller.
    await this.#write("start a worker", () => {}, signal);
    if (this.#draining) return;
    this.#worker = new Worker({
      store: this.#store,
      outcomes: this.#outcomes,
      runJob,
      concurrency,
      stallTimeout: this.#settings.stallTimeout,
      retention: this.#retention ?? RETENTION,
    });
  }

  async drain(): Promise<void> {
    this.#draining = true;
    await this.#worker?.drain();
    await this.#outcomes.sweep();
    // The outcomes are still on their way to the jobs' owners.
    await sleep(0);
  }

  close(reason: unknown): void {
    this.#draining = true;
    this.#store.close(reason);
    this.#outcomes.rejectAll(reason);
    this.#worker?.close(reason);
  }

  #newBatch(): Batch {
    const jobs: JobRequest[] = [];
    let stored: Promise<StoredJob[]> | undefined;
    const store = (): Promise<StoredJob[]> => {
      if (stored) return stored;
      this.#batch = undefined;
      return stored = this.#add("add a job", jobs, undefined);
    };
    return { jobs, store };
  }

  async #add(
    action: string,
    jobs: readonly JobRequest[],
    signal: AbortSignal | undefined,
  ): Promise<StoredJob[]> {
    const added = await this.#write(action, (scope) => jobs.map((job) => add(scope, job)), signal);
    return added.map((job) => this.#toStored(job));
  }

  #read<T>(action: string, task: (scope: Scope) => T, signal?: AbortSignal): Promise<T> {
    // Calls take effect in their order.
    this.#batch?.store();
    return this.#store.read(action, task, signal);
  }

  async #write<T>(action: string, task: (scope: Scope) => T, signal?: AbortSignal): Promise<T> {
    this.#batch?.store();
    const result = await this.#store.write(action, task, { signal, flush: this.#settings.fsync });
    this.#worker?.wake();
    return result;
  }

  #toStored({ row, token, chosen_id, name }: JobRef): StoredJob {
    const job = { row, token, chosen_id, name };
    return {
      id: idOf(job),
      name: JSON.parse(name),
      outcome: (signal) => this.#outcomes.wait(job, signal),
    };
  }
}
