// The part of BullMQ that this backend uses. JSR installs every package that a published file
// imports, even for its types, so they are described here. workqueue/testdata/peers.ts checks that
// the real package fits.

import type { LentPool, Sql } from "./postgres/pg_types.ts";

/** The options of a job. */
export interface JobOptions {
  jobId?: string;
  priority?: number;
  attempts?: number;
  delay?: number;
  backoff?: number | { type: string; delay?: number };
  deduplication?: { id: string };
  parent?: { id: string; queue: string };
  ignoreDependencyOnFailure?: boolean;
}

/** BullMQ also stores the options that it does not know, and these are ours. */
export interface StoredOptions extends JobOptions {
  /** A random token, which tells a job with a chosen id from others that had that id. */
  instance?: string;
  /** Marks a cancelled job for good, and holds the number of its last attempt. */
  cancelled?: number;
}

/** Bounds the finished jobs of one state. `age` is in seconds. */
export interface KeepJobs {
  count: number;
  age?: number;
}

/** The timing of a job scheduler. */
export interface Repeat {
  pattern?: string;
  tz?: string;
  every?: number;
  offset?: number;
  startDate?: Date | string | number;
}

/** A job as BullMQ takes it. */
export interface Entry {
  name: string;
  data: object;
  opts: StoredOptions;
}

/** A job as BullMQ gives it. */
export interface Job {
  id?: string;
  name: string;
  data: unknown;
  opts: StoredOptions;
  progress: unknown;
  token?: string;
  timestamp: number;
  processedOn?: number;
  attemptsMade: number;
  attemptsStarted: number;
  stalledCounter: number;
  repeatJobKey?: string;
  retry(
    state: "failed",
    options: { resetAttemptsMade: boolean; resetAttemptsStarted: boolean },
  ): Promise<void>;
}

/** A job scheduler, as it is listed. */
export interface Scheduler {
  key: string;
  name: string;
  next?: number;
  pattern?: string;
  tz?: string;
  every?: number;
  template?: { data?: unknown; opts?: JobOptions };
}

/** BullMQ's operations on one queue, by job id. They are the same on both servers. */
export interface Backend {
  readonly qualifiedName: string;
  /** On Redis, a worker's connection for blocking reads. */
  readonly blockingConnection?: object | undefined;
  toKey(suffix: string): string;
  extendLock(jobId: string, token: string, duration: number): Promise<number>;
  addLog(jobId: string, line: string): Promise<number>;
  getJobLogs(jobId: string, start: number, end: number, asc: boolean): Promise<{ logs: string[] }>;
  getDependencies(jobId: string, options: object): Promise<{
    processed?: Record<string, unknown>;
    ignored?: Record<string, string>;
    unprocessed?: string[];
  }>;
  removeChildDependency(jobId: string, parentKey: string): Promise<boolean>;
  removeDeduplicationKey(key: string, jobId: string): Promise<number>;
  moveToDelayed(
    jobId: string,
    now: number,
    delay: number,
    token: string,
    options: { skipAttempt: boolean },
  ): Promise<unknown>;
  moveToWaitingChildren(jobId: string, token: string): Promise<boolean>;
  moveJobFromActiveToWait(jobId: string, token: string): Promise<number>;
  moveToFailed(
    job: object,
    reason: string,
    keep: KeepJobs | false,
    token: string,
    fetchNext: boolean,
  ): Promise<unknown>;
  promote(jobId: string): Promise<void>;
  setQueueMeta(values: Record<string, string | number>): Promise<number>;
  updateProgress(jobId: string, progress: object): Promise<void>;
  updateJobSchedulerNextMillis(
    schedulerId: string,
    nextMillis: number,
    data: string,
    options: JobOptions,
    producerId?: string,
  ): Promise<string | null>;
}

/** A queue, for everything but running its jobs. */
export interface Queue {
  readonly name: string;
  readonly metaValues: Record<string, string | number>;
  readonly jobScheduler: Promise<{
    upsertJobScheduler(
      id: string,
      repeat: Repeat,
      name: string,
      data: unknown,
      options: JobOptions,
      how: { override: boolean; producerId?: string },
    ): Promise<unknown>;
  }>;
  on(event: "error", listener: (error: Error) => void): unknown;
  waitUntilReady(): Promise<unknown>;
  close(): Promise<void>;
  getBackend(): Backend;
  add(name: string, data: object, options: JobOptions): Promise<Job>;
  addBulk(entries: Entry[]): Promise<Job[]>;
  getJob(jobId: string): Promise<Job | undefined>;
  remove(jobId: string, options: { removeChildren: boolean }): Promise<number>;
  pause(): Promise<void>;
  resume(): Promise<void>;
  isPaused(): Promise<boolean>;
  getRateLimitTtl(maxJobs: number): Promise<number>;
  getGlobalRateLimit(): Promise<{ max: number; duration: number } | null>;
  setGlobalRateLimit(max: number, duration: number): Promise<unknown>;
  removeGlobalRateLimit(): Promise<unknown>;
  removeRateLimitKey(): Promise<unknown>;
  upsertJobScheduler(id: string, repeat: Repeat, template: Entry): Promise<unknown>;
  getJobScheduler(id: string): Promise<Scheduler | undefined>;
  getJobSchedulers(): Promise<Scheduler[]>;
}

/** The options of a queue. */
export interface QueueOptions {
  connection: object;
  prefix?: string;
  settings: object;
  skipMetasUpdate?: boolean;
}

/** The options of a worker that depend on the server. */
export interface ServerOptions {
  connection: object;
  prefix?: string;
}

/** The options of a worker. */
export interface WorkerOptions extends ServerOptions {
  removeOnComplete: KeepJobs | undefined;
  removeOnFail: KeepJobs | undefined;
  autorun: boolean;
  concurrency: number;
  lockDuration: number;
  stalledInterval: number;
  maxStalledCount: number;
  maximumRateLimitDelay: number;
  settings: object;
}

/** Makes the backend of a queue or worker. Without one, BullMQ uses Redis. */
export type BackendFactory = (name: string, options: object) => Backend;

/** A worker. `lockManager`, `moveToActive` and `handleCompleted` are for subclasses only. */
export interface Worker {
  concurrency: number;
  readonly closing?: Promise<void> | undefined;
  readonly lockManager: {
    trackJob(jobId: string, token: string, since: number): unknown;
    close(): unknown;
  };
  on(event: "error", listener: (error: Error) => void): unknown;
  on(event: "active", listener: (job: Job) => void): unknown;
  on(event: "lockRenewalFailed", listener: (jobIds: string[]) => void): unknown;
  on(event: "completed", listener: (job: Job, result: unknown) => void): unknown;
  on(event: "failed", listener: (job: Job | undefined, error: Error) => void): unknown;
  waitUntilReady(): Promise<unknown>;
  emit(event: "error", error: Error): unknown;
  getBackend(): Backend;
  run(): Promise<void>;
  close(force?: boolean): Promise<void>;
  moveToActive(token: string, name?: string): Promise<Job | undefined>;
  processJob(job: Job, token: string, fetchNext: () => boolean): Promise<void | Job>;
  handleCompleted(result: unknown, job: Job, ...rest: never[]): Promise<Job | undefined>;
  extendJobLocks(jobIds: string[], tokens: string[], duration: number): Promise<string[]>;
}

/** The class of a worker. */
export type WorkerClass = new (
  name: string,
  process: (job: Job) => Promise<object>,
  options: WorkerOptions,
  backend?: BackendFactory,
) => Worker;

/** BullMQ's hold on a pool of connections to PostgreSQL. */
export interface PostgresConnection {
  waitUntilReady(): Promise<void>;
}

/** The module. */
export interface Bullmq {
  Queue: new (name: string, options: QueueOptions, backend?: BackendFactory) => Queue;
  Worker: WorkerClass;
  Job: new (queue: Queue, name: string, data: unknown, options: JobOptions, id: string) => Job;
  DelayedError: new () => Error;
  ErrorCode: { JobPendingChildren: number };
  PostgresConnection: new (pool: LentPool) => PostgresConnection;
  PostgresQueueBackend: new (
    connection: PostgresConnection,
    name: string,
    options: object,
  ) => Backend;
  SchemaMigrationRequiredError: new (...args: never[]) => Error;
  LATEST_SCHEMA_VERSION: number;
  assertSchemaCompatibility(sql: Sql, schema: string): Promise<number>;
  runMigrations(sql: Sql, schema: string): Promise<unknown>;
}
