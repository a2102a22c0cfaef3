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

/** How the wait between attempts grows: `retryDelay * factor ** (failures - 1)`. */
export interface JobBackoff {
  /** What each wait is multiplied by to give the next: at least 1. Default: 2. */
  factor?: number | undefined;
  /** The longest wait, in milliseconds. Default: no limit. */
  maxDelay?: number | undefined;
  /** The share of each wait, from 0 to 1, that may be cut at random. `true` means 1. Default: 0. */
  jitter?: number | boolean | undefined;
}

/** Bounds the finished jobs that are kept. What is left out has the backend's default. */
export interface JobKeep {
  /** The most done jobs, and apart from them the most that failed or were cancelled. May be 0. */
  count?: number | undefined;
  /** Milliseconds for which a job is kept after it has finished. May be 0. */
  age?: number | undefined;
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
    /** An IANA name, such as `"Europe/Oslo"`. Default: `"UTC"`, so that all machines agree. */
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
}

/** How an attempt, or a whole job, ended. JSON can carry it. */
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
   * Stores a job, or rejects when `signal` aborts. The function `outcome` waits for the job's last
   * attempt, and rejects only on its own signal, or where the backend cannot tell how that ended.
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
  status?(id: string, signal?: AbortSignal): Promise<JobStatus | undefined>;
  /**
   * Makes an unfinished job `"cancelled"` before it resolves, and answers whether this call did so.
   * The job never starts again. If it is running, in any process, its signal soon aborts with an
   * `AbortError`, and its outcome is dropped. For a schedule's next job, this skips one tick.
   */
  cancel?(id: string, signal?: AbortSignal): Promise<boolean>;
  /**
   * Makes a `"failed"` job `"waiting"`, with `attempt` 0 and no error, and answers whether this call
   * did so. A job in any other state is left alone.
   */
  retry?(id: string, signal?: AbortSignal): Promise<boolean>;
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
}

/** Where a {@linkcode JobQueue} keeps its jobs. One backend can serve several queues. */
export interface JobBackend {
  /** Called once by each queue's constructor. It should put off all I/O until first use. */
  connect(): JobConnection;
}
