import type { RunJob } from "../_jobs/running_jobs.ts";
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
import type { Entry } from "./bullmq_types.ts";
import {
  CANCELLED_REASON,
  COUNTLESS,
  decodeFailure,
  encodeDuration,
  encodeOptions,
  type Fields,
  parseStored,
  unpack,
} from "./format.ts";
import { decodeId, decodeName, encodeId, encodeKey, encodeName, isDigest, isTick } from "./ids.ts";
import { Link } from "./link.ts";
import { OutcomeWatcher } from "./outcomes.ts";
import { Retention } from "./retention.ts";
import { listSchedules, passTick, setSchedule } from "./schedules.ts";
import { type Settings, toKeep } from "./settings.ts";
import type { Row, Store } from "./store.ts";
import { JobWorker } from "./worker.ts";

/** One queue's producer and worker on BullMQ. */
export class BullmqConnection implements JobConnection {
  readonly supports = ["id", "timeout", "backoff"] as const;
  #settings: Settings;
  #link: Link;
  #outcomes: OutcomeWatcher;
  #retention: Retention;
  #worker: JobWorker;

  constructor(shared: Settings) {
    // One backend serves several queues, and each may have its own `keep`.
    const settings = this.#settings = { ...shared, keep: { ...shared.keep } };
    this.#link = new Link(settings);
    this.#outcomes = new OutcomeWatcher(this.#link, settings);
    this.#retention = new Retention(this.#link, settings.keep);
    this.#worker = new JobWorker(this.#link, settings, this.#retention);
  }

  keep(limits: JobKeep): void {
    Object.assign(this.#settings.keep, toKeep(limits, this.#settings.keep));
  }

  async add(job: JobRequest, signal?: AbortSignal): Promise<StoredJob> {
    const jobId = await this.#idFor(job);
    await this.#link.call("add a job", (store) => store.add([toEntry(store, job, jobId)]), signal);
    return this.#toStored(jobId, job.id ?? jobId, job.name);
  }

  async addMany(jobs: readonly JobRequest[], signal?: AbortSignal): Promise<StoredJob[]> {
    const found = jobs.map((job) => this.#idFor(job));
    // One turn, as in `add`, so that calls keep their order.
    const jobIds = await (found.every((id) => typeof id === "string") ? found : Promise.all(found));
    await this.#link.call(
      "add jobs",
      (store) => store.add(jobs.map((job, index) => toEntry(store, job, jobIds[index]!))),
      signal,
    );
    return jobIds.map((jobId, at) => this.#toStored(jobId, jobs[at]!.id ?? jobId, jobs[at]!.name));
  }

  async get(id: string, signal?: AbortSignal): Promise<StoredJob | undefined> {
    const jobId = await encodeId(id);
    const [row] = await this.#link.call("get a job", (store) => store.read([jobId]), signal);
    return row && this.#toStored(jobId, id, decodeName(row.name));
  }

  async status(id: string, signal?: AbortSignal): Promise<JobStatus | undefined> {
    const jobId = await encodeId(id);
    const action = "get a job's status";
    const [row] = await this.#link.call(action, (store) => store.read([jobId], true), signal);
    return row && toStatus(row);
  }

  async cancel(id: string, signal?: AbortSignal): Promise<boolean> {
    const jobId = await encodeId(id);
    return await this.#link.call("cancel a job", async (store) => {
      // This comes first, so that a crash between the two cannot end the schedule.
      if (isTick(jobId)) await passTick(store, jobId);
      if (!await store.cancel(jobId)) return false;
      this.#worker.cancel(jobId);
      this.#retention.finished(store, CANCELLED_REASON);
      return true;
    }, signal);
  }

  async retry(id: string, signal?: AbortSignal): Promise<boolean> {
    const jobId = await encodeId(id);
    return await this.#link.call("retry a job", async (store) => {
      // To BullMQ, a cancelled job has failed too.
      if ((await store.read([jobId]))[0]?.state !== "failed") return false;
      const { bullmq: { ErrorCode, Job }, queue } = store;
      try {
        const job = new Job(queue, "", undefined, {}, jobId);
        await job.retry("failed", { resetAttemptsMade: true, resetAttemptsStarted: true });
        return true;
      } catch (error) {
        const { code } = Object(error);
        if (code === ErrorCode.JobNotExist || code === ErrorCode.JobNotInState) return false;
        throw error;
      }
    }, signal);
  }

  list(state: JobState, limit: number, signal?: AbortSignal): Promise<StoredJob[]> {
    return this.#link.call("list jobs", async (store) => {
      const jobs = await store.list(state, Math.min(limit, COUNTLESS));
      return await Promise.all(jobs.map(async ({ id, name }) => {
        const fields = isDigest(id) ? unpack((await store.queue.getJob(id))?.data) : undefined;
        return this.#toStored(id, decodeId(id, fields?.id), decodeName(name));
      }));
    }, signal);
  }

  counts(signal?: AbortSignal): Promise<Record<JobState, number>> {
    return this.#link.call("count jobs", (store) => store.counts(), signal);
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

  close(reason: unknown): void {
    this.#outcomes.close(reason);
    this.#retention.close();
    // The link goes first, so that no abandoned job is stored as failed.
    this.#link.close(reason);
    this.#worker.abandon(reason);
  }

  #idFor({ id }: JobRequest): string | Promise<string> {
    if (id !== undefined) return encodeId(id);
    // With BullMQ's counter, a command that is resent after a lost reply would add the job twice,
    // and a server that has lost its data would give one job's id to another.
    const jobId = crypto.randomUUID();
    this.#outcomes.expect(jobId);
    return jobId;
  }

  #toStored(jobId: string, id: string, name: string): StoredJob {
    return { id, name, outcome: (signal) => this.#outcomes.wait(jobId, signal) };
  }
}

function toTemplate(store: Store, job: JobRequest, more: Fields | undefined): Entry {
  const { payload, timeout, backoff } = job;
  return {
    name: encodeName(job.name, store.takesNul),
    data: store.pack({ payload, timeout, backoff, ...more }),
    opts: encodeOptions(job),
  };
}

function toEntry(store: Store, job: JobRequest, jobId: string): Entry {
  const entry = toTemplate(store, job, isDigest(jobId) ? { id: job.id } : undefined);
  entry.opts.jobId = jobId;
  return entry;
}

function toStatus({ state, attemptsMade, attemptsStarted, outcome, progress }: Row): JobStatus {
  // An attempt that lost its worker has started, but does not count as made.
  const attempt = state === "running"
    ? attemptsMade + 1
    : Math.max(attemptsMade, Math.min(attemptsStarted, 1));
  const status: JobStatus = { state, attempt };
  const value = unpack(parseStored(progress ?? ""))?.progress;
  if (value !== undefined) status.progress = value;
  if (state !== "done" && outcome !== null) status.error = decodeFailure(outcome).error;
  return status;
}
