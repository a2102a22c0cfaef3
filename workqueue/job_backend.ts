/**
 * The contract between a `JobQueue` and its backend, and the types that both share. Only the author
 * of a backend needs {@linkcode JobConnection}.
 *
 * @module
 */

/** What a handler is told about the run that it is in. */
export interface JobContext {
  /** The id that `add` gave. It is the same on every run of a job, so it can detect a repeat. */
  readonly id: string;
  /** 1 on the first attempt, and one more after each failure. */
  readonly attempt: number;
  /**
   * Aborts when the outcome of this run is no longer wanted: the job was cancelled or ran out of
   * time, `close` was aborted, or the backend took this worker for dead and gave the job to another.
   */
  readonly signal: AbortSignal;
}

/** The context that a backend passes to `run`, where it has more to offer than a `JobContext`. */
export interface JobAttempt extends JobContext {
  /** The job's `timeout`, as it was stored. The queue enforces it. */
  readonly timeout?: number | undefined;
  /**
   * Stores a JSON value, to which the caller has no reference, as the job's progress. Values are
   * stored in the order of the calls, and before the outcome. It never rejects.
   */
  progress?(value: unknown): Promise<void>;
  /** The job's `attempts`, as it was stored. It may be `Infinity`. */
  readonly attempts?: number | undefined;
  /** The job's `meta`, as it was stored. */
  readonly meta?: unknown;
  /** The same value as in the job's {@linkcode StoredJob}. */
  readonly instance?: string | undefined;
  /**
   * Tells the backend to ignore the outcome of this run, and to run the job again later. The run
   * uses up no attempt, and the job keeps the error of its last failed attempt. Until then the job
   * is `"delayed"`. The queue calls this at most once, before `run` resolves.
   *
   * @param wait Milliseconds, possibly 0 or `Infinity`. With `"children"`, the job is ready as soon
   * as it has no unfinished child, which may be at once.
   */
  postpone?(wait: number | "children"): void;
  /** Gives access to the job's step records and children. It needs `postpone`. */
  steps?(): JobStepStore;
}

/**
 * The stored steps and the children of a job, as one run sees them.
 *
 * A method that writes must reject, and store nothing, if this run no longer holds the job. While
 * the run does hold it, every method waits for a server that is away, and does not reject.
 */
export interface JobStepStore {
  /** Gives the job's records, oldest first. They last as long as the job, also through `retry`. */
  read(): Promise<string[]>;
  /** Adds a record, which is JSON text that only the queue interprets. */
  append(record: string): Promise<void>;
  /**
   * Adds jobs as children of this one. Each has an `id`, and none has `dedupe`. A job whose id is
   * taken is not added, and the job that has the id does not become a child.
   *
   * @returns The ids that were taken.
   */
  addChildren(jobs: readonly JobRequest[]): Promise<string[]>;
  /**
   * Tells how each of these children ended, even if it is no longer kept. A failed child that has
   * been retried is `"unfinished"` again. The answer is `undefined` for an id that was never added
   * as a child, and it may be `undefined` for a child that was cancelled.
   */
  children(ids: readonly string[]): Promise<(JobOutcome | "unfinished" | undefined)[]>;
}

/**
 * Where a job stands. A `"delayed"` job waits for its time, and counts as `"waiting"` from then on,
 * whether or not a worker runs. The last three are the finished states.
 */
export type JobState = "delayed" | "waiting" | "running" | "done" | "failed" | "cancelled";

/** What is known of a job. A property that has no value is left out. */
export interface JobStatus {
  /** Where the job stands. */
  state: JobState;
  /** The number of the attempt that is running or ran last; 0 before the first. */
  attempt: number;
  /** What a handler last gave to `progress`, in any attempt. */
  progress?: unknown;
  /** Why the last attempt failed, or an `AbortError` for a cancelled job. A done job has none. */
  error?: { name: string; message: string; code?: string | number; stack?: string };
}

/** The parts of an error that a job stores. */
export interface JobError {
  /** The error's name, such as `"TypeError"`. */
  name: string;
  /** The error's message. */
  message: string;
  /** The error's `code`, if that is a string or a number. */
  code?: string | number;
  /** The error's stack trace. */
  stack?: string;
  /** The error that caused this one. The chain ends after five causes. */
  cause?: JobError;
}

/** All that a backend holds of a job. Times are epoch milliseconds. */
export interface JobRecord {
  /** As in {@linkcode StoredJob}. */
  id: string;
  /** Chooses the handler. */
  name: string;
  /** The payload, in every state. Like all values here, it is a copy that the caller may change. */
  payload: unknown;
  /** Where the job stands. */
  state: JobState;
  /** As in {@linkcode JobStatus}. */
  attempt: number;
  /** The most attempts to make, possibly `Infinity`. */
  attempts: number;
  /** Larger goes first. */
  priority: number;
  /** As in {@linkcode JobStatus}. */
  progress?: unknown;
  /** The result of a done job. */
  result?: unknown;
  /** As in {@linkcode JobStatus}, with the `cause` that the failed outcome's error had. */
  error?: JobError | undefined;
  /** The `meta` of the job's request. */
  meta?: unknown;
  /** The id of the job that added this one as a child. */
  parent?: string | undefined;
  /** The job's step records, oldest first. */
  steps?: readonly string[] | undefined;
  /** When the job was added. */
  addedAt?: number | undefined;
  /**
   * When the job is due, or when it last became ready: after its delay, at its tick, or after a
   * failure, `retry`, `runNow` or its last child. A job that waits for children has none.
   */
  runAt?: number | undefined;
  /** When the job's latest run started. */
  startedAt?: number | undefined;
  /** When the job finished, if it is in a finished state. */
  finishedAt?: number | undefined;
}

/** Chooses a page of the jobs in one state. */
export interface JobQuery {
  /** The state of the jobs. */
  state: JobState;
  /** The name of the jobs, or `undefined` for any. */
  name: string | undefined;
  /** How many matching jobs to skip. */
  offset: number;
  /** The most jobs to give: at least 1, and possibly `Infinity`. */
  limit: number;
}

/** How the wait between attempts grows: `retryDelay * factor ** (failures - 1)`. */
export interface JobBackoff {
  /**
   * What each wait is multiplied by to give the next: at least 1.
   *
   * @default {2}
   */
  factor?: number | undefined;
  /**
   * The longest wait, in milliseconds.
   *
   * @default {Infinity}
   */
  maxDelay?: number | undefined;
  /**
   * The share of each wait, from 0 to 1, that may be cut at random. `true` means 1.
   *
   * @default {0}
   */
  jitter?: number | boolean | undefined;
}

/** Bounds the finished jobs that are kept. What is left out has the backend's default. */
export interface JobKeep {
  /** The most done jobs, and apart from them the most that failed or were cancelled. May be 0. */
  count?: number | undefined;
  /** Milliseconds for which a job is kept after it has finished. May be 0. */
  age?: number | undefined;
  /** Separate bounds for failed and cancelled jobs. A bound that is left out is the one above. */
  failed?: { count?: number | undefined; age?: number | undefined } | undefined;
}

/** Bounds how often attempts start, over all the workers of a queue. */
export interface JobRateLimit {
  /** The most starts in one interval. `Infinity` lifts the limit. */
  count: number;
  /** Whole milliseconds. */
  interval: number;
}

/** When a recurring job runs. */
export type JobTiming =
  | {
    /** Five fields from minute to weekday, six with seconds first, or a name such as `@daily`. */
    cron: string;
    /**
     * An IANA name, such as `"Europe/Oslo"`. The default is the same on all machines.
     *
     * @default {"UTC"}
     */
    timeZone?: string | undefined;
    every?: undefined;
  }
  | {
    /** Whole milliseconds between ticks, and before the first. */
    every: number;
    cron?: undefined;
    timeZone?: undefined;
  };

/** A recurring job. It has either `cron` and `timeZone`, or `every`. */
export type JobSchedule = JobTiming & {
  /** Names the schedule within its queue. */
  key: string;
  /** The name of its jobs. */
  name: string;
  /** When its next job is due, in epoch milliseconds. In the past while that job waits. */
  next: number;
};

/** A job that a backend holds. */
export interface StoredJob {
  /** The id that the caller chose, exactly as it was given, or else a generated one. */
  id: string;
  /** Chooses the handler. */
  name: string;
  /**
   * Waits until the job is finished. A cancelled job gives a failure named `AbortError`. Each call
   * looks afresh, since `retry` can undo a failure.
   */
  outcome: (signal?: AbortSignal) => Promise<JobOutcome>;
  /**
   * Tells this job apart from earlier and later jobs with the same id. The queue passes it to
   * `status`, `cancel` and `retry`, which treat a job with another instance as not held.
   */
  instance?: string | undefined;
}

/** A checked job, as a backend receives it. */
export interface JobRequest {
  /** Chooses the handler. */
  name: string;
  /** A JSON value or `undefined`, to which the caller has no reference. */
  payload: unknown;
  /** An integer from -1,000,000 to 1,000,000. Larger goes first. */
  priority: number;
  /** The most attempts to make: at least 1, and possibly `Infinity`. */
  attempts: number;
  /** Milliseconds before the first attempt, possibly `Infinity`. */
  delay: number;
  /** Milliseconds between attempts, possibly `Infinity`. */
  retryDelay: number;
  /**
   * Any non-empty text, NUL and lone surrogates included. While the backend holds a job that has
   * this id, in any state, it stores nothing and answers with that job. The ids that a backend
   * generates must be such that nobody would choose one by chance, which rules out a bare counter.
   */
  id?: string | undefined;
  /** Finite milliseconds for each attempt. A backend only stores it, for {@linkcode JobAttempt}. */
  timeout?: number | undefined;
  /** Makes `retryDelay` grow. JSON can carry it. */
  backoff?: JobBackoff | undefined;
  /** A JSON value, to which the caller has no reference. A backend only stores it. */
  meta?: unknown;
  /**
   * Any non-empty text. While the backend holds a job with this key that has neither started nor
   * been cancelled, it stores nothing and answers with that job. A taken `id` comes first.
   */
  dedupe?: string | undefined;
}

/**
 * How an attempt, or a whole job, ended. JSON can carry it. The `error` may also have a `cause`, as
 * in {@linkcode JobError}, which a backend stores with it.
 */
export type JobOutcome =
  | { ok: true; result?: unknown }
  | {
    ok: false;
    error: { name: string; message: string; code?: string | number; stack?: string };
    /** Set where no further attempt may be made. */
    final?: boolean;
  };

/**
 * One {@linkcode JobQueue}'s use of a backend. Only the author of a backend needs this.
 *
 * The queue checks every argument, enforces timeouts, and gives handlers their async context. It
 * refuses a call or an option that needs an optional member which is missing. It makes no call with
 * a signal that has aborted already, or after `close`; a later abort rejects with its reason.
 */
export interface JobConnection {
  /** The optional parts of a {@linkcode JobRequest} that this backend honours. */
  readonly supports?: readonly ("id" | "timeout" | "backoff")[];
  /**
   * Further options that this backend honours: `"dedupe"`, `"keep.failed"`, and `"meta"`, which
   * also promises `attempts` and `meta` in each {@linkcode JobAttempt}.
   */
  readonly features?: readonly string[];
  /**
   * Stores a job, or rejects when `signal` aborts. The function `outcome` waits for the job's last
   * attempt, and rejects only on its own signal, or where the backend cannot tell how that ended.
   * The answer may be a whole {@linkcode StoredJob}.
   */
  add(
    job: JobRequest,
    signal?: AbortSignal,
  ): Promise<{ id: string; outcome: (signal?: AbortSignal) => Promise<JobOutcome> }>;
  /**
   * Starts to pass jobs to `run`, or rejects when `signal` aborts. `run` never rejects, and may change
   * the payload that it is given. Its context may be a {@linkcode JobAttempt}.
   */
  work(
    run: (name: string, payload: unknown, context: JobContext) => Promise<JobOutcome>,
    concurrency: number,
    signal?: AbortSignal,
  ): Promise<void>;
  /**
   * Starts no more jobs, and resolves once the outcomes of the running ones are stored and
   * delivered, or `close` is called. It never rejects, and may be called more than once.
   */
  drain(): Promise<void>;
  /** Releases everything at once. Running jobs are aborted, and waits rejected, with `reason`. */
  close(reason: unknown): void;

  /**
   * Stores one or more jobs in one round trip, and answers in their order. Two of them may have the
   * same `id`, and the first then counts. Without this method, the queue calls `add` for each.
   */
  addMany?(jobs: readonly JobRequest[], signal?: AbortSignal): Promise<StoredJob[]>;
  /** Finds a job by its id, which may be any text. */
  get?(id: string, signal?: AbortSignal): Promise<StoredJob | undefined>;
  /** Tells where a job stands, or gives `undefined` if it is not held. */
  status?(id: string, signal?: AbortSignal, instance?: string): Promise<JobStatus | undefined>;
  /**
   * Makes an unfinished job `"cancelled"` before it resolves, and answers whether this call did so.
   * The job never starts again. If it is running, in any process, its signal soon aborts with an
   * `AbortError`, and its outcome is dropped. For a schedule's next job, this skips one tick. The
   * job's unfinished children are cancelled too, and theirs.
   */
  cancel?(id: string, signal?: AbortSignal, instance?: string): Promise<boolean>;
  /**
   * Makes a `"failed"` job `"waiting"`, with `attempt` 0 and no error, and answers whether this call
   * did so. A job in any other state is left alone.
   */
  retry?(id: string, signal?: AbortSignal, instance?: string): Promise<boolean>;
  /**
   * Gives up to `limit` jobs, which is at least 1 and possibly `Infinity`: waiting and delayed ones
   * with the next to run first, finished ones with the latest first, running ones in any order.
   */
  list?(state: JobState, limit: number, signal?: AbortSignal): Promise<StoredJob[]>;
  /** Counts the jobs in each state. */
  counts?(signal?: AbortSignal): Promise<Record<JobState, number>>;
  /**
   * Sets the bounds that apply as this connection finishes jobs; either may be `Infinity`. If it is
   * called, that is right after `connect`. A wait that is under way still learns its job's outcome.
   */
  keep?(limits: JobKeep): void;
  /**
   * Called before `work`. Stores the limit with the queue, where it replaces any other, and binds
   * every worker, those that named no limit too.
   */
  limitRate?(limit: JobRateLimit, signal?: AbortSignal): Promise<void>;
  /**
   * Sets or replaces the schedule `key`, which is any non-empty text. A `cron` comes with its
   * `timeZone`, and `job` has no `id` and no `delay`.
   *
   * A schedule always has one job that has not started, due at its next tick, and that job is listed
   * and counted like any other. When it first starts, the one for the first tick after that moment is
   * added, so one job stands for all the ticks that were missed. Where the timing is the same as
   * before, the next tick stays as it is, even if it is overdue, and only the job changes.
   */
  schedule?(key: string, timing: JobTiming, job: JobRequest, signal?: AbortSignal): Promise<void>;
  /** Removes a schedule with its job that has not started, and answers whether there was one. */
  unschedule?(key: string, signal?: AbortSignal): Promise<boolean>;
  /** Gives every schedule, in any order. */
  schedules?(signal?: AbortSignal): Promise<JobSchedule[]>;

  /** Gives all that is held of a job, or `undefined`. */
  inspect?(id: string, signal?: AbortSignal): Promise<JobRecord | undefined>;
  /**
   * Gives a page of jobs, in the order of `list`, with no round trip for each job. `skipped` is the
   * query's `offset`, or the number of matching jobs if that is less.
   */
  search?(query: JobQuery, signal?: AbortSignal): Promise<{ jobs: JobRecord[]; skipped: number }>;
  /** Stores with the queue whether its workers may start jobs. Jobs keep their states. */
  setPaused?(paused: boolean, signal?: AbortSignal): Promise<void>;
  /** Tells what `setPaused` last stored. */
  isPaused?(signal?: AbortSignal): Promise<boolean>;
  /**
   * Makes a `"delayed"` job `"waiting"`, unless it waits for children, and answers whether this call
   * did so. If the job has step records, `record` is appended to them before the job can start.
   */
  runNow?(id: string, record: string, signal?: AbortSignal): Promise<boolean>;
  /**
   * Deletes a finished job, and answers whether this call did so. Its children stay, and its parent
   * keeps its outcome.
   */
  remove?(id: string, signal?: AbortSignal): Promise<boolean>;
  /**
   * Starts no more jobs, aborts the running ones with `reason`, and makes them `"waiting"` with no
   * attempt used. The queue calls `close` when this has resolved. It never rejects, and gives up
   * within about a second if the server is away.
   */
  handBack?(reason: unknown): Promise<void>;
}

/** Where a {@linkcode JobQueue} keeps its jobs. One backend can serve several queues. */
export interface JobBackend {
  /** Called once by each queue's constructor. It should put off all I/O until first use. */
  connect(): JobConnection;
}
