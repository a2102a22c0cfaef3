import { defer } from "../../async/defer.ts";
import type { RunJob } from "../_jobs/running_jobs.ts";
import type { Job } from "./bullmq_types.ts";
import { dropFutureWaits, watchClock } from "./clock.ts";
import { COUNTLESS } from "./format.ts";
import type { Link } from "./link.ts";
import type { Processor } from "./processor.ts";
import type { Retention } from "./retention.ts";
import { REPEAT_SETTINGS } from "./schedules.ts";
import type { Settings } from "./settings.ts";
import { watchAnswer } from "./silence.ts";
import { type QueueWorker, workerClass } from "./worker_class.ts";

const START = "start a worker";

/** One worker's check for stalled jobs puts off every other worker's by this long. */
const LONGEST_STALLED_INTERVAL = 5000;

/** How long an aborted `close` waits for the server to take the running jobs back. */
const HAND_BACK_TIMEOUT = 1000;

/** How BullMQ says that a worker no longer holds a job. */
const LOST_JOB = /^(?:(?:Missing \w+|Lock mismatch|could not renew lock) for job|Job) ([^\s.]+)/;

/** Starts and stops BullMQ's worker for one queue. */
export class JobWorker {
  #link: Link;
  #settings: Settings;
  #retention: Retention;
  #processor: Processor;
  #worker: QueueWorker | undefined;
  #stopWatchingClock: (() => void) | undefined;
  #isStopping = false;

  constructor(link: Link, settings: Settings, retention: Retention, processor: Processor) {
    this.#link = link;
    this.#settings = settings;
    this.#retention = retention;
    this.#processor = processor;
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
    const process = (job: Job): Promise<object> =>
      this.#processor.process(store, worker, runJob, job);
    const worker: QueueWorker = new (workerClass(store.bullmq))(store.queue.name, process, {
      ...options,
      removeOnComplete: store.keep("done") || undefined,
      removeOnFail: store.keep("failed") || undefined,
      autorun: false,
      concurrency: Math.min(concurrency, COUNTLESS),
      lockDuration: stallTimeout,
      stalledInterval,
      // BullMQ counts the stalls of a job's whole life, so the processor sets the limit instead.
      maxStalledCount: COUNTLESS,
      // So that a limit which has been lifted or changed is soon seen.
      maximumRateLimitDelay: 1000,
      settings: REPEAT_SETTINGS,
    }, backend);
    worker.on("error", (error) => this.#report(error));
    worker.on("lockRenewalFailed", (jobIds) => this.#processor.held.lose(jobIds));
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
        this.#processor.running.nextStart().then(() => true),
        stopped.then(() => false),
      ]);
      await this.#processor.running.ended();
      again = await this.#link.wait("close a job queue", next);
    }
  }

  /** Takes no more jobs, aborts the running ones with `reason`, and makes them wait again. */
  async handBack(reason: unknown): Promise<void> {
    this.#isStopping = true;
    if (!this.#worker) return;
    const { promise, resolve } = defer<void>();
    this.#worker.close().catch(this.#link.report).then(resolve);
    this.#processor.abandon(reason);
    await watchAnswer(promise, HAND_BACK_TIMEOUT, resolve);
  }

  /** Aborts the running jobs with `reason`, and waits for none of them. */
  abandon(reason: unknown): void {
    this.#isStopping = true;
    this.#stopWatchingClock?.();
    this.#worker?.abandon();
    this.#processor.abandon(reason);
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

  /** To lose a job that was cancelled is no trouble. */
  async #report(error: Error): Promise<void> {
    const jobId = LOST_JOB.exec(error.message)?.[1];
    if (!jobId || (await this.#processor.held.findCancelled([jobId])).length > 0) {
      this.#link.report(error);
    }
  }
}
