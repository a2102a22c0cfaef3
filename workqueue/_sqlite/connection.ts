import { nextTurn } from "../_jobs/next_turn.ts";
import { cancelled } from "../_jobs/outcome.ts";
import { type Bounds, type Retention, toRetention } from "../_jobs/retention.ts";
import type { RunJob } from "../_jobs/running_jobs.ts";
import { loadNextTick, type NextTick } from "../_jobs/ticks.ts";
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
import { cancelFamily } from "./cancel.ts";
import { isPaused, setPaused, setRate } from "./gate.ts";
import { add, remove, retry, runNow } from "./jobs.ts";
import { OutcomeWatcher } from "./outcomes.ts";
import { find, inspect, list, search, status } from "./queries.ts";
import { dropFinished } from "./retention.ts";
import { listSchedules, planNextTick, removeSchedule, setSchedule } from "./schedules.ts";
import { DONE, idOf, type JobRef, type Scope } from "./schema.ts";
import { type SqliteJobSettings, Store } from "./store.ts";
import { counts } from "./totals.ts";
import { Worker } from "./worker.ts";

const DEFAULT_BOUNDS: Bounds = { count: 100_000, age: 3_600_000 };

type Task<T> = (scope: Scope) => T;

/** Writes that were asked for in one go, and so share a transaction and its wait for the disk. */
interface Batch {
  action: string;
  tasks: Task<unknown>[];
  /** Starts the transaction, if nothing has yet. */
  store(): Promise<unknown[]>;
}

/** One queue's producer and worker on a SQLite file. */
export class SqliteConnection implements Required<JobConnection> {
  readonly supports = ["id", "timeout", "backoff"] as const;
  readonly features: readonly string[] = ["dedupe", "keep.failed", "meta"];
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
    return this.#toStored(await this.#writeShared("add a job", (scope) => add(scope, job), signal));
  }

  async addMany(jobs: readonly JobRequest[], signal?: AbortSignal): Promise<StoredJob[]> {
    const addAll = (scope: Scope): JobRef[] => jobs.map((job) => add(scope, job));
    return (await this.#write("add jobs", addAll, signal)).map((job) => this.#toStored(job));
  }

  async get(id: string, signal?: AbortSignal): Promise<StoredJob | undefined> {
    const job = await this.#read("get a job", (scope) => find(scope, id), signal);
    return job && this.#toStored(job);
  }

  status(id: string, signal?: AbortSignal, instance?: string): Promise<JobStatus | undefined> {
    return this.#read("get a job's status", (scope) => status(scope, id, instance), signal);
  }

  inspect(id: string, signal?: AbortSignal): Promise<JobRecord | undefined> {
    return this.#snapshot("inspect a job", (scope) => inspect(scope, id), signal);
  }

  async cancel(
    id: string,
    signal?: AbortSignal,
    instance?: string,
    nextTick?: NextTick,
  ): Promise<boolean> {
    const family = await this.#write("cancel a job", (scope) => {
      const job = find(scope, id, instance);
      if (!job || job.state >= DONE) return [];
      if (job.schedule !== null) {
        if (!nextTick) return "needs ticks";
        planNextTick(scope, job.schedule, nextTick);
      }
      const family = cancelFamily(scope, job);
      // By the default bounds, a producer would drop what the workers were told to keep.
      if (this.#retention) dropFinished(scope, this.#retention, true);
      return family;
    }, signal);
    if (family === "needs ticks") return this.cancel(id, signal, instance, await loadNextTick());
    for (const job of family) {
      this.#outcomes.settle(job, cancelled());
      this.#worker?.release(idOf(job), "cancelled");
    }
    return family.length > 0;
  }

  retry(id: string, signal?: AbortSignal, instance?: string): Promise<boolean> {
    return this.#writeShared("retry a job", (scope) => retry(scope, id, instance), signal);
  }

  runNow(id: string, record: string, signal?: AbortSignal): Promise<boolean> {
    return this.#write("run a job now", (scope) => runNow(scope, id, record), signal);
  }

  remove(id: string, signal?: AbortSignal): Promise<boolean> {
    return this.#writeShared("remove a job", (scope) => remove(scope, id), signal);
  }

  async list(state: JobState, limit: number, signal?: AbortSignal): Promise<StoredJob[]> {
    const query = { state, limit, name: undefined, offset: 0 };
    const jobs = await this.#read("list jobs", (scope) => list(scope, query), signal);
    return jobs.map((job) => this.#toStored(job));
  }

  search(query: JobQuery, signal?: AbortSignal): Promise<{ jobs: JobRecord[]; skipped: number }> {
    return this.#snapshot("search jobs", (scope) => search(scope, query), signal);
  }

  setPaused(paused: boolean, signal?: AbortSignal): Promise<void> {
    const action = `${paused ? "pause" : "resume"} a queue`;
    return this.#write(action, (scope) => setPaused(scope, paused), signal);
  }

  isPaused(signal?: AbortSignal): Promise<boolean> {
    return this.#read("get a queue's stats", isPaused, signal);
  }

  counts(signal?: AbortSignal): Promise<Record<JobState, number>> {
    return this.#read("count jobs", counts, signal);
  }

  keep(limits: JobKeep): void {
    this.#retention = toRetention(limits, DEFAULT_BOUNDS);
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
      retention: this.#retention ?? toRetention({}, DEFAULT_BOUNDS),
    });
  }

  async drain(): Promise<void> {
    this.#draining = true;
    await this.#worker?.drain();
    await this.#outcomes.sweep();
    // The outcomes are still on their way to the jobs' owners.
    await nextTurn();
  }

  async handBack(reason: unknown): Promise<void> {
    this.#draining = true;
    await this.#worker?.handBack(reason);
  }

  close(reason: unknown): void {
    this.#draining = true;
    this.#store.close(reason);
    this.#outcomes.rejectAll(reason);
    this.#worker?.close(reason);
  }

  /** Writes together with the like calls that are made before the next microtask. */
  async #writeShared<T>(action: string, task: Task<T>, signal?: AbortSignal): Promise<T> {
    if (signal) return await this.#write(action, task, signal);
    if (this.#batch?.action !== action) this.#batch?.store();
    const batch = this.#batch ??= this.#newBatch(action);
    const index = batch.tasks.push(task) - 1;
    await Promise.resolve();
    return (await batch.store())[index] as T;
  }

  #newBatch(action: string): Batch {
    const tasks: Task<unknown>[] = [];
    let stored: Promise<unknown[]> | undefined;
    const store = (): Promise<unknown[]> => {
      if (stored) return stored;
      this.#batch = undefined;
      return stored = this.#write(action, (scope) => tasks.map((task) => task(scope)));
    };
    return { action, tasks, store };
  }

  /** Reads in one transaction, so that several statements see the same jobs. */
  #snapshot<T>(action: string, task: Task<T>, signal?: AbortSignal): Promise<T> {
    return this.#read(action, (scope) => {
      scope.sql("BEGIN").run();
      try {
        return task(scope);
      } finally {
        scope.sql("COMMIT").run();
      }
    }, signal);
  }

  #read<T>(action: string, task: Task<T>, signal?: AbortSignal): Promise<T> {
    // Calls take effect in their order.
    this.#batch?.store();
    return this.#store.read(action, task, signal);
  }

  async #write<T>(action: string, task: Task<T>, signal?: AbortSignal): Promise<T> {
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
      instance: token,
      outcome: (signal) => this.#outcomes.wait(job, signal),
    };
  }
}
