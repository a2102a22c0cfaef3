import type {
  JobBackend,
  JobBackoff,
  JobContext,
  JobKeep,
  JobRateLimit,
  JobState,
  JobStatus,
} from "../job_backend.ts";

/** The types of one kind of job. Each is a JSON value, or `void` for none. */
export interface JobDefinition {
  /** What `add` takes, and the handler receives. */
  payload: unknown;
  /** What the handler returns, and `result()` gives. */
  result: unknown;
}

/** What a handler is told about the run that it is in, and how it reports on it. */
export interface JobRunContext extends JobContext {
  /**
   * Sets the `progress` in the job's status, and throws for what JSON cannot carry. The promise
   * resolves once the value is stored. It never rejects, so nobody has to wait for it.
   */
  readonly progress: (value: unknown) => Promise<void>;
}

/** A handler for every name in `Jobs`. */
export type JobRunHandlers<Jobs extends Record<keyof Jobs, JobDefinition>> = {
  readonly [Name in keyof Jobs]: (
    payload: Jobs[Name]["payload"],
    context: JobRunContext,
  ) => Jobs[Name]["result"] | PromiseLike<Jobs[Name]["result"]>;
};

/**
 * Handlers that cannot report progress. Prefer {@linkcode JobRunHandlers}, whose context has
 * `progress`.
 */
export type JobHandlers<Jobs extends Record<keyof Jobs, JobDefinition>> = {
  readonly [Name in keyof Jobs]: (
    payload: Jobs[Name]["payload"],
    context: JobContext,
  ) => Jobs[Name]["result"] | PromiseLike<Jobs[Name]["result"]>;
};

/** Lets `steps(context)` infer the queue's job definitions. No context has this property. */
export interface JobsOf<Jobs> {
  /** Exists only in types. */
  "~jobs"?(jobs: Jobs): void;
}

/** The names in `Jobs` whose payload may be left out. */
export type JobNameWithoutPayload<Jobs extends Record<keyof Jobs, JobDefinition>> = {
  [Name in keyof Jobs & string]: undefined extends Jobs[Name]["payload"] ? Name : never;
}[keyof Jobs & string];

/** Options for the {@linkcode JobQueue} constructor. */
export interface JobQueueOptions {
  /** Where jobs are stored, such as `sqliteBackend(…)`. Without it, they stay in memory. */
  backend?: JobBackend | undefined;
  /**
   * Bounds the finished jobs that are kept. It applies as this queue finishes jobs. In memory, the
   * default `count` is 1,000.
   *
   * @default {{ count: 100_000, age: 3_600_000 }}
   */
  keep?: JobKeep | undefined;
  /**
   * Called in the async context of each `add`. Its JSON value is stored beside the payload, and
   * reaches `around` and `inspect`. Use it for trace context and request ids.
   */
  meta?: (() => unknown) | undefined;
}

/** Options for a {@linkcode JobQueue} call that waits. */
export interface JobWaitOptions {
  /** Ends the wait: the call rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** Options for {@linkcode JobQueue.add}. */
export interface JobAddOptions {
  /**
   * Any non-empty text. While a job that has this id is unfinished or kept, `add` gives that job and
   * stores nothing. Without it, the job gets a new id.
   */
  id?: string | undefined;
  /**
   * Any non-empty text. While a job with this key has not started, `add` gives that job and stores
   * nothing. Once that job has started, the key is free.
   */
  dedupe?: string | undefined;
  /**
   * An integer from -1,000,000 to 1,000,000. Larger goes first, and equal ones in the order in which
   * they became ready to run.
   *
   * @default {5}
   */
  priority?: number | undefined;
  /**
   * How often to try the job, the first time included.
   *
   * @default {1}
   */
  attempts?: number | undefined;
  /**
   * Milliseconds before the job may start.
   *
   * @default {0}
   */
  delay?: number | undefined;
  /**
   * Milliseconds between a failure and the next attempt.
   *
   * @default {0}
   */
  retryDelay?: number | undefined;
  /** Multiplies `retryDelay`, which must be above 0 for that, after each further failure. */
  backoff?: JobBackoff | undefined;
  /**
   * Milliseconds for each attempt. After them its signal aborts, and it fails with a `TimeoutError`,
   * whether or not the handler stops.
   *
   * @default {Infinity}
   */
  timeout?: number | undefined;
  /** Ends the wait for the backend. It does not cancel a job that has already been sent. */
  signal?: AbortSignal | undefined;
}

/** One job for {@linkcode JobQueue.addMany}: its name, its payload, and the options of `add`. */
export type JobToAdd<
  Jobs extends Record<keyof Jobs, JobDefinition>,
  Name extends keyof Jobs & string = keyof Jobs & string,
> = Name extends unknown ?
    & Omit<JobAddOptions, "signal">
    & { name: Name }
    & (undefined extends Jobs[Name]["payload"] ? { payload?: Jobs[Name]["payload"] }
      : { payload: Jobs[Name]["payload"] })
  : never;

/** Options for {@linkcode JobQueue.schedule}, which apply to each of its jobs. */
export type JobScheduleOptions = Omit<JobAddOptions, "id" | "delay">;

/** Options for {@linkcode JobQueue.list}. */
export interface JobListOptions {
  /** The state of the jobs. Without it, each state comes in turn, from `"delayed"` on. */
  state?: JobState | undefined;
  /**
   * The most jobs to give. May be `Infinity`.
   *
   * @default {100}
   */
  limit?: number | undefined;
  /** Ends the wait for the backend. */
  signal?: AbortSignal | undefined;
}

/** The job that `around` is told of. */
export interface JobRunInfo {
  /** The id that `add` gave. */
  readonly id: string;
  /** Chooses the handler. */
  readonly name: string;
  /** What the handler receives. */
  readonly payload: unknown;
  /** 1 on the first attempt, and one more after each failure. */
  readonly attempt: number;
  /** The most attempts to make, possibly `Infinity`. */
  readonly attempts: number;
  /** What the `meta` function of the queue that added the job gave, or `undefined`. */
  readonly meta: unknown;
}

/** Options for {@linkcode JobQueue.work}. */
export interface JobWorkOptions {
  /**
   * The most jobs that this queue runs at once.
   *
   * @default {1}
   */
  concurrency?: number | undefined;
  /**
   * Bounds how often attempts start. It is stored with the jobs, and binds every worker of the queue
   * until another call of `work` replaces it. A `count` of `Infinity` lifts it.
   */
  rateLimit?: JobRateLimit | undefined;
  /**
   * Told of every attempt that fails here, with the error as it was thrown. Without it, a failure
   * shows only in the job's `result()`. What it throws is an uncaught error.
   */
  onError?:
    | ((error: Error, job: { id: string; name: string; attempt: number }) => void)
    | undefined;
  /**
   * Wraps each run, for traces, metrics and logs. It must call `next` once. The handler runs in the
   * async context of that call, and `next()` gives its result or rejects with its error. When the
   * job is suspended by a step, `next()` resolves with `undefined`.
   *
   * The handler's outcome stands, whatever `around` returns. An error that `around` throws counts
   * as if the handler had thrown it.
   */
  around?: ((job: JobRunInfo, next: () => Promise<unknown>) => unknown) | undefined;
  /** Stops the queue from taking jobs, for good. Those that are running finish. */
  signal?: AbortSignal | undefined;
}

/**
 * A job's id and result. Prefer {@linkcode JobHandle}, which is what a {@linkcode JobQueue} gives,
 * and which can also report on, cancel and retry the job.
 */
export interface Job<Result> {
  /** Unique within the queue. Its form depends on the backend. */
  readonly id: string;
  /**
   * Waits for the job to finish. If its last attempt fails, this rejects with a plain `Error` that
   * has the `name`, `message`, `code` and `stack` of what the handler threw, and if it is cancelled,
   * with one named `AbortError`. It also rejects if the queue closes before a call has learned the
   * outcome, or if the backend cannot be reached, in which case it can be called again. An abort
   * leaves the job as it is.
   */
  result(options?: JobWaitOptions): Promise<Result>;
}

/** A job in a {@linkcode JobQueue}, wherever it was added and wherever it runs. */
export interface JobHandle<Result> extends Job<Result> {
  /** Chooses the handler. */
  readonly name: string;
  /** Tells where the job stands. It rejects once a finished job is no longer kept. */
  status(options?: JobWaitOptions): Promise<JobStatus>;
  /**
   * Ends a job that has not finished, and tells whether it did. A waiting job never runs, a running
   * one has its signal aborted, and neither is retried.
   */
  cancel(options?: JobWaitOptions): Promise<boolean>;
  /** Queues a failed job again, with all its attempts, and tells whether it did. */
  retry(options?: JobWaitOptions): Promise<boolean>;
}
