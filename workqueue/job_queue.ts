/**
 * A queue of named jobs with JSON payloads, in memory or on a durable backend.
 *
 * @module
 */

import { abortable } from "../internal/abortable.ts";
import {
  checkChoice,
  checkFunction,
  checkLimit,
  checkObject,
  checkString,
  refuse,
} from "../internal/check.ts";
import { onAbort, signalOf } from "../internal/on_abort.ts";
import { withoutLogin } from "../internal/without_login.ts";
import { Calls, closedError, requireFeature } from "./_jobs/calls.ts";
import { GET_RESULT, toHandle } from "./_jobs/handle.ts";
import { checkKey, refuseOptions, toKeep, toRateLimit } from "./_jobs/checks.ts";
import { INTAKE, Intake } from "./_jobs/intake.ts";
import { retryAll, search, stats, toDetails } from "./_jobs/operating.ts";
import type {
  JobDetails,
  JobQueueStats,
  JobRetryAllOptions,
  JobSearchOptions,
} from "./_jobs/operating_types.ts";
import { toStoredTiming, toTiming } from "./_jobs/timing.ts";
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
  JobRunContext,
  JobRunHandlers,
  JobScheduleOptions,
  JobsOf,
  JobToAdd,
  JobWaitOptions,
  JobWorkOptions,
} from "./_jobs/types.ts";
import { MemoryConnection } from "./_memory/connection.ts";
import { encodeRecord } from "./_steps/records.ts";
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
  JobRunInfo,
  JobScheduleOptions,
  JobsOf,
  JobToAdd,
  JobWaitOptions,
  JobWorkOptions,
} from "./_jobs/types.ts";
export type {
  JobDetails,
  JobQueueStats,
  JobRetryAllOptions,
  JobSearchOptions,
} from "./_jobs/operating_types.ts";
export type { JobStepDetails } from "./_steps/types.ts";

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
  #intake: Intake;
  #working = false;
  #unlisten: (() => void) | undefined;
  #closing: Promise<void> | undefined;

  /**
   * Creates a queue. It connects on first use, and runs no job until `work` is called.
   *
   * @throws {TypeError | RangeError} If an option is wrong.
   * @throws {Error} If the backend does not support an option.
   */
  constructor(options: JobQueueOptions = {}) {
    const action = "create a job queue";
    checkObject(action, "options", withoutLogin(options));
    // This slip would keep the jobs in memory, and seem to work.
    if ("connect" in options) {
      refuse(action, "options", "{ backend } and not a bare backend", options);
    }
    const { backend, meta } = options;
    if (backend !== undefined && typeof backend?.connect !== "function") {
      refuse(action, "backend", "a job backend", withoutLogin(backend));
    }
    const keep = options.keep === undefined ? undefined : toKeep(action, options.keep);
    if (meta !== undefined) checkFunction(action, "meta", meta);
    const connection = this.#connection = backend ? backend.connect() : new MemoryConnection();
    if (meta) requireFeature(action, connection, "meta");
    if (keep?.failed) requireFeature(action, connection, "keep.failed");
    this.#calls = new Calls(connection);
    this.#intake = new Intake(connection, this.#calls, meta);
    Object.defineProperty(this, Symbol.for(INTAKE), { value: this.#intake });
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
   * @throws {TypeError | RangeError} If an option is wrong, or JSON would change the payload.
   */
  add<Name extends keyof Jobs & string>(
    name: Name,
    payload: Jobs[Name]["payload"],
    options?: JobAddOptions,
  ): Promise<JobHandle<Jobs[Name]["result"]>>;
  /** @ignore */
  add<Name extends JobNameWithoutPayload<Jobs>>(name: Name): Promise<Job<Jobs[Name]["result"]>>;
  /** @ignore */
  add<Name extends keyof Jobs & string>(
    name: Name,
    payload: Jobs[Name]["payload"],
    options?: JobAddOptions,
  ): Promise<Job<Jobs[Name]["result"]>>;
  async add(name: string, payload?: unknown, options: JobAddOptions = {}): Promise<Job<unknown>> {
    const action = "add a job";
    const signal = signalOf(action, options);
    const request = this.#intake.prepare(action, name, payload, options);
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
   * @throws {TypeError | RangeError} If an option is wrong, or JSON would change a payload.
   */
  async addMany<const List extends readonly JobToAdd<Jobs>[]>(
    jobs: List,
    options: JobWaitOptions = {},
  ): Promise<
    { -readonly [Index in keyof List]: JobHandle<Jobs[List[Index]["name"] & keyof Jobs]["result"]> }
  > {
    const action = "add jobs";
    const signal = signalOf(action, options);
    const requests = this.#intake.prepareAll("add", "jobs", jobs);
    const stored = await this.#intake.store(action, requests, signal);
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
    const job = await this.#calls.ask(action, signal, "get", id);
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
    return await this.#calls.ask(action, signal, "counts");
  }

  /**
   * Gives all that is known of a job: its payload, state, times, steps, and result or error.
   *
   * @example
   * ```ts
   * import { JobQueue } from "@haversack/util/workqueue";
   * import assert from "node:assert/strict";
   *
   * await using queue = new JobQueue<{ mail: { payload: { to: string }; result: void } }>();
   * const { id } = await queue.add("mail", { to: "ada@example.com" });
   * assert.equal((await queue.inspect(id))?.payload.to, "ada@example.com");
   * ```
   *
   * @typeParam Name The job's name, if you know it, which narrows its payload and result.
   * @returns The details, or `undefined` if no job that is unfinished or kept has this id.
   * @throws {TypeError} If `id` is not a string.
   */
  async inspect<Name extends keyof Jobs & string = keyof Jobs & string>(
    id: string,
    options: JobWaitOptions = {},
  ): Promise<JobDetails<Jobs, Name> | undefined> {
    const action = "inspect a job";
    const signal = signalOf(action, options);
    checkString(action, "id", id);
    const record = await this.#calls.ask(action, signal, "inspect", id);
    return record && toDetails(record) as JobDetails<Jobs, Name>;
  }

  /**
   * Gives the details of jobs by state and name, in the order of {@linkcode JobQueue.list}.
   *
   * @example
   * ```ts
   * import { JobQueue } from "@haversack/util/workqueue";
   * import assert from "node:assert/strict";
   *
   * await using queue = new JobQueue();
   * await queue.addMany([1, 2, 3].map((payload) => ({ name: "mail", payload })));
   * const page = await queue.search({ state: "waiting", name: "mail", offset: 1, limit: 1 });
   * assert.deepEqual(page.map((job) => job.payload), [2]);
   * ```
   *
   * @throws {TypeError | RangeError} If an option is wrong.
   */
  search<Name extends keyof Jobs & string = keyof Jobs & string>(
    options: JobSearchOptions<Name> = {},
  ): Promise<JobDetails<Jobs, Name>[]> {
    return search(this.#calls, options) as Promise<JobDetails<Jobs, Name>[]>;
  }

  /**
   * Gives what a health check needs: the counts, whether the queue is paused, and how long the next
   * job in line has been ready.
   *
   * @example
   * ```ts
   * import { JobQueue } from "@haversack/util/workqueue";
   * import assert from "node:assert/strict";
   *
   * await using queue = new JobQueue();
   * await queue.pause();
   * const { counts, paused, lag } = await queue.stats();
   * assert.deepEqual([counts.waiting, paused, lag], [0, true, 0]);
   * await queue.resume();
   * ```
   */
  async stats(options: JobWaitOptions = {}): Promise<JobQueueStats> {
    return await stats(this.#calls, signalOf("get a queue's stats", options));
  }

  /**
   * Stops every worker of the queue from starting jobs, until `resume`. The pause is stored with the
   * queue. Running jobs finish, and `add` still works.
   */
  async pause(options: JobWaitOptions = {}): Promise<void> {
    const action = "pause a queue";
    await this.#calls.ask(action, signalOf(action, options), "setPaused", true);
  }

  /** Ends a pause, for every worker of the queue. */
  async resume(options: JobWaitOptions = {}): Promise<void> {
    const action = "resume a queue";
    await this.#calls.ask(action, signalOf(action, options), "setPaused", false);
  }

  /**
   * Retries the jobs that have failed, oldest first, each with all its attempts. A job that fails
   * after this call has begun is left alone, and so is a cancelled job.
   *
   * @example
   * ```ts
   * import { JobQueue } from "@haversack/util/workqueue";
   * import assert from "node:assert/strict";
   *
   * await using queue = new JobQueue();
   * await queue.work({ mail: () => Promise.reject(new Error("No route")) });
   * await assert.rejects((await queue.add("mail")).result());
   * assert.equal(await queue.retryAll({ name: "mail" }), 1);
   * ```
   *
   * @returns How many jobs were retried.
   * @throws {TypeError} If `name` is not a string.
   */
  retryAll<Name extends keyof Jobs & string>(
    options: JobRetryAllOptions<Name> = {},
  ): Promise<number> {
    return retryAll(this.#calls, options);
  }

  /**
   * Makes a delayed job ready to run, and tells whether it did. This ends a step's `sleep`. A
   * schedule's job runs in place of its tick. A job that waits for its children is left alone.
   *
   * @example
   * ```ts
   * import { JobQueue } from "@haversack/util/workqueue";
   * import assert from "node:assert/strict";
   *
   * await using queue = new JobQueue();
   * const job = await queue.add("remind", null, { delay: 86_400_000 });
   * assert.equal(await queue.runNow(job.id), true);
   * assert.equal((await job.status()).state, "waiting");
   * ```
   *
   * @throws {TypeError} If `id` is not a string.
   */
  async runNow(id: string, options: JobWaitOptions = {}): Promise<boolean> {
    const action = "run a job now";
    const signal = signalOf(action, options);
    checkString(action, "id", id);
    const wake = encodeRecord({ type: "wake", at: Date.now() });
    return await this.#calls.ask(action, signal, "runNow", id, wake);
  }

  /**
   * Deletes a finished job, which frees its id, and tells whether it did. To delete a job that has
   * not finished, cancel it first.
   *
   * @example
   * ```ts
   * import { JobQueue } from "@haversack/util/workqueue";
   * import assert from "node:assert/strict";
   *
   * await using queue = new JobQueue();
   * const job = await queue.add("export");
   * assert.equal(await queue.remove(job.id), false);
   * await job.cancel();
   * assert.equal(await queue.remove(job.id), true);
   * ```
   *
   * @throws {TypeError} If `id` is not a string.
   */
  async remove(id: string, options: JobWaitOptions = {}): Promise<boolean> {
    const action = "remove a job";
    const signal = signalOf(action, options);
    checkString(action, "id", id);
    return await this.#calls.ask(action, signal, "remove", id);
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
   * @throws {TypeError | RangeError} If the timing, the payload or an option is wrong.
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
    refuseOptions(action, options, ["id", "delay", "dedupe"]);
    const request = this.#intake.check(action, name, payload, options);
    const schedule = this.#calls.method(action, "schedule");
    await this.#calls.make(action, signal, async () => {
      const stored = await toStoredTiming(action, checked);
      this.#calls.checkConnected(action, signal);
      await schedule(key, stored, request, signal);
    });
  }

  /** Ends a schedule, and tells whether there was one. A job of it that has started goes on. */
  async unschedule(key: string, options: JobWaitOptions = {}): Promise<boolean> {
    const action = "end a schedule";
    const signal = signalOf(action, options);
    checkKey(action, "key", key);
    return await this.#calls.ask(action, signal, "unschedule", key);
  }

  /** Lists the schedules, with the next to run first. */
  async schedules(options: JobWaitOptions = {}): Promise<JobSchedule[]> {
    const action = "list schedules";
    const signal = signalOf(action, options);
    const found = await this.#calls.ask(action, signal, "schedules");
    return found.toSorted((a, b) => a.next - b.next || (a.key < b.key ? -1 : 1));
  }

  /**
   * Starts to run jobs, until `close`, and resolves once the backend is ready. A queue has one set
   * of handlers, and takes jobs of every name: one that has no handler counts as a failed attempt.
   * A `PermanentError`, or a result that JSON cannot carry, fails its job whatever attempts are left.
   * The handlers and `onError` run in the async context of this call, never in that of `add`.
   *
   * @param handlers An object with a function for each job name.
   * @param options Concurrency, a rate limit, a wrapper for each run, and a listener for failures.
   * @throws {TypeError | RangeError} If a handler or an option is wrong.
   * @throws {Error} If this queue has a worker already, or is closed.
   */
  work(
    handlers: {
      readonly [Name in keyof Jobs]: (
        payload: Jobs[Name]["payload"],
        context: JobRunContext & JobsOf<Jobs>,
      ) => Jobs[Name]["result"] | PromiseLike<Jobs[Name]["result"]>;
    },
    options?: JobWorkOptions,
  ): Promise<void>;
  /** @ignore */
  work(handlers: JobRunHandlers<Jobs>, options?: JobWorkOptions): Promise<void>;
  /** @ignore */
  work(handlers: JobHandlers<Jobs>, options?: JobWorkOptions): Promise<void>;
  async work(handlers: JobRunHandlers<Jobs>, options: JobWorkOptions = {}): Promise<void> {
    const action = "start a worker";
    const signal = signalOf(action, options);
    const { concurrency = 1, around, onError, rateLimit } = options;
    checkLimit(action, "concurrency", concurrency, 1);
    if (onError !== undefined) checkFunction(action, "onError", onError);
    if (around !== undefined) {
      checkFunction(action, "around", around);
      requireFeature(action, this.#connection, "meta", "around");
    }
    const limit = rateLimit === undefined ? undefined : toRateLimit(action, rateLimit);
    const run = toRunner(handlers, { around, onError }, this.#intake);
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
   * abort, and the call rejects. A shared backend gets those jobs back at once, with no attempt used.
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
