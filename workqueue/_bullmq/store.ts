// What differs between Redis and PostgreSQL. Every id here is BullMQ's, as ids.ts encodes it.

import type { JobState, JobTiming } from "../job_backend.ts";
import type { BackendFactory, Bullmq, Entry, Queue, ServerOptions } from "./bullmq_types.ts";
import type { Fields } from "./format.ts";

/** Bounds the finished jobs. Both numbers are whole and finite. */
export interface Keep {
  count: number;
  age: number;
}

/** A job as it is stored. */
export interface Row {
  state: JobState;
  name: string;
  /** In epoch milliseconds. */
  addedAt: number;
  attemptsMade: number;
  attemptsStarted: number;
  /** The JSON text of a done job's `returnvalue`, or another job's `failedReason`. */
  outcome: string | null;
  /** JSON text. */
  progress: string | null;
}

/** An event that tells how a job ended. */
export interface End {
  id: string;
  ok: boolean;
  /** As in {@linkcode Row}. */
  outcome: string;
}

/** One queue on one kind of server: BullMQ's calls, and those that it lacks. */
export interface Store {
  readonly bullmq: Bullmq;
  readonly queue: Queue;
  /** Whether a job's name may hold NUL. */
  readonly takesNul: boolean;
  pack(fields: Fields): object;
  /** Readies the queue for a worker, and gives what that needs to reach the server. */
  prepareWorker(stalledInterval: number): Promise<[ServerOptions, BackendFactory | undefined]>;
  /** Stores jobs, in the order of the calls. One whose id is taken is passed over. */
  add(entries: Entry[]): Promise<unknown>;
  /** Reads jobs, each at one instant. `progress` is null unless it is asked for. */
  read(ids: string[], withProgress?: boolean): Promise<(Row | undefined)[]>;
  list(state: JobState, limit: number): Promise<{ id: string; name: string }[]>;
  counts(): Promise<Record<JobState, number>>;
  /** Fails an unfinished job with `CANCELLED_REASON`, and takes it from its worker, in one step. */
  cancel(id: string): Promise<boolean>;
  /**
   * Changes the job of a scheduler, and that of its next tick, in one step. Where it has another
   * timing, or that job has started, this changes nothing and answers false.
   */
  amendSchedule(schedulerId: string, timing: JobTiming, entry: Entry): Promise<boolean>;
  /** Removes a scheduler with its job that has not started. BullMQ leaves one that is overdue. */
  removeSchedule(schedulerId: string): Promise<boolean>;
  /** Runs steps of BullMQ's on a scheduler, which must go through the store that `task` is given. */
  withScheduler<T>(schedulerId: string, task: (store: Store) => Promise<T>): Promise<T>;
  /** Resolves once every later end will be reported. Missing where events cannot be followed. */
  follow?(onEnd: (end: End) => void): Promise<void>;
  /** Searches the events for the last end of each of these jobs. */
  findEnds(ids: string[]): Promise<End[]>;
  /** Removes the events up to `mark`, which an earlier call gave, and gives a mark for the present. */
  trimEvents(mark: string | undefined): Promise<string>;
  /** Removes the finished jobs beyond the bounds. Missing where finishing a job does all of that. */
  prune?(): Promise<void>;
}

/** The connections of one queue. */
export interface Driver {
  /** Whether a command would be sent at once. When that becomes true, `onReady` is called. */
  isReady(): boolean;
  /** Whether an error only says that the server is away, so that the call is to be made again. */
  isOutage(error: unknown): boolean;
  /** Checks the server, and sets the queue up. After a failure, it may be called again. */
  open(): Promise<Store>;
  /** Cuts every connection. */
  close(): void;
}

/** What a driver is given. */
export interface DriverContext {
  bullmq: Bullmq;
  name: string;
  prefix: string;
  keep: Keep;
  report: (error: unknown) => void;
  onReady: () => void;
}

/** A server, as the options name it. */
export interface Server {
  /** Such as `Redis at 127.0.0.1:6379`. */
  label: string;
  /** The client library, which users install. */
  client: "ioredis" | "pg";
  /** What no message may hold. */
  secrets: string[];
  /** Loads the client library, and gives the function that connects. */
  load(): Promise<(context: DriverContext) => Driver>;
}
