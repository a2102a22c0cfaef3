import { abortable } from "../internal/abortable.ts";
import {
  checkArray,
  checkChoice,
  checkFunction,
  checkLimit,
  checkObject,
  checkString,
  refuse,
} from "../internal/check.ts";
import { onAbort, signalOf } from "../internal/on_abort.ts";
import { withoutLogin } from "../internal/without_login.ts";
import { Calls, closedError } from "./_jobs/calls.ts";
import { GET_RESULT, toHandle } from "./_jobs/handle.ts";
import { checkKey, toKeep, toRateLimit, toRequest } from "./_jobs/checks.ts";
import { checkTicks, toTiming } from "./_jobs/timing.ts";
import { toRunner } from "./_jobs/runner.ts";
import { STATES } from "./_jobs/states.ts";
import type {
  Job,
  JobAddOptions,
  JobDefinition,
  JobHandle,
  JobHandlers,
  JobListOptions,
  JobNameWithoutPayload,
  JobQueueOptions,
  JobRunHandlers,
  JobScheduleOptions,
  JobToAdd,
  JobWaitOptions,
  JobWorkOptions,
} from "./_jobs/types.ts";
import { MemoryConnection } from "./_memory/connection.ts";
import type { JobConnection, JobSchedule, JobState, JobTiming } from "./job_backend.ts";

export type {
  Job,
  JobAddOptions,
  JobDefinition,
  JobHandle,
  JobHandlers,
  JobListOptions,
  JobNameWithoutPayload,
  JobQueueOptions,
  JobRunContext,
  JobRunHandlers,
  JobScheduleOptions,
  JobToAdd,
  JobWaitOptions,
  JobWorkOptions,
} from "./_jobs/types.ts";

/**
 * A queue of named jobs that runs the same code in memory and, given a `backend`, on SQLite, Redis
 * or PostgreSQL. `Jobs` maps each name to the types of its payload and result.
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
  #calls: Calls;
  #working = false;
  #unlisten: (() => void) | undefined;
  #closing: Promise<void> | undefined;

  /** Creates a queue. It connects on first use, and runs no job until `work` is called. */
  constructor(options: JobQueueOptions = {}) {
    const action = "create a job queue";
    checkObject(action, "options", withoutLogin(options));
    // This slip would keep the jobs in memory, and seem to work.
    if ("connect" in options) {
      refuse(action, "options", "{ backend } and not a bare backend", options);
    }
    const { backend } = options;
    if (backend !== undefined && typeof backend?.connect !== "function") {
      refuse(action, "backend", "a job backend", withoutLogin(backend));
    }
    const keep = options.keep === undefined ? undefined : toKeep(action, options.keep);
    this.#connection = backend ? backend.connect() : new MemoryConnection();
    this.#calls = new Calls(this.#connection);
    if (keep) this.#calls.method(action, "keep")(keep);
  }

  /** Adds a job that needs no payload, with the default options. */
  add<Name extends JobNameWithoutPayload<Jobs>>(
    name: Name,
  ): Promise<JobHandle<Jobs[Name]["result"]>>;
  /**
   * Adds a job, and resolves once the backend has stored it.
   *
   * @param name Chooses the handler.
   * @param payload A JSON value, or `undefined`. It is copied at once.
   * @param options Id, priority, attempts, delays and timeout.
   * @returns The job. Nobody has to ask for its result, even if it fails.
   */
  add<Name extends keyof Jobs & string>(
    name: Name,
    payload: Jobs[Name]["payload"],
    options?: JobAddOptions,
  ): Promise<JobHandle<Jobs[Name]["result"]>>;
  /** The same, for code that knows a job only by its id and result. */
  add<Name extends JobNameWithoutPayload<Jobs>>(name: Name): Promise<Job<Jobs[Name]["result"]>>;
  /** The same, for code that knows a job only by its id and result. */
  add<Name extends keyof Jobs & string>(
    name: Name,
    payload: Jobs[Name]["payload"],
    options?: JobAddOptions,
  ): Promise<Job<Jobs[Name]["result"]>>;
  async add(name: string, payload?: unknown, options: JobAddOptions = {}): Promise<Job<unknown>> {
    const action = "add a job";
    const signal = signalOf(action, options);
    const request = toRequest(action, name, payload, options, this.#connection);
    const job = await this.#calls.make(action, signal, () => this.#connection.add(request, signal));
    return toHandle(this.#calls, job, name);
  }

  /**
   * Adds several jobs in one round trip. If one of them is refused, none is added.
   *
   * @example
   * ```ts
   * import { JobQueue } from "@haversack/util/workqueue";
   * import assert from "node:assert/strict";
   *
   * await using queue = new JobQueue<{ double: { payload: number; result: number } }>();
   * await queue.work({ double: (n) => n * 2 });
   * const jobs = await queue.addMany([1, 2].map((payload) => ({ name: "double", payload })));
   * assert.deepEqual(await Promise.all(jobs.map((job) => job.result())), [2, 4]);
   * ```
   *
   * @param jobs Each has a `name`, a `payload`, and any options of `add` but `signal`.
   * @param options A signal that ends the wait for the backend.
   * @returns The jobs, in the same order.
   */
  async addMany<const List extends readonly JobToAdd<Jobs>[]>(
    jobs: List,
    options: JobWaitOptions = {},
  ): Promise<
    { -readonly [Index in keyof List]: JobHandle<Jobs[List[Index]["name"] & keyof Jobs]["result"]> }
  > {
    const action = "add jobs";
    const signal = signalOf(action, options);
    checkArray(action, "jobs", jobs);
    const connection = this.#connection;
    const requests = Array.from(jobs, (job, index) => {
      checkObject(action, `jobs[${index}]`, job);
      return toRequest(`add jobs[${index}]`, job.name, job.payload, job, connection);
    });
    const stored = await this.#calls.make(
      action,
      signal,
      () =>
        connection.addMany && requests.length > 0
          ? connection.addMany(requests, signal)
          : Promise.all(requests.map((request) => connection.add(request, signal))),
    );
    return stored.map((job, index) => toHandle(this.#calls, job, requests[index]!.name)) as never;
  }

  /**
   * Finds a job that is unfinished or kept, whichever process added it.
   *
   * @example
   * ```ts
   * import { JobQueue } from "@haversack/util/workqueue";
   * import assert from "node:assert/strict";
   *
   * await using queue = new JobQueue();
   * await queue.add("export", { user: 7 }, { id: "export:7" });
   * const job = await queue.get("export:7");
   * assert.deepEqual(await job?.status(), { state: "waiting", attempt: 0 });
   * assert.equal(await queue.get("export:8"), undefined);
   * ```
   *
   * @typeParam Name The job's name, if you know it, which narrows the type of its result.
   */
  async get<Name extends keyof Jobs & string = keyof Jobs & string>(
    id: string,
    options: JobWaitOptions = {},
  ): Promise<JobHandle<Jobs[Name]["result"]> | undefined> {
    const action = "get a job";
    const signal = signalOf(action, options);
    checkString(action, "id", id);
    const get = this.#calls.method(action, "get");
    const job = await this.#calls.make(action, signal, () => get(id, signal));
    return job && toHandle(this.#calls, job, job.name);
  }

  /**
   * Lists jobs: waiting and delayed ones with the next to run first, and finished ones with the
   * latest first.
   *
   * @example
   * ```ts
   * import { JobQueue } from "@haversack/util/workqueue";
   * import assert from "node:assert/strict";
   *
   * await using queue = new JobQueue();
   * await queue.addMany([{ name: "tidy" }, { name: "alert", priority: 9 }]);
   * const jobs = await queue.list({ state: "waiting" });
   * assert.deepEqual(jobs.map((job) => job.name), ["alert", "tidy"]);
   * assert.equal((await queue.counts()).waiting, 2);
   * ```
   */
  async list<Name extends keyof Jobs & string = keyof Jobs & string>(
    options: JobListOptions = {},
  ): Promise<JobHandle<Jobs[Name]["result"]>[]> {
    const action = "list jobs";
    const signal = signalOf(action, options);
    const { state, limit = 100 } = options;
    if (state !== undefined) checkChoice(action, "state", state, STATES);
    checkLimit(action, "limit", limit, 0);
    const list = this.#calls.method(action, "list");
    // By id, since a job may move on between two states' turns.
    const found = new Map<string, JobHandle<unknown>>();
    for (const each of state ? [state] : STATES) {
      const room = limit - found.size;
      const ask = () => room > 0 ? list(each, room, signal) : Promise.resolve([]);
      for (const job of await this.#calls.make(action, signal, ask)) {
        found.set(job.id, toHandle(this.#calls, job, job.name));
      }
    }
    return [...found.values()];
  }

  /** Counts the jobs in each state. Of the finished ones, only those that are kept count. */
  async counts(options: JobWaitOptions = {}): Promise<Record<JobState, number>> {
    const action = "count jobs";
    const signal = signalOf(action, options);
    const counts = this.#calls.method(action, "counts");
    return await this.#calls.make(action, signal, () => counts(signal));
  }

  /**
   * Sets or replaces a recurring job. Every process may make the same call at every start: each tick
   * still makes one job. One job stands for all the ticks that pass before a worker takes it, and a
   * time of day that daylight saving skips or repeats runs once.
   *
   * @example
   * ```ts
   * import { JobQueue } from "@haversack/util/workqueue";
   * import assert from "node:assert/strict";
   *
   * await using queue = new JobQueue();
   * await queue.schedule("nightly", { cron: "0 3 * * *", timeZone: "UTC" }, "backUp", null);
   * const [nightly] = await queue.schedules();
   * assert.equal(new Date(nightly!.next).getUTCHours(), 3);
   * assert.equal(await queue.unschedule("nightly"), true);
   * ```
   *
   * @param key Names the schedule: any non-empty text.
   * @param timing A `cron` expression with its `timeZone`, or `every` so many milliseconds.
   * @param name Chooses the handler.
   * @param rest The payload, and the options of each job.
   */
  async schedule<Name extends keyof Jobs & string>(
    key: string,
    timing: JobTiming,
    name: Name,
    ...rest: undefined extends Jobs[Name]["payload"]
      ? [payload?: Jobs[Name]["payload"], options?: JobScheduleOptions]
      : [payload: Jobs[Name]["payload"], options?: JobScheduleOptions]
  ): Promise<void> {
    const action = "schedule a job";
    const [payload, options = {}] = rest as [unknown, JobAddOptions?];
    const signal = signalOf(action, options);
    checkKey(action, "key", key);
    const checked = toTiming(action, timing);
    for (const option of ["id", "delay"] as const) {
      if (options[option] !== undefined) refuse(action, option, "left out", options[option]);
    }
    const request = toRequest(action, name, payload, options, this.#connection);
    const schedule = this.#calls.method(action, "schedule");
    await this.#calls.make(action, signal, async () => {
      await checkTicks(action, checked);
      this.#calls.checkConnected(action, signal);
      await schedule(key, checked, request, signal);
    });
  }

  /** Ends a schedule, and tells whether there was one. A job of it that has started goes on. */
  async unschedule(key: string, options: JobWaitOptions = {}): Promise<boolean> {
    const action = "end a schedule";
    const signal = signalOf(action, options);
    checkKey(action, "key", key);
    const unschedule = this.#calls.method(action, "unschedule");
    return await this.#calls.make(action, signal, () => unschedule(key, signal));
  }

  /** Lists the schedules, with the next to run first. */
  async schedules(options: JobWaitOptions = {}): Promise<JobSchedule[]> {
    const action = "list schedules";
    const signal = signalOf(action, options);
    const schedules = this.#calls.method(action, "schedules");
    const found = await this.#calls.make(action, signal, () => schedules(signal));
    return found.toSorted((a, b) => a.next - b.next || (a.key < b.key ? -1 : 1));
  }

  /**
   * Starts to run jobs, until `close`, and resolves once the backend is ready. A queue has one set
   * of handlers, and takes jobs of every name: one that has no handler counts as a failed attempt.
   * A `PermanentError`, or a result that JSON cannot carry, fails its job whatever attempts are left.
   * The handlers and `onError` run in the async context of this call, never in that of `add`.
   *
   * @param handlers An object with a function for each job name.
   * @param options Concurrency, a rate limit, and a listener for failures.
   */
  work(handlers: JobRunHandlers<Jobs>, options?: JobWorkOptions): Promise<void>;
  /** The same, for handlers that report no progress. */
  work(handlers: JobHandlers<Jobs>, options?: JobWorkOptions): Promise<void>;
  async work(handlers: JobRunHandlers<Jobs>, options: JobWorkOptions = {}): Promise<void> {
    const action = "start a worker";
    const signal = signalOf(action, options);
    const { concurrency = 1, onError, rateLimit } = options;
    checkLimit(action, "concurrency", concurrency, 1);
    if (onError !== undefined) checkFunction(action, "onError", onError);
    const limit = rateLimit === undefined ? undefined : toRateLimit(action, rateLimit);
    const run = toRunner(handlers, onError);
    signal?.throwIfAborted();
    if (this.#closing) throw closedError(action);
    if (this.#working) throw new Error(`Cannot ${action}: a queue can start only one`);

    this.#working = true;
    try {
      if (limit) {
        await this.#calls.method(action, "limitRate")(limit, signal);
        this.#calls.checkConnected(action, signal);
      }
      await this.#connection.work(run, concurrency, signal);
    } catch (error) {
      this.#working = false;
      throw this.#calls.closed ? closedError(action) : error;
    }
    const stop = (): void => void this.#connection.drain();
    if (signal?.aborted) stop();
    else if (!this.#calls.closed) this.#unlisten = onAbort(signal, stop);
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
      this.#unlisten?.();
      await this.#calls.abort(reason);
      throw reason;
    }
  }

  /** Calls {@linkcode JobQueue.close}. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #closeInOrder(): Promise<void> {
    await this.#connection.drain();
    await this.#calls.finish();
    this.#unlisten?.();
    await this.#calls.release(closedError(GET_RESULT));
  }
}
