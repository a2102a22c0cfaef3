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
  opts: JobOptions;
}

/** A job as BullMQ gives it. */
export interface Job {
  id?: string;
  name: string;
  data: unknown;
  opts: JobOptions;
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
  template?: { data?: unknown };
}

/** BullMQ's operations on one queue, by job id. They are the same on both servers. */
export interface Backend {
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
  toKey(suffix: string): string;
  getBackend(): Backend;
  add(name: string, data: object, options: JobOptions): Promise<Job>;
  addBulk(entries: Entry[]): Promise<Job[]>;
  getJob(jobId: string): Promise<Job | undefined>;
  getGlobalRateLimit(): Promise<{ max: number; duration: number } | null>;
  setGlobalRateLimit(max: number, duration: number): Promise<unknown>;
  removeGlobalRateLimit(): Promise<unknown>;
  removeRateLimitKey(): Promise<unknown>;
  upsertJobScheduler(id: string, repeat: Repeat, template: Entry): Promise<unknown>;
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
  removeOnComplete?: { count: number; age?: number };
  removeOnFail?: { count: number; age?: number };
}

/** The options of a worker. */
export interface WorkerOptions extends ServerOptions {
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

/** A worker. `lockManager` and `moveToActive` are for subclasses only. */
export interface Worker {
  readonly closing?: Promise<void> | undefined;
  readonly lockManager: { trackJob(jobId: string, token: string, since: number): unknown };
  on(event: "error", listener: (error: Error) => void): unknown;
  on(event: "lockRenewalFailed", listener: (jobIds: string[]) => void): unknown;
  on(event: "completed", listener: (job: Job, result: unknown) => void): unknown;
  on(event: "failed", listener: (job: Job | undefined, error: Error) => void): unknown;
  waitUntilReady(): Promise<unknown>;
  run(): Promise<void>;
  close(force?: boolean): Promise<void>;
  moveToActive(token: string, name?: string): Promise<Job | undefined>;
  processJob(job: Job, token: string, fetchNext?: () => boolean): Promise<void | Job>;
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
  ErrorCode: { JobNotExist: number; JobNotInState: number };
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
