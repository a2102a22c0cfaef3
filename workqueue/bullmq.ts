/**
 * A `JobQueue` backend on BullMQ, for Redis and PostgreSQL. It needs two packages that are not
 * installed with this one: `npm install bullmq ioredis`, or `npm install bullmq pg`. They are loaded
 * when a queue is first used.
 *
 * ```ts
 * import { JobQueue } from "@haversack/util/workqueue";
 * import { bullmqBackend } from "@haversack/util/workqueue/bullmq";
 * import assert from "node:assert/strict";
 *
 * function createQueue(url?: string): JobQueue {
 *   return new JobQueue({ backend: url ? bullmqBackend({ name: "mail", url }) : undefined });
 * }
 *
 * await using queue = createQueue();
 * await queue.work({ greet: (name) => `Hello, ${name}` });
 * assert.equal(await (await queue.add("greet", "Ada")).result(), "Hello, Ada");
 * ```
 *
 * @module
 */

import { BullmqConnection } from "./_bullmq/connection.ts";
import { toSettings } from "./_bullmq/settings.ts";
import type { JobBackend } from "./job_backend.ts";

/** Options for {@linkcode bullmqBackend}. */
export interface BullmqBackendOptions {
  /** The BullMQ queue. All who use this name on one server share its jobs. It cannot hold `:`. */
  name: string;
  /**
   * The server: `redis://[[user]:password@]host[:port][/database]`, `rediss://…` for TLS, or
   * `postgres://user:password@host[:port]/database`.
   */
  url: string | URL;
  /**
   * What the URL cannot say, such as certificates: a plain object of options for ioredis, or for the
   * `Pool` of pg. Where both say something, the URL counts.
   */
  connection?: object | undefined;
  /** The PostgreSQL schema of BullMQ's tables, which are created on first use. Default: `"bullmq"`. */
  schema?: string | undefined;
  /** Starts every key in Redis, and on PostgreSQL sets queues apart too. Default: `"bull"`. */
  prefix?: string | undefined;
  /**
   * Milliseconds for which the server may leave every call unanswered before they all reject with a
   * `TimeoutError`. They wait out a shorter outage. Default: 10,000.
   */
  timeout?: number | undefined;
  /**
   * Milliseconds without a sign of life after which a worker counts as dead. Its jobs then run again,
   * within ten seconds more. A handler may run for any time, but must not block the event
   * loop for half of this. Default: 30,000.
   */
  stallTimeout?: number | undefined;
  /**
   * Milliseconds for which a finished job is kept, where a late `result()` can find it. Old
   * jobs are removed as new ones finish, by the worker's setting. A queue's `keep.age` replaces it.
   * Default: an hour.
   */
  keepFinishedFor?: number | undefined;
  /**
   * The most done jobs that are kept, and the most that failed or were cancelled. A queue's
   * `keep.count` replaces it. Default: 100,000.
   */
  maxFinished?: number | undefined;
  /**
   * Told of trouble that no call reports, such as each failed attempt to reconnect, or a job whose
   * data cannot be read. Default: none, so that an idle worker waits out an outage in silence.
   */
  onError?: ((error: Error) => void) | undefined;
}

/** Options for {@linkcode bullmqBackend} that lead to Redis without a URL. */
export interface BullmqConnectionOptions extends Omit<BullmqBackendOptions, "url" | "connection"> {
  /**
   * A plain object of ioredis's options, as for TLS or Sentinel, or an ioredis `Redis` or `Cluster`.
   * A client is only copied: it need not be connected, and stays yours to close.
   */
  connection: object;
}

/**
 * Keeps a `JobQueue`'s jobs in Redis or PostgreSQL, through BullMQ, so that any number of machines
 * can add and run them. Close each queue after use: until then, it keeps its process alive and
 * reconnects.
 *
 * **Delivery is at least once.** When a worker dies or loses the server, its jobs run again with the
 * same `id` and `attempt`, so a handler must be safe to repeat. A job that has lost more than 10
 * workers fails. An `add` that rejects because the server stopped answering may still have stored its
 * job. Jobs outlive a restart of Redis as far as it persists them (`appendonly yes`), and it must not
 * evict keys (`maxmemory-policy noeviction`).
 *
 * **What is stored** is an ordinary BullMQ job, in a format that later releases will keep reading.
 * The manual's page "Jobs on Redis and PostgreSQL" gives that format, and the rights that are needed.
 *
 * Requires `allow-net`, and `allow-env` for BullMQ and its client to load.
 *
 * @example
 * ```ts
 * import { JobQueue } from "@haversack/util/workqueue";
 * import { bullmqBackend } from "@haversack/util/workqueue/bullmq";
 * import assert from "node:assert/strict";
 *
 * // Nothing connects before the first `add` or `work`.
 * const backend = bullmqBackend({ name: "mail", url: "redis://127.0.0.1:6379" });
 * const queue = new JobQueue<{ send: { payload: { to: string }; result: void } }>({ backend });
 * await queue.close();
 * await assert.rejects(queue.add("send", { to: "ada@example.com" }), /the queue is closed/);
 * ```
 *
 * @param options The queue's name, the server, and limits.
 * @returns A backend for `new JobQueue({ backend })`. Each queue opens up to three connections to
 * Redis, or ten to PostgreSQL.
 */
export function bullmqBackend(options: BullmqBackendOptions): JobBackend;
/**
 * Keeps a `JobQueue`'s jobs in the Redis that ioredis's options or client lead to.
 *
 * Requires `allow-net`, and `allow-env` for BullMQ and ioredis to load.
 *
 * @example
 * ```ts
 * import { JobQueue } from "@haversack/util/workqueue";
 * import { bullmqBackend } from "@haversack/util/workqueue/bullmq";
 * import assert from "node:assert/strict";
 *
 * const connection = { sentinels: [{ host: "127.0.0.1", port: 26379 }], name: "main" };
 * const queue = new JobQueue({ backend: bullmqBackend({ name: "mail", connection }) });
 * await queue.close();
 * await assert.rejects(queue.counts(), /the queue is closed/);
 * ```
 *
 * @param options The queue's name, the connection, and limits.
 * @returns A backend for `new JobQueue({ backend })`.
 */
export function bullmqBackend(options: BullmqBackendOptions | BullmqConnectionOptions): JobBackend;
export function bullmqBackend(options: BullmqBackendOptions | BullmqConnectionOptions): JobBackend {
  const settings = toSettings(options as BullmqBackendOptions);
  return { connect: () => new BullmqConnection(settings) };
}
