import type { Job, Queue, Worker } from "bullmq";
import {
  COUNTLESS,
  encodeDuration,
  encodeOptions,
  encodeOutcome,
  encodePayload,
  isReadable,
  unreadable,
} from "./format.ts";
import { type LinkSettings, RedisLink, type Session } from "./link.ts";
import { OutcomeWatcher } from "./outcomes.ts";
import { toFailure } from "../_jobs/outcome.ts";
import { type RunJob, RunningJobs } from "../_jobs/running_jobs.ts";
import type { JobConnection, JobRequest } from "../job_backend.ts";

/** The options of `bullmqBackend`, checked and with their defaults. */
export interface BullmqSettings extends LinkSettings {
  name: string;
  prefix: string;
  stallTimeout: number;
  keepFinishedFor: number;
  maxFinished: number;
}

/** Enough to survive a bad day's restarts, yet a job that crashes every worker does end. */
const MAX_STALLS = 10;

const LONGEST_SWEEP_INTERVAL = 5000;

/** One queue's producer and worker on BullMQ. */
export class BullmqConnection implements JobConnection {
  #settings: BullmqSettings;
  #link: RedisLink;
  #outcomes: OutcomeWatcher;
  #running = new RunningJobs();
  #queue: Queue | undefined;
  #worker: Worker | undefined;
  #draining = false;

  constructor(settings: BullmqSettings) {
    const { timeout, stallTimeout } = this.#settings = settings;
    this.#link = new RedisLink(settings);
    this.#outcomes = new OutcomeWatcher(
      this.#link,
      (session) => this.#getQueue(session),
      Math.min(timeout / 2, stallTimeout / 2, LONGEST_SWEEP_INTERVAL),
    );
  }

  async add(job: JobRequest, signal?: AbortSignal): ReturnType<JobConnection["add"]> {
    // With BullMQ's counter, a command that is resent after a lost reply would add the job twice,
    // and a server that has lost its data would give one job's id to another.
    const id = crypto.randomUUID();
    const options = encodeOptions(job);
    options.jobId = id;
    this.#outcomes.expect(id);
    await this.#link.call(
      "add a job",
      (session) => this.#getQueue(session).add(job.name, encodePayload(job.payload), options),
      signal,
    );
    return { id, outcome: (signal) => this.#outcomes.wait(id, signal) };
  }

  async work(runJob: RunJob, concurrency: number, signal?: AbortSignal): Promise<void> {
    // The queue checks the server's version, which a worker does only in the background.
    const session = await this.#link.call("start a worker", async (session) => {
      await this.#getQueue(session).waitUntilReady();
      return session;
    }, signal);
    if (!this.#draining) this.#worker = this.#startWorker(session, runJob, concurrency);
  }

  async drain(): Promise<void> {
    this.#draining = true;
    // Where Redis is gone, outcomes that could not be stored make their jobs run again later.
    if (this.#worker) await this.#stopWorker(this.#worker).catch(this.#link.report);
    await this.#outcomes.sweep();
  }

  close(reason: unknown): void {
    this.#draining = true;
    this.#outcomes.close(reason);
    this.#queue?.close().catch(this.#link.report);
    // The link goes first, so that no abandoned job is stored as failed.
    this.#link.close(reason);
    this.#running.abandon(reason);
  }

  #getQueue({ bullmq, client }: Session): Queue {
    const { name, prefix } = this.#settings;
    return this.#queue ??= new bullmq.Queue(name, { connection: client, prefix })
      .on("error", this.#link.report);
  }

  #startWorker({ bullmq, client }: Session, runJob: RunJob, concurrency: number): Worker {
    const { name, prefix, stallTimeout, keepFinishedFor, maxFinished } = this.#settings;
    const keep = {
      age: encodeDuration(keepFinishedFor) / 1000,
      count: Math.min(maxFinished, COUNTLESS),
    };
    return new bullmq.Worker(name, (job) => this.#process(runJob, job), {
      connection: client,
      prefix,
      concurrency: Math.min(concurrency, COUNTLESS),
      lockDuration: stallTimeout,
      stalledInterval: stallTimeout,
      maxStalledCount: MAX_STALLS,
      removeOnComplete: keep,
      removeOnFail: keep,
    })
      .on("error", this.#link.report)
      .on("lockRenewalFailed", (ids) => {
        const reason = new Error("Cannot finish a job: its worker stalled, so it will run again");
        for (const id of ids) this.#running.abort(id, reason);
      });
  }

  async #stopWorker(worker: Worker): Promise<void> {
    const stopped = worker.close().catch(this.#link.report);
    for (let again = true; again;) {
      // A job that was being fetched still starts, and its time must not count against Redis.
      const next = Promise.race([
        this.#running.nextStart().then(() => true),
        stopped.then(() => false),
      ]);
      await this.#running.ended();
      again = await this.#link.wait("close a job queue", next);
    }
  }

  async #process(runJob: RunJob, { id, name, data, attemptsMade }: Job): Promise<unknown> {
    if (!isReadable(data)) {
      const error = unreadable(`run job ${id}`, data);
      // No handler sees this job, and whoever added it may not be waiting for its result.
      this.#link.report(error);
      return encodeOutcome(toFailure(error));
    }
    const job = { id: id!, name, payload: data.payload, attempt: attemptsMade + 1 };
    return encodeOutcome(await this.#running.run(runJob, job));
  }
}
