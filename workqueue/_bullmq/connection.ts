import type { RunJob } from "../_jobs/running_jobs.ts";
import { isFinished } from "../_jobs/states.ts";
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
import { addJobs, type NewJob, toNewJob, toTemplate } from "./adding.ts";
import { COUNTLESS, encodeDuration } from "./format.ts";
import { decodeName, encodeId, encodeKey, encodeName, isDigest } from "./ids.ts";
import { Link } from "./link.ts";
import { OutcomeWatcher } from "./outcomes.ts";
import { Processor } from "./processor.ts";
import { instanceOf, type JobIdentity, toIdentities, toRecord, toStatus } from "./records.ts";
import { retry, runNow } from "./requeue.ts";
import { Retention } from "./retention.ts";
import { listSchedules, setSchedule } from "./schedules.ts";
import { type Settings, toKeep } from "./settings.ts";
import type { Detail, Row, Store } from "./store.ts";
import { JobWorker } from "./worker.ts";

/** One queue's producer and worker on BullMQ. */
export class BullmqConnection implements JobConnection {
  readonly supports = ["id", "timeout", "backoff"] as const;
  readonly features = ["dedupe", "keep.failed", "meta"] as const;
  #settings: Settings;
  #link: Link;
  #outcomes: OutcomeWatcher;
  #retention: Retention;
  #processor: Processor;
  #worker: JobWorker;

  constructor(shared: Settings) {
    // One backend serves several queues, and each may have its own `keep`.
    const settings = this.#settings = { ...shared, keep: { ...shared.keep } };
    this.#link = new Link(settings);
    this.#outcomes = new OutcomeWatcher(this.#link, settings);
    this.#retention = new Retention(this.#link, settings.keep);
    this.#processor = new Processor(this.#link, this.#retention, settings.stallTimeout);
    this.#worker = new JobWorker(this.#link, settings, this.#retention, this.#processor);
  }

  keep(limits: JobKeep): void {
    Object.assign(this.#settings.keep, toKeep(limits, this.#settings.keep.done));
  }

  async add(job: JobRequest, signal?: AbortSignal): Promise<StoredJob> {
    return (await this.#add("add a job", [job], signal))[0]!;
  }

  addMany(jobs: readonly JobRequest[], signal?: AbortSignal): Promise<StoredJob[]> {
    return this.#add("add jobs", jobs, signal);
  }

  get(id: string, signal?: AbortSignal): Promise<StoredJob | undefined> {
    return this.#withRow("get a job", id, signal, "state", (_, row) =>
      row &&
      this.#toStored({ jobId: row.id, id, name: decodeName(row.name), instance: instanceOf(row) }));
  }

  status(id: string, signal?: AbortSignal, instance?: string): Promise<JobStatus | undefined> {
    return this.#withRow(
      "get a job's status",
      id,
      signal,
      "progress",
      (_, row) => row && hasInstance(row, instance) ? toStatus(row) : undefined,
    );
  }

  inspect(id: string, signal?: AbortSignal): Promise<JobRecord | undefined> {
    return this.#withRow(
      "inspect a job",
      id,
      signal,
      "all",
      (store, row) => row && toRecord(store, row),
    );
  }

  async cancel(id: string, signal?: AbortSignal, instance?: string): Promise<boolean> {
    const isMeant = (row: Row): boolean => hasInstance(row, instance);
    return await this.#processor.canceller.cancel(await encodeId(id), isMeant, signal);
  }

  retry(id: string, signal?: AbortSignal, instance?: string): Promise<boolean> {
    return this.#withRow(
      "retry a job",
      id,
      signal,
      "state",
      (store, row) => row?.state === "failed" && hasInstance(row, instance) && retry(store, row),
    );
  }

  runNow(id: string, record: string, signal?: AbortSignal): Promise<boolean> {
    return this.#withRow(
      "run a job now",
      id,
      signal,
      "state",
      (store, row) =>
        row?.state === "delayed" && !row.waitsForChildren && runNow(store, row, record),
    );
  }

  remove(id: string, signal?: AbortSignal): Promise<boolean> {
    return this.#withRow(
      "remove a job",
      id,
      signal,
      "state",
      (store, row) => row !== undefined && isFinished(row.state) && store.remove(row.id),
    );
  }

  list(state: JobState, limit: number, signal?: AbortSignal): Promise<StoredJob[]> {
    const query = { state, name: undefined, offset: 0, limit: Math.min(limit, COUNTLESS) };
    return this.#link.call("list jobs", async (store) => {
      return (await toIdentities(store, await store.list(query))).map(this.#toStored);
    }, signal);
  }

  search(query: JobQuery, signal?: AbortSignal): Promise<{ jobs: JobRecord[]; skipped: number }> {
    return this.#link.call("search jobs", (store) => search(store, query), signal);
  }

  counts(signal?: AbortSignal): Promise<Record<JobState, number>> {
    return this.#link.call("count jobs", (store) => store.counts(), signal);
  }

  setPaused(paused: boolean, signal?: AbortSignal): Promise<void> {
    const action = paused ? "pause a queue" : "resume a queue";
    return this.#link.call(action, ({ queue }) => paused ? queue.pause() : queue.resume(), signal);
  }

  isPaused(signal?: AbortSignal): Promise<boolean> {
    return this.#link.call("get a queue's stats", ({ queue }) => queue.isPaused(), signal);
  }

  limitRate({ count, interval }: JobRateLimit, signal?: AbortSignal): Promise<void> {
    return this.#link.call("start a worker", async ({ queue }) => {
      const duration = encodeDuration(interval);
      const before = await queue.getGlobalRateLimit();
      if (count === Infinity) await queue.removeGlobalRateLimit();
      else await queue.setGlobalRateLimit(Math.min(count, COUNTLESS), duration);
      // The interval that is under way would otherwise last as long as the old limit said.
      if (before && (count === Infinity || before.duration > duration)) {
        await queue.removeRateLimitKey();
      }
    }, signal);
  }

  async schedule(
    key: string,
    timing: JobTiming,
    job: JobRequest,
    signal?: AbortSignal,
  ): Promise<void> {
    const schedulerId = await encodeKey(key);
    await this.#link.call("schedule a job", (store) => {
      const entry = toTemplate(store, job, isDigest(schedulerId) ? { key } : undefined);
      return setSchedule(store, schedulerId, timing, entry);
    }, signal);
  }

  async unschedule(key: string, signal?: AbortSignal): Promise<boolean> {
    const id = await encodeKey(key);
    return await this.#link.call("end a schedule", (store) => store.removeSchedule(id), signal);
  }

  schedules(signal?: AbortSignal): Promise<JobSchedule[]> {
    return this.#link.call("list schedules", listSchedules, signal);
  }

  work(runJob: RunJob, concurrency: number, signal?: AbortSignal): Promise<void> {
    return this.#worker.start(runJob, concurrency, signal);
  }

  async drain(): Promise<void> {
    // Where the server is gone, outcomes that could not be stored make their jobs run again later.
    await this.#worker.stop().catch(this.#link.report);
    await Promise.all([this.#outcomes.sweep(), this.#retention.flush()]);
  }

  handBack(reason: unknown): Promise<void> {
    return this.#worker.handBack(reason);
  }

  close(reason: unknown): void {
    this.#outcomes.close(reason);
    this.#retention.close();
    // The link goes first, so that no abandoned job is stored as failed.
    this.#link.close(reason);
    this.#worker.abandon(reason);
  }

  async #add(
    action: string,
    requests: readonly JobRequest[],
    signal: AbortSignal | undefined,
  ): Promise<StoredJob[]> {
    const found = requests.map(toNewJob);
    // One turn for any number of jobs, so that calls keep their order.
    const jobs =
      await (found.every((job) => "jobId" in job) ? found as NewJob[] : Promise.all(found));
    for (const { jobId, instance } of jobs) if (!instance) this.#outcomes.expect(jobId);
    const added = await this.#link.call(action, (store) => addJobs(store, jobs), signal);
    return added.map(this.#toStored);
  }

  async #withRow<T>(
    action: string,
    id: string,
    signal: AbortSignal | undefined,
    detail: Detail,
    use: (store: Store, row: Row | undefined) => T | Promise<T>,
  ): Promise<T> {
    const jobId = await encodeId(id);
    return await this.#link.call(action, async (store) => {
      const [row] = await store.read([jobId], detail);
      return await use(store, row);
    }, signal);
  }

  #toStored = ({ jobId, id, name, instance }: JobIdentity): StoredJob => {
    return {
      id,
      name,
      instance,
      outcome: (signal) => this.#outcomes.wait(jobId, instance, signal),
    };
  };
}

function hasInstance(row: Row, instance: string | undefined): boolean {
  return instance === undefined || instance === instanceOf(row);
}

async function search(
  store: Store,
  query: JobQuery,
): Promise<{ jobs: JobRecord[]; skipped: number }> {
  const { state } = query;
  const name = query.name && encodeName(query.name, store.takesNul);
  const [offset, limit] = [Math.min(query.offset, COUNTLESS), Math.min(query.limit, COUNTLESS)];
  const listed = await store.list({ state, name, offset, limit });
  if (listed.length === 0) {
    if (offset === 0) return { jobs: [], skipped: 0 };
    const matches = name === undefined
      ? (await store.counts())[state]
      : (await store.list({ state, name, offset: 0, limit: offset })).length;
    return { jobs: [], skipped: Math.min(matches, offset) };
  }
  // A job may have moved on since it was listed.
  const rows = (await store.read(listed.map(({ id }) => id), "all"))
    .filter((row): row is Row => row?.state === state);
  return { jobs: await Promise.all(rows.map((row) => toRecord(store, row))), skipped: offset };
}
