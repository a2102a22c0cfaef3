import { defer } from "../../async/defer.ts";
import { toFailure } from "../_jobs/outcome.ts";
import { type RunJob, RunningJobs } from "../_jobs/running_jobs.ts";
import { MAX_STALLS, stalledTooOften, STALLS_TO_RUN_ALONE } from "../_jobs/stalls.ts";
import type { Job } from "./bullmq_types.ts";
import { Canceller } from "./canceller.ts";
import { dropFutureWaits, watchClock } from "./clock.ts";
import {
  CANCELLED_REASON,
  COUNTLESS,
  decodeAttempts,
  encodeFailure,
  type Fields,
  toCarrier,
  unpack,
  unreadable,
} from "./format.ts";
import { type Held, HeldJobs } from "./held_jobs.ts";
import { decodeId, decodeName } from "./ids.ts";
import { Lease, stallsOf } from "./lease.ts";
import type { Link } from "./link.ts";
import { instanceOf } from "./records.ts";
import type { Retention } from "./retention.ts";
import { planRetry, postpone } from "./run_end.ts";
import { REPEAT_SETTINGS } from "./schedules.ts";
import type { Settings } from "./settings.ts";
import { watchAnswer } from "./silence.ts";
import { StepStore } from "./step_store.ts";
import type { Store } from "./store.ts";
import { type QueueWorker, workerClass } from "./worker_class.ts";

const START = "start a worker";

/** One worker's check for stalled jobs puts off every other worker's by this long. */
const LONGEST_STALLED_INTERVAL = 5000;

/** How long an aborted `close` waits for the server to take the running jobs back. */
const HAND_BACK_TIMEOUT = 1000;

/** How BullMQ says that a worker no longer holds a job. */
const LOST_JOB = /^(?:(?:Missing \w+|Lock mismatch|could not renew lock) for job|Job) ([^\s.]+)/;

/** Runs one queue's jobs through BullMQ's worker. */
export class JobWorker {
  /** Cancels jobs, and tells the handlers of those that run here. */
  readonly canceller: Canceller;
  #link: Link;
  #settings: Settings;
  #retention: Retention;
  #running = new RunningJobs();
  #held: HeldJobs;
  #worker: QueueWorker | undefined;
  #stopWatchingClock: (() => void) | undefined;
  #isStopping = false;
  #isHandingBack = false;

  constructor(link: Link, settings: Settings, retention: Retention) {
    this.#link = link;
    this.#settings = settings;
    this.#retention = retention;
    const held = this.#held = new HeldJobs(link, this.#running);
    this.canceller = new Canceller(link, retention, settings.stallTimeout, (id) => held.cancel(id));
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
    const worker = new (workerClass(store.bullmq))(store.queue.name, process, {
      ...options,
      removeOnComplete: store.keep("done") || undefined,
      removeOnFail: store.keep("failed") || undefined,
      autorun: false,
      concurrency: Math.min(concurrency, COUNTLESS),
      lockDuration: stallTimeout,
      stalledInterval,
      // BullMQ counts the stalls of a job's whole life, so `#admit` sets the limit instead.
      maxStalledCount: COUNTLESS,
      // So that a limit which has been lifted or changed is soon seen.
      maximumRateLimitDelay: 1000,
      settings: REPEAT_SETTINGS,
    }, backend);
    worker.on("error", (error) => this.#report(error));
    worker.on("lockRenewalFailed", (jobIds) => this.#held.lose(jobIds));
    worker.on("completed", (_, stored) => this.#retention.finished(store, "done", stored));
    worker.on("failed", (_, error) => this.#retention.finished(store, "failed", error.message));
    try {
      // The worker checks the server on its own connections, and only once.
      await this.#link.call(START, () => worker.waitUntilReady(), signal);
      if (!this.#isStopping) this.#run(worker);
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

  /** Takes no more jobs, aborts the running ones with `reason`, and makes them wait again. */
  async handBack(reason: unknown): Promise<void> {
    this.#isStopping = this.#isHandingBack = true;
    if (!this.#worker) return;
    const { promise, resolve } = defer<void>();
    this.#worker.close().catch(this.#link.report).then(resolve);
    this.#running.abandon(reason);
    await watchAnswer(promise, HAND_BACK_TIMEOUT, resolve);
  }

  /** Aborts the running jobs with `reason`, and waits for none of them. */
  abandon(reason: unknown): void {
    this.#isStopping = this.#isHandingBack = true;
    this.#stopWatchingClock?.();
    this.#held.clear();
    this.#worker?.abandon();
    this.#running.abandon(reason);
  }

  #run(worker: QueueWorker): void {
    this.#worker = worker;
    worker.run().catch(this.#link.report);
    const catchUp = (): void => {
      worker.resetLockTimes();
      this.#link.attempt("follow the clock", dropFutureWaits);
    };
    this.#stopWatchingClock = watchClock(catchUp);
    // The clock may have been put back while no worker ran.
    catchUp();
  }

  /** Gives what BullMQ is to store as the result, or throws what it is to store as the failure. */
  async #process(store: Store, runJob: RunJob, job: Job): Promise<object> {
    const jobId = job.id!;
    const fields = unpack(job.data);
    const lease = new Lease(this.#link, job, this.#settings.stallTimeout);
    const held = this.#held.add(jobId, decodeId(jobId, fields?.id), job.timestamp);
    try {
      if (!fields) throw this.#refuse(job);
      const needsCare = job.opts.cancelled !== undefined || job.stalledCounter > 0;
      const mayRun = (!needsCare || await this.#admit(lease)) && !this.#isHandingBack;
      if (!mayRun) await this.#moveBack(lease);
      const stored = mayRun && !held.isCancelled &&
        await this.#attempt(runJob, lease, held, fields);
      if (stored) return store.pack(stored);
      // To BullMQ, this error means that the job is somewhere else, and nothing is to be stored.
      throw new store.bullmq.DelayedError();
    } finally {
      lease.isOver = true;
      this.#held.delete(jobId, held);
    }
  }

  #refuse({ id, data }: Job): Error {
    const error = unreadable(`run job ${decodeId(id!)}`, data);
    // No handler sees this job, and whoever added it may not be waiting for its result.
    this.#link.report(error);
    return encodeFailure(toFailure(error));
  }

  /** Throws the failure of a job that must never run. Answers false if it must not run here now. */
  async #admit(lease: Lease): Promise<boolean> {
    const { job } = lease;
    const stalls = stallsOf(job);
    // The cancellation was cut short, or another program has retried the job.
    if (job.opts.cancelled !== undefined) {
      try {
        await this.canceller.cancelChildren(job.id!);
      } catch (error) {
        this.#link.report(error);
        return false;
      }
      throw toCarrier(CANCELLED_REASON, true);
    }
    if (stalls > MAX_STALLS) {
      await lease.note({ stalls: job.stalledCounter });
      throw encodeFailure(stalledTooOften());
    }
    return stalls < STALLS_TO_RUN_ALONE || await this.#worker!.makeRoomFor(job);
  }

  /** Runs the handler. Gives its result, throws its failure, or gives nothing if the job has moved. */
  async #attempt(
    runJob: RunJob,
    lease: Lease,
    held: Held,
    { payload, timeout, backoff, meta }: Fields,
  ): Promise<Fields | void> {
    const { job } = lease;
    const { id } = held;
    let steps: StepStore | undefined;
    let end;
    try {
      end = await this.#running.run(runJob, {
        id,
        name: decodeName(job.name),
        payload,
        attempt: job.attemptsMade + 1,
        attempts: decodeAttempts(job.opts),
        timeout,
        meta,
        instance: instanceOf({ id: job.id!, opts: job.opts, addedAt: job.timestamp }),
        progress: (progress) => lease.note({ progress }),
        steps: () => steps ??= new StepStore(this.#link, lease, this.canceller, id),
      });
    } catch {
      return await this.#moveBack(lease);
    }
    if (lease.writing) await lease.writing;
    if (held.isCancelled) return;
    if (end.postponed !== undefined) {
      // If this fails, the job stalls and runs again.
      return void await postpone(lease, end.postponed, steps).catch(this.#link.report);
    }
    if (end.ok) return { result: end.result };
    await planRetry(lease, end, backoff);
    throw encodeFailure(end);
  }

  /** Makes a job wait again, with no attempt used and no stall counted. */
  async #moveBack(lease: Lease): Promise<void> {
    const { id, token } = lease.job;
    await lease.write(
      "hand a job back",
      ({ backend }) => backend.moveJobFromActiveToWait(id!, token!),
    )
      .catch(this.#link.report);
  }

  /** To lose a job that was cancelled is no trouble. */
  async #report(error: Error): Promise<void> {
    const jobId = LOST_JOB.exec(error.message)?.[1];
    if (!jobId || (await this.#held.findCancelled([jobId])).length > 0) this.#link.report(error);
  }
}
