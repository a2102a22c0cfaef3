import type { Queue, QueueEvents } from "bullmq";
import { defer, type Deferred } from "../../async/defer.ts";
import { TimeoutError } from "../../errors/timeout_error.ts";
import { startTimer } from "../../internal/timer.ts";
import { abortable } from "../../internal/abortable.ts";
import { decodeFailure, decodeResult, parseStored } from "./format.ts";
import type { RedisLink, Session } from "./link.ts";
import type { JobOutcome } from "../job_backend.ts";

const ACTION = "get a job's result";

/** The answers of BullMQ's `isFinished`. */
const MISSING = -1;
const COMPLETED = 1;
const FAILED = 2;

/** How many jobs a sweep asks about at once, so that it does not hold up other commands. */
const SWEEP_BATCH = 200;

/** How many added jobs are remembered as unfinished. One that is forgotten costs a look-up. */
const MAX_UNFINISHED = 10_000;

interface Waiter extends Deferred<JobOutcome> {
  /** How many calls share this wait. */
  calls: number;
}

/**
 * Learns how jobs ended. BullMQ's events bring the news at once, but Redis trims them, and a
 * restart can lose them. So the jobs that are still awaited are also looked up now and then.
 */
export class OutcomeWatcher {
  #link: RedisLink;
  #getQueue: (session: Session) => Queue;
  #sweepInterval: number;
  #waiters = new Map<string, Waiter>();
  /** Jobs that were added after the listening began, and of whose end no event has told. */
  #unfinished = new Set<string>();
  #events: QueueEvents | undefined;
  #listening: Promise<void> | undefined;
  #cancelSweep: (() => void) | undefined;
  #closed = false;

  constructor(link: RedisLink, getQueue: (session: Session) => Queue, sweepInterval: number) {
    this.#link = link;
    this.#getQueue = getQueue;
    this.#sweepInterval = sweepInterval;
  }

  /** To be called before a job is added. It spares the look-up at the start of a wait. */
  expect(id: string): void {
    if (this.#events === undefined) return;
    if (this.#unfinished.size === MAX_UNFINISHED) this.#unfinished.clear();
    this.#unfinished.add(id);
  }

  /** Waits for a job to end. */
  async wait(id: string, signal: AbortSignal | undefined): Promise<JobOutcome> {
    const waiter = this.#waiters.get(id) ?? this.#watch(id);
    waiter.calls++;
    try {
      return await abortable(waiter.promise, signal);
    } finally {
      if (--waiter.calls === 0 && this.#waiters.get(id) === waiter) this.#waiters.delete(id);
    }
  }

  /** Looks up every job that is awaited. */
  async sweep(): Promise<void> {
    const ids = [...this.#waiters.keys()];
    for (let start = 0; start < ids.length; start += SWEEP_BATCH) {
      await Promise.all(ids.slice(start, start + SWEEP_BATCH).map((id) => this.#lookUp(id)));
    }
  }

  /** Stops listening, and rejects every wait with `reason`. */
  close(reason: unknown): void {
    this.#closed = true;
    this.#cancelSweep?.();
    this.#events?.close().catch(this.#link.report);
    this.#rejectAll(reason);
  }

  #watch(id: string): Waiter {
    const { promise, resolve, reject } = defer<JobOutcome>();
    const waiter = { promise, resolve, reject, calls: 0 };
    this.#waiters.set(id, waiter);
    this.#planSweep();
    if (this.#unfinished.delete(id)) return waiter;
    // Listening comes first, so that the job cannot end unseen between the two.
    (this.#listening ??= this.#listen()).then(
      () => this.#lookUp(id),
      (error) => this.#take(id)?.reject(error),
    );
    return waiter;
  }

  async #listen(): Promise<void> {
    try {
      await this.#link.call(ACTION, async (session) => {
        const queue = this.#getQueue(session);
        const [last] = await session.client.xrevrange(queue.toKey("events"), "+", "-", "COUNT", 1);
        if (this.#closed) return;
        this.#events ??= new session.bullmq.QueueEvents(queue.name, {
          connection: session.client,
          prefix: queue.opts.prefix,
          lastEventId: last?.[0] ?? "0",
        })
          .on("completed", (job) => this.#take(job.jobId)?.resolve(decodeResult(job.returnvalue)))
          .on("failed", (job) => this.#take(job.jobId)?.resolve(decodeFailure(job.failedReason)))
          .on("error", this.#link.report);
      });
    } catch (error) {
      this.#listening = undefined;
      throw error;
    }
  }

  async #lookUp(id: string): Promise<void> {
    if (!this.#waiters.has(id)) return;
    try {
      const [state, text] = await this.#link.call(
        ACTION,
        (session) => this.#getQueue(session).getBackend().isFinished(id, true),
      ) as [number, string];
      if (state === COMPLETED) this.#take(id)?.resolve(decodeResult(parseStored(text)));
      else if (state === FAILED) this.#take(id)?.resolve(decodeFailure(text));
      else if (state === MISSING) this.#take(id)?.reject(missingError(id));
    } catch (error) {
      // Batch after batch would otherwise wait its own turn for a server that is gone.
      if (error instanceof TimeoutError) this.#rejectAll(error);
      else this.#take(id)?.reject(error);
    }
  }

  #planSweep(): void {
    if (this.#waiters.size === 0) return;
    this.#cancelSweep ??= startTimer(async () => {
      await this.sweep();
      this.#cancelSweep = undefined;
      this.#planSweep();
    }, this.#sweepInterval);
  }

  #take(id: string): Waiter | undefined {
    const waiter = this.#waiters.get(id);
    this.#waiters.delete(id);
    this.#unfinished.delete(id);
    return waiter;
  }

  #rejectAll(reason: unknown): void {
    for (const waiter of this.#waiters.values()) waiter.reject(reason);
    this.#waiters.clear();
  }
}

function missingError(id: string): Error {
  return new Error(
    `Cannot ${ACTION}: Redis no longer has job ${id}. It has lost its data, or the job finished ` +
      'and was removed under "keepFinishedFor" or "maxFinished"',
  );
}
