import { toError } from "../errors/to_error.ts";
import {
  checkDuration,
  checkFunction,
  checkLimit,
  checkObject,
  checkString,
  refuse,
} from "../internal/check.ts";
import { abortable } from "../internal/abortable.ts";
import { onAbort, signalOf } from "../internal/on_abort.ts";
import { show } from "../internal/show.ts";
import { copyValue, toFailure, unwrap } from "./_jobs/outcome.ts";
import { MemoryConnection } from "./_memory/connection.ts";
import { LinkedList } from "../internal/linked_list.ts";
import type { RunJob } from "./_jobs/running_jobs.ts";
import type {
  JobBackend,
  JobConnection,
  JobContext,
  JobOutcome,
  JobRequest,
} from "./job_backend.ts";

/** Both signs together must fit in the 21 bits that BullMQ has for a priority. */
const MAX_PRIORITY = 1_000_000;

const GET_RESULT = "get a job's result";

/** The types of one kind of job. Each is a JSON value, or `void` for none. */
export interface JobDefinition {
  /** What `add` takes, and the handler receives. */
  payload: unknown;
  /** What the handler returns, and `result()` gives. */
  result: unknown;
}

/** A handler for every name in `Jobs`. */
export type JobHandlers<Jobs extends Record<keyof Jobs, JobDefinition>> = {
  readonly [Name in keyof Jobs]: (
    payload: Jobs[Name]["payload"],
    context: JobContext,
  ) => Jobs[Name]["result"] | PromiseLike<Jobs[Name]["result"]>;
};

/** The names in `Jobs` whose payload may be left out. */
export type JobNameWithoutPayload<Jobs extends Record<keyof Jobs, JobDefinition>> = {
  [Name in keyof Jobs & string]: undefined extends Jobs[Name]["payload"] ? Name : never;
}[keyof Jobs & string];

/** Options for the {@linkcode JobQueue} constructor. */
export interface JobQueueOptions {
  /** Where jobs are kept, such as `bullmqBackend(…)`. Default: this queue's own memory. */
  backend?: JobBackend | undefined;
}

/** Options for a {@linkcode JobQueue} call that waits. */
export interface JobWaitOptions {
  /** Ends the wait: the call rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** Options for {@linkcode JobQueue.add}. */
export interface JobAddOptions {
  /**
   * An integer from -1,000,000 to 1,000,000. Larger goes first, and equal ones in the order in which
   * they became ready to run. Default: 5.
   */
  priority?: number | undefined;
  /** How often to try the job, the first time included. Default: 1. */
  attempts?: number | undefined;
  /** Milliseconds before the job may start. Default: 0. */
  delay?: number | undefined;
  /** Milliseconds between a failure and the next attempt. Default: 0. */
  retryDelay?: number | undefined;
  /** Ends the wait for the backend. It does not cancel a job that has already been sent. */
  signal?: AbortSignal | undefined;
}

/** Options for {@linkcode JobQueue.work}. */
export interface JobWorkOptions {
  /** The most jobs that this queue runs at once. Default: 1. */
  concurrency?: number | undefined;
  /**
   * Told of every attempt that fails here, with the error as it was thrown. Without it, a failure
   * shows only in the job's `result()`. What it throws is an uncaught error.
   */
  onError?:
    | ((error: Error, job: { id: string; name: string; attempt: number }) => void)
    | undefined;
  /** Stops the queue from taking jobs, for good. Those that are running finish. */
  signal?: AbortSignal | undefined;
}

/** A job that has been added to a {@linkcode JobQueue}. */
export interface Job<Result> {
  /** Unique within the queue. Its form depends on the backend. */
  readonly id: string;
  /**
   * Waits for the job to finish. If its last attempt fails, this rejects with a plain `Error` that
   * has the `name`, `message`, `code` and `stack` of what the handler threw. It also rejects if the
   * queue closes before a call has learned the outcome, or if the backend cannot be reached, in
   * which case it can be called again. An abort leaves the job as it is.
   */
  result(options?: JobWaitOptions): Promise<Result>;
}

/**
 * A queue of named jobs that runs the same code in memory and, given a `backend`, across machines.
 * `Jobs` maps each name to the types of its payload and result.
 *
 * So that moving to another backend changes nothing, every backend copies payloads and results as
 * JSON does, and refuses what JSON cannot carry, such as a `Date`, a `Map` or `NaN`.
 *
 * @example
 * ```ts
 * import { JobQueue } from "@haversack/util/workqueue";
 * import assert from "node:assert/strict";
 *
 * interface Jobs {
 *   countWords: { payload: { text: string }; result: number };
 *   ping: { payload: void; result: void };
 * }
 *
 * await using queue = new JobQueue<Jobs>();
 * await queue.work({
 *   countWords: ({ text }) => text.split(" ").length,
 *   ping: () => {},
 * }, { concurrency: 4 });
 *
 * const job = await queue.add("countWords", { text: "to be or not" }, { attempts: 3 });
 * assert.equal(await job.result(), 4);
 * await queue.add("ping");
 * ```
 *
 * @typeParam Jobs A {@linkcode JobDefinition} for each job name.
 */
export class JobQueue<
  Jobs extends Record<keyof Jobs, JobDefinition> = Record<string, JobDefinition>,
> implements AsyncDisposable {
  #connection: JobConnection;
  #adding = new LinkedList<Promise<unknown>>();
  #working = false;
  #unlisten: (() => void) | undefined;
  #closing: Promise<void> | undefined;
  #closed = false;

  /** Creates a queue. It connects on first use, and runs no job until `work` is called. */
  constructor(options: JobQueueOptions = {}) {
    const action = "create a job queue";
    checkObject(action, "options", options);
    // This slip would keep the jobs in memory, and seem to work.
    if ("connect" in options) {
      refuse(action, "options", "{ backend } and not a bare backend", options);
    }
    const { backend } = options;
    if (backend !== undefined && typeof backend?.connect !== "function") {
      refuse(action, "backend", "a job backend", backend);
    }
    this.#connection = backend ? backend.connect() : new MemoryConnection();
  }

  /** Adds a job that needs no payload, with the default options. */
  add<Name extends JobNameWithoutPayload<Jobs>>(name: Name): Promise<Job<Jobs[Name]["result"]>>;
  /**
   * Adds a job, and resolves once the backend has stored it.
   *
   * @param name Chooses the handler.
   * @param payload A JSON value, or `undefined`. It is copied at once.
   * @param options Priority, attempts and delays.
   * @returns The job. Nobody has to ask for its result, even if it fails.
   */
  add<Name extends keyof Jobs & string>(
    name: Name,
    payload: Jobs[Name]["payload"],
    options?: JobAddOptions,
  ): Promise<Job<Jobs[Name]["result"]>>;
  async add(name: string, payload?: unknown, options: JobAddOptions = {}): Promise<Job<unknown>> {
    const signal = signalOf("add a job", options);
    const request = toRequest(name, payload, options);
    signal?.throwIfAborted();
    if (this.#closed) throw closedError("add a job");
    const adding = this.#connection.add(request, signal);
    const place = this.#adding.add(adding);
    try {
      const { id, outcome } = await adding;
      return this.#toJob(id, outcome);
    } finally {
      this.#adding.delete(place);
    }
  }

  /**
   * Starts to run jobs, until `close`, and resolves once the backend is ready. A queue has one set
   * of handlers, and takes jobs of every name: one that has no handler counts as a failed attempt.
   * A result that JSON cannot carry fails its job at once, whatever attempts are left.
   *
   * @param handlers An object with a function for each job name.
   * @param options Concurrency, and a listener for failures.
   */
  async work(handlers: JobHandlers<Jobs>, options: JobWorkOptions = {}): Promise<void> {
    const action = "start a worker";
    const signal = signalOf(action, options);
    const { concurrency = 1, onError } = options;
    checkLimit(action, "concurrency", concurrency, 1);
    if (onError !== undefined) checkFunction(action, "onError", onError);
    const run = toRunner(handlers, onError);
    signal?.throwIfAborted();
    if (this.#closing) throw closedError(action);
    if (this.#working) throw new Error(`Cannot ${action}: a queue can start only one`);

    this.#working = true;
    try {
      await this.#connection.work(run, concurrency, signal);
    } catch (error) {
      this.#working = false;
      throw this.#closed ? closedError(action) : error;
    }
    const stop = (): void => void this.#connection.drain();
    if (signal?.aborted) stop();
    else if (!this.#closed) this.#unlisten = onAbort(signal, stop);
  }

  /**
   * Starts no more jobs, lets the running ones finish, and releases every connection and timer.
   * Until those jobs have finished, `add` still works, so that they can add follow-up jobs. Jobs
   * that have not started stay in a shared backend, and are dropped from memory; either way their
   * `result()` rejects here. A job that a shared backend is handing over just then still runs.
   *
   * A handler must not wait for `close`, which is waiting for it.
   *
   * @param options When `signal` aborts, the queue closes at once, the signals of running jobs
   * abort, and the call rejects. A shared backend later runs those jobs again.
   */
  async close(options: JobWaitOptions = {}): Promise<void> {
    const signal = signalOf("close a job queue", options);
    try {
      await abortable(this.#closing ??= this.#closeInOrder(), signal);
    } catch (reason) {
      this.#release(reason);
      throw reason;
    }
  }

  /** Calls {@linkcode JobQueue.close}. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #closeInOrder(): Promise<void> {
    await this.#connection.drain();
    this.#closed = true;
    await Promise.allSettled(this.#adding.toArray());
    this.#release(closedError(GET_RESULT));
  }

  #release(reason: unknown): void {
    this.#closed = true;
    this.#unlisten?.();
    this.#connection.close(reason);
  }

  #toJob(id: string, wait: (signal?: AbortSignal) => Promise<JobOutcome>): Job<unknown> {
    let outcome: JobOutcome | undefined;
    const result = async (options: JobWaitOptions = {}): Promise<unknown> => {
      const signal = signalOf(GET_RESULT, options);
      signal?.throwIfAborted();
      if (!outcome && this.#closed) throw closedError(GET_RESULT);
      return unwrap(outcome ??= await wait(signal));
    };
    return { id, result };
  }
}

function closedError(action: string): Error {
  return new Error(`Cannot ${action}: the queue is closed`);
}

function toRequest(name: string, payload: unknown, options: JobAddOptions): JobRequest {
  const action = "add a job";
  checkString(action, "name", name);
  const { priority = 5, attempts = 1, delay = 0, retryDelay = 0 } = options;
  if (!Number.isInteger(priority) || Math.abs(priority) > MAX_PRIORITY) {
    const expected = `an integer from ${-MAX_PRIORITY} to ${MAX_PRIORITY}`;
    refuse(action, "priority", expected, priority, "number");
  }
  checkLimit(action, "attempts", attempts, 1);
  checkDuration(action, "delay", delay);
  checkDuration(action, "retryDelay", retryDelay);
  payload = copyValue(action, "payload", payload);
  return { name, payload, priority, attempts, delay, retryDelay };
}

function toRunner(handlers: object, onError: JobWorkOptions["onError"]): RunJob {
  checkObject("start a worker", "handlers", handlers);
  // Own properties alone, so that a job named "constructor" finds nothing by accident.
  const byName = new Map(Object.entries(handlers));
  if (byName.size === 0) {
    refuse("start a worker", "handlers", "an object with functions of its own", handlers);
  }
  for (const [name, handler] of byName) {
    checkFunction("start a worker", `handlers.${name}`, handler);
  }

  return async (name, payload, context) => {
    let returned = false;
    try {
      const handler = byName.get(name);
      if (!handler) throw new Error(`Cannot run a job: there is no handler for ${show(name)}`);
      const result = await handler.call(handlers, payload, context);
      returned = true;
      return { ok: true, result: copyValue(`finish job ${show(name)}`, "result", result) };
    } catch (thrown) {
      const error = toError(thrown);
      const { id, attempt } = context;
      // Called on its own, so that a listener that throws cannot upset the queue.
      if (onError) queueMicrotask(() => onError(error, { id, name, attempt }));
      // A handler that returned has done its work, which another attempt would repeat.
      return toFailure(error, returned);
    }
  };
}
