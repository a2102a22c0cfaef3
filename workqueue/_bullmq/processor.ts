import { toFailure } from "../_jobs/outcome.ts";
import { type RunEnd, type RunJob, RunningJobs } from "../_jobs/running_jobs.ts";
import { MAX_STALLS, stalledTooOften, STALLS_TO_RUN_ALONE } from "../_jobs/stalls.ts";
import type { Job } from "./bullmq_types.ts";
import { Canceller } from "./canceller.ts";
import {
  CANCELLED_REASON,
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
import { StepStore } from "./step_store.ts";
import type { Store } from "./store.ts";
import type { QueueWorker } from "./worker_class.ts";

/** Runs each job that BullMQ's worker has fetched. */
export class Processor {
  readonly running: RunningJobs = new RunningJobs();
  readonly held: HeldJobs;
  /** Cancels jobs, and tells the handlers of those that run here. */
  readonly canceller: Canceller;
  #link: Link;
  #stallTimeout: number;
  #isAbandoned = false;

  constructor(link: Link, retention: Retention, stallTimeout: number) {
    this.#link = link;
    this.#stallTimeout = stallTimeout;
    this.held = new HeldJobs(link, this.running);
    this.canceller = new Canceller(link, retention, stallTimeout, (id) => this.held.cancel(id));
  }

  /** Aborts the running jobs with `reason`. Those, and any that still arrive, are handed back. */
  abandon(reason: unknown): void {
    this.#isAbandoned = true;
    this.held.clear();
    this.running.abandon(reason);
  }

  /** Gives what BullMQ is to store as the result, or throws what it is to store as the failure. */
  async process(store: Store, worker: QueueWorker, runJob: RunJob, job: Job): Promise<object> {
    const jobId = job.id!;
    const fields = unpack(job.data);
    const lease = new Lease(this.#link, job, this.#stallTimeout);
    const held = this.held.add(jobId, decodeId(jobId, fields?.id), job.timestamp);
    try {
      if (!fields) throw this.#refuse(job);
      const needsCare = job.opts.cancelled !== undefined || job.stalledCounter > 0;
      const mayRun = (!needsCare || await this.#admit(worker, lease)) && !this.#isAbandoned;
      if (!mayRun) await this.#moveBack(lease);
      const stored = mayRun && !held.isCancelled &&
        await this.#attempt(runJob, lease, held, fields);
      if (stored) return store.pack(stored);
      // To BullMQ, this error means that the job is somewhere else, and nothing is to be stored.
      throw new store.bullmq.DelayedError();
    } finally {
      lease.isOver = true;
      this.held.delete(jobId, held);
    }
  }

  #refuse({ id, data }: Job): Error {
    const error = unreadable(`run job ${decodeId(id!)}`, data);
    // No handler sees this job, and whoever added it may not be waiting for its result.
    this.#link.report(error);
    return encodeFailure(toFailure(error));
  }

  /** Throws the failure of a job that must never run. Answers false if it must not run here now. */
  async #admit(worker: QueueWorker, lease: Lease): Promise<boolean> {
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
    return stalls < STALLS_TO_RUN_ALONE || await worker.makeRoomFor(job);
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
    let end: RunEnd;
    try {
      end = await this.running.run(runJob, {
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
      // The run was abandoned.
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
    const move = ({ backend }: Store): Promise<number> =>
      backend.moveJobFromActiveToWait(id!, token!);
    await lease.write("hand a job back", move).catch(this.#link.report);
  }
}
