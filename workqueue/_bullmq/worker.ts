import { startTimer } from "../../internal/timer.ts";
import { retryDelayAfter } from "../_jobs/backoff.ts";
import { toFailure } from "../_jobs/outcome.ts";
import { type RunJob, RunningJobs } from "../_jobs/running_jobs.ts";
import type { Job, Worker } from "./bullmq_types.ts";
import { COUNTLESS, encodeDuration, encodeFailure, unpack, unreadable } from "./format.ts";
import { decodeId, decodeName } from "./ids.ts";
import type { Link } from "./link.ts";
import { ProgressWriter } from "./progress_writer.ts";
import type { Retention } from "./retention.ts";
import { REPEAT_SETTINGS } from "./schedules.ts";
import type { Settings } from "./settings.ts";
import type { Store } from "./store.ts";
import { workerClass } from "./worker_class.ts";

const START = "start a worker";

/** Enough to survive a bad day's restarts, yet a job that crashes every worker does end. */
const MAX_STALLS = 10;

/** One worker's check for stalled jobs puts off every other worker's by this long. */
const LONGEST_STALLED_INTERVAL = 5000;

/** How often the jobs that have run for this long are looked up, to see if they were cancelled. */
const CANCEL_INTERVAL = 100;

/** How BullMQ says that a worker no longer holds a job. */
const LOST_JOB = /^(?:(?:Missing \w+|Lock mismatch|could not renew lock) for job|Job) ([^\s.]+)/;

/** An attempt that has not been stored yet. */
interface Held {
  /** The id that the handler knows. */
  id: string;
  /** When the job was added, which tells it from a later one that has its id. */
  addedAt: number;
  /** Whether it was there at the last check for cancelled jobs. */
  isOld: boolean;
  isCancelled: boolean;
}

/** Runs one queue's jobs through BullMQ's worker. */
export class JobWorker {
  #link: Link;
  #settings: Settings;
  #retention: Retention;
  #running = new RunningJobs();
  #held = new Map<string, Held>();
  #worker: Worker | undefined;
  #cancelCheck: (() => void) | undefined;
  #isStopping = false;

  constructor(link: Link, settings: Settings, retention: Retention) {
    this.#link = link;
    this.#settings = settings;
    this.#retention = retention;
  }

  /** Resolves once jobs are being taken. After a failure, it may be called again. */
  async start(runJob: RunJob, concurrency: number, signal?: AbortSignal): Promise<void> {
    const { stallTimeout } = this.#settings;
    const stalledInterval = Math.min(stallTimeout, LONGEST_STALLED_INTERVAL);
    const [store, [options, backend]] = await this.#link.call(
      START,
      async (store) => [store, await store.prepareWorker(stalledInterval)] as const,
      signal,
    );
    if (this.#isStopping) return;
    const process = (job: Job): Promise<object> => this.#process(store, runJob, job);
    const worker: Worker = new (workerClass(store.bullmq))(store.queue.name, process, {
      ...options,
      autorun: false,
      concurrency: Math.min(concurrency, COUNTLESS),
      lockDuration: stallTimeout,
      stalledInterval,
      maxStalledCount: MAX_STALLS,
      // So that a limit which has been lifted or changed is soon seen.
      maximumRateLimitDelay: 1000,
      settings: REPEAT_SETTINGS,
    }, backend);
    worker.on("error", (error) => this.#report(error));
    worker.on("lockRenewalFailed", (jobIds) => this.#onStalled(jobIds));
    worker.on("completed", (_, stored) => this.#retention.finished(store, stored));
    worker.on("failed", (_, error) => this.#retention.finished(store, error.message));
    try {
      // The worker checks the server on its own connections, and only once.
      await this.#link.call(START, () => worker.waitUntilReady(), signal);
      if (this.#isStopping) return;
      this.#worker = worker;
      worker.run().catch(this.#link.report);
    } finally {
      if (this.#worker !== worker) worker.close(true).catch(this.#link.report);
    }
  }

  /** Takes no more jobs, and waits until the outcomes of the running ones are stored. */
  async stop(): Promise<void> {
    this.#isStopping = true;
    if (!this.#worker) return;
    const stopped = this.#worker.close().catch(this.#link.report);
    for (let again = true; again;) {
      // A job that was being fetched still starts, and its time must not count against the server.
      const next = Promise.race([
        this.#running.nextStart().then(() => true),
        stopped.then(() => false),
      ]);
      await this.#running.ended();
      again = await this.#link.wait("close a job queue", next);
    }
  }

  /** Aborts the running jobs with `reason`, and waits for none of them. */
  abandon(reason: unknown): void {
    this.#isStopping = true;
    this.#cancelCheck?.();
    this.#held.clear();
    this.#worker?.close(true).catch(() => {});
    this.#running.abandon(reason);
  }

  /** Tells the handler of a job that has been cancelled, if it runs here. */
  cancel(jobId: string): void {
    const held = this.#held.get(jobId);
    if (!held) return;
    held.isCancelled = true;
    this.#running.cancel(held.id);
  }

  async #process(store: Store, runJob: RunJob, job: Job): Promise<object> {
    const jobId = job.id!;
    const fields = unpack(job.data);
    if (!fields) {
      const error = unreadable(`run job ${decodeId(jobId)}`, job.data);
      // No handler sees this job, and whoever added it may not be waiting for its result.
      this.#link.report(error);
      throw encodeFailure(toFailure(error));
    }
    const { payload, timeout, backoff } = fields;
    const id = decodeId(jobId, fields.id);
    const held = { id, addedAt: job.timestamp, isOld: false, isCancelled: false };
    const attempt = job.attemptsMade + 1;
    const progress = new ProgressWriter((value) =>
      held.isCancelled ? undefined : this.#storeProgress(jobId, value)
    );
    this.#hold(jobId, held);
    try {
      const name = decodeName(job.name);
      const request = { id, name, payload, attempt, timeout, progress: progress.write };
      const outcome = await this.#running.run(runJob, request);
      if (progress.writing) await progress.writing;
      // To BullMQ, this error means that the job is somewhere else, and nothing is to be stored.
      if (held.isCancelled) throw new store.bullmq.DelayedError();
      if (outcome.ok) return store.pack({ result: outcome.result });
      // The stored delay is a fixed one, which a worker of any release can follow.
      const fixed = job.opts.backoff;
      if (backoff && typeof fixed === "object") {
        const delay = retryDelayAfter(attempt, { retryDelay: fixed.delay ?? 0, backoff });
        job.opts.backoff = { type: "fixed", delay: encodeDuration(delay) };
      }
      throw encodeFailure(outcome);
    } finally {
      if (this.#held.get(jobId) === held) this.#held.delete(jobId);
    }
  }

  #hold(jobId: string, held: Held): void {
    // No check may yet have seen that an earlier run under this id has lost its job.
    if (this.#held.get(jobId)?.addedAt === held.addedAt) this.#running.stall(held.id);
    else this.cancel(jobId);
    this.#held.set(jobId, held);
    this.#planCheck();
  }

  #storeProgress(jobId: string, progress: unknown): Promise<void> {
    return this.#link.attempt(
      "store a job's progress",
      (store) => store.queue.getBackend().updateProgress(jobId, store.pack({ progress })),
    );
  }

  // Polling needs no connection of its own, and costs nothing for jobs that end quickly.
  #planCheck(): void {
    if (this.#held.size === 0) return;
    this.#cancelCheck ??= startTimer(
      async () => {
        const jobIds: string[] = [];
        for (const [jobId, held] of this.#held) {
          if (held.isOld && !held.isCancelled) jobIds.push(jobId);
          held.isOld = true;
        }
        await this.#findCancelled(jobIds);
        this.#cancelCheck = undefined;
        this.#planCheck();
      },
      CANCEL_INTERVAL,
      true,
    );
  }

  /** Tells the handlers of those jobs that were cancelled, and gives the ids of the others. */
  async #findCancelled(jobIds: string[]): Promise<string[]> {
    if (jobIds.length === 0) return jobIds;
    const before = jobIds.map((jobId) => this.#held.get(jobId));
    const rows = await this.#link.attempt("look for cancelled jobs", (store) => store.read(jobIds));
    return jobIds.filter((jobId, index) => {
      const [row, held] = [rows?.[index], before[index]];
      // Where no finished job is kept, a cancelled one is gone at once, and its id is free again.
      const isSame = row && (!held || row.addedAt === held.addedAt);
      if (!rows || (isSame && row.state !== "cancelled")) return true;
      if (this.#held.get(jobId) === held) this.cancel(jobId);
      return false;
    });
  }

  async #onStalled(jobIds: string[]): Promise<void> {
    const lost = new Map(jobIds.map((jobId) => [jobId, this.#held.get(jobId)]));
    for (const jobId of await this.#findCancelled(jobIds)) {
      const held = lost.get(jobId);
      if (held && held === this.#held.get(jobId)) this.#running.stall(held.id);
    }
  }

  /** To lose a job that was cancelled is no trouble. */
  async #report(error: Error): Promise<void> {
    const jobId = LOST_JOB.exec(error.message)?.[1];
    if (!jobId || (await this.#findCancelled([jobId])).length > 0) this.#link.report(error);
  }
}
