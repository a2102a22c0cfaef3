// What differs between Redis and PostgreSQL. Every id here is BullMQ's, as ids.ts encodes it.

import type { Retention } from "../_jobs/retention.ts";
import type { JobQuery, JobState, JobTiming } from "../job_backend.ts";
import type {
  Backend,
  BackendFactory,
  Bullmq,
  Entry,
  KeepJobs,
  Queue,
  ServerOptions,
  StoredOptions,
} from "./bullmq_types.ts";
import type { Fields } from "./format.ts";

/** Bounds the finished jobs. All numbers are whole and finite. */
export type Keep = Retention;

/** A job as it is listed. Times are epoch milliseconds. */
export interface Listed {
  id: string;
  name: string;
  addedAt: number;
  opts: StoredOptions;
}

/** A job as it is stored. */
export interface Row extends Listed {
  state: JobState;
  /** Such a job is `"delayed"`. */
  waitsForChildren: boolean;
  attemptsMade: number;
  attemptsStarted: number;
  /** Set while BullMQ has the job as delayed. */
  dueAt: number | null;
  startedAt: number | null;
  finishedAt: number | null;
  /** The JSON text of a done job's `returnvalue`, or another job's `failedReason`. */
  outcome: string | null;
  /** JSON text, if it was asked for. */
  progress: string | null;
  /** JSON text, if it was asked for. */
  data: string | null;
}

/** How much of a job is read: neither `progress` nor `data`, only `progress`, or both. */
export type Detail = "state" | "progress" | "all";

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
  readonly backend: Backend;
  /** Whether a job's name may hold NUL. */
  readonly takesNul: boolean;
  pack(fields: Fields): object;
  /** Readies the queue for a worker, and gives what that needs to reach the server. */
  prepareWorker(stalledInterval: number): Promise<[ServerOptions, BackendFactory | undefined]>;
  /** The bounds that BullMQ is to apply as a job finishes, or false if they are left to `prune`. */
  keep(state: keyof Keep): KeepJobs | false;
  /**
   * Stores jobs, in the order of the calls. One whose id or `dedupe` key is taken is passed over.
   * Gives each job's id, or that of the job which has its key.
   */
  add(entries: Entry[]): Promise<string[]>;
  /** Reads jobs, each at one instant. */
  read(ids: string[], detail?: Detail): Promise<(Row | undefined)[]>;
  /** The query has BullMQ's form of the name, and finite numbers. */
  list(query: JobQuery): Promise<Listed[]>;
  counts(): Promise<Record<JobState, number>>;
  /**
   * Marks an unfinished job as cancelled, and makes it active under a new lock, in one step. Answers
   * whether this call did so.
   */
  markCancelled(job: Listed, token: string, lockDuration: number): Promise<boolean>;
  /** Called once BullMQ has failed a job that was marked. Missing where no index lists those. */
  indexCancelled?(id: string): Promise<void>;
  /** Deletes a finished job, and answers whether this call did so. */
  remove(id: string): Promise<boolean>;
  /**
   * Changes the job of a scheduler, and that of its next tick, in one step. Where it has another
   * timing, or that job has started, this changes nothing and answers false.
   */
  amendSchedule(schedulerId: string, timing: JobTiming, entry: Entry): Promise<boolean>;
  /** Removes a scheduler with its job that has not started. BullMQ leaves one that is overdue. */
  removeSchedule(schedulerId: string): Promise<boolean>;
  /**
   * Runs BullMQ's calls on one scheduler or job, which must go through the store that `task` is
   * given. On PostgreSQL they share a transaction and a lock. On Redis each is one script.
   */
  atomically<T>(id: string, task: (store: Store) => Promise<T>): Promise<T>;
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
  /** Repeats `task` for as long as the server is away or busy. */
  persist<T>(task: () => Promise<T>): Promise<T>;
  /** Replaces the open connections, which may have gone silent. */
  reconnect(): void;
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
  /** Milliseconds after which a connection that does not answer is replaced. */
  timeout: number;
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
