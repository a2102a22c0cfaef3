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
import type { BullmqBackendOptions, BullmqConnectionOptions } from "./_bullmq/options.ts";
import { toSettings } from "./_bullmq/settings.ts";
import type { JobBackend } from "./job_backend.ts";

export type { BullmqBackendOptions, BullmqConnectionOptions };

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
