import type { JobStepDetails } from "../_steps/types.ts";
import type { JobError, JobState } from "../job_backend.ts";
import type { JobDefinition } from "./types.ts";

/**
 * All that is known of a job. Checking its `name` narrows its `payload` and `result`.
 *
 * Times are epoch milliseconds. An optional property that has no value is left out, and so is a time
 * that an older release did not store.
 *
 * @typeParam Jobs The queue's job definitions.
 * @typeParam Name The names that the job may have.
 */
export type JobDetails<
  Jobs extends Record<keyof Jobs, JobDefinition> = Record<string, JobDefinition>,
  Name extends keyof Jobs & string = keyof Jobs & string,
> = Name extends unknown ? {
    /** Unique within the queue. */
    id: string;
    /** Chooses the handler. */
    name: Name;
    /** What was given to `add`. */
    payload: Jobs[Name]["payload"];
    /** Where the job stands. */
    state: JobState;
    /** The number of the attempt that is running or ran last; 0 before the first. */
    attempt: number;
    /** The most attempts to make, possibly `Infinity`. */
    attempts: number;
    /** Larger goes first. */
    priority: number;
    /** What a handler last gave to `progress`. */
    progress?: unknown;
    /** What the handler of a done job returned. */
    result?: Jobs[Name]["result"];
    /** Why the last attempt failed, with up to five causes. */
    error?: JobError;
    /** What the queue's `meta` function gave when the job was added. */
    meta?: unknown;
    /** The id of the job that added this one as a child. */
    parent?: string;
    /** The steps that the job has stored, oldest first. */
    steps?: JobStepDetails[];
    /** When the job was added. */
    addedAt?: number;
    /**
     * When the job is or was due. For a schedule's job, this is its tick. A job that waits for its
     * children has none.
     */
    runAt?: number;
    /** When the job's latest run started. */
    startedAt?: number;
    /** When the job finished. */
    finishedAt?: number;
  }
  : never;

/** Options for {@linkcode JobQueue.search}. */
export interface JobSearchOptions<Name extends string = string> {
  /** The state of the jobs. Without it, each state comes in turn, from `"delayed"` on. */
  state?: JobState | undefined;
  /** The name of the jobs. Without it, jobs of every name match. */
  name?: Name | undefined;
  /**
   * The most jobs to give. May be `Infinity`.
   *
   * @default {100}
   */
  limit?: number | undefined;
  /**
   * How many matching jobs to skip.
   *
   * @default {0}
   */
  offset?: number | undefined;
  /** Ends the wait for the backend. */
  signal?: AbortSignal | undefined;
}

/** Options for {@linkcode JobQueue.retryAll}. */
export interface JobRetryAllOptions<Name extends string = string> {
  /** The name of the jobs. Without it, failed jobs of every name are retried. */
  name?: Name | undefined;
  /** Stops the call. The jobs that it has retried stay retried. */
  signal?: AbortSignal | undefined;
}

/** What {@linkcode JobQueue.stats} gives. */
export interface JobQueueStats {
  /** The number of jobs in each state. */
  counts: Record<JobState, number>;
  /** Whether the queue is paused. */
  paused: boolean;
  /** Milliseconds for which the next job in line has been ready, or 0 if no job is waiting. */
  lag: number;
}
