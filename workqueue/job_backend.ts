/** What a handler is told about the run that it is in. */
export interface JobContext {
  /** The id that `add` gave. It is the same on every run of a job, so it can detect a repeat. */
  readonly id: string;
  /** 1 on the first attempt, and one more after each failure. */
  readonly attempt: number;
  /**
   * Aborts when the outcome of this run is no longer wanted: `close` was aborted, or the backend
   * took this worker for dead and gave the job to another.
   */
  readonly signal: AbortSignal;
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

/** One {@linkcode JobQueue}'s use of a backend. Only the author of a backend needs this. */
export interface JobConnection {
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
   * the payload that it is given.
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
}

/** Where a {@linkcode JobQueue} keeps its jobs. One backend can serve several queues. */
export interface JobBackend {
  /** Called once by each queue's constructor. It should put off all I/O until first use. */
  connect(): JobConnection;
}
