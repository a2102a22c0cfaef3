/**
 * A `JobQueue` backend on BullMQ, for Redis and PostgreSQL. It needs two packages that are not
 * installed with this one: `bullmq`, and either `ioredis` or `pg`. Add them with `npm install`, or
 * with `deno add npm:bullmq npm:ioredis`. A queue loads them on first use.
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
import type { BullmqBackendOptions, BullmqConnectionOptions } from "./_bullmq/options.ts";
import { toSettings } from "./_bullmq/settings.ts";
import type { JobBackend } from "./job_backend.ts";

export type { BullmqBackendOptions, BullmqConnectionOptions };

/**
 * Creates a backend that keeps a `JobQueue`'s jobs in Redis or PostgreSQL, through BullMQ. Any number
 * of machines can add and run them. Close each queue after use, because its connections keep the
 * process alive.
 *
 * **Delivery is at least once.** When a worker dies or loses the server, its jobs run again with the
 * same `id` and `attempt`, so a handler must be safe to repeat. A job that loses more than 10 workers
 * fails. An `add` that timed out may still have stored its job.
 *
 * **Redis must keep its data.** Set `appendonly yes` and `maxmemory-policy noeviction`.
 *
 * **A job is an ordinary BullMQ job**, in a format that later releases will keep reading. The
 * manual's page "Jobs on Redis and PostgreSQL" gives that format, and the permissions on each server.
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
 * @throws {TypeError} If an option has the wrong type.
 * @throws {RangeError} If an option has a bad value, such as a malformed URL. No message shows a password.
 */
export function bullmqBackend(options: BullmqBackendOptions): JobBackend;
/**
 * Creates a backend on Redis from ioredis's options or client, as for Sentinel or a Cluster.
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
 * @throws {TypeError} If an option has the wrong type.
 * @throws {RangeError} If an option has a bad value, such as a malformed URL. No message shows a password.
 */
export function bullmqBackend(options: BullmqBackendOptions | BullmqConnectionOptions): JobBackend;
export function bullmqBackend(options: BullmqBackendOptions | BullmqConnectionOptions): JobBackend {
  const settings = toSettings(options as BullmqBackendOptions);
  return { connect: () => new BullmqConnection(settings) };
}
