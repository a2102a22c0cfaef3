/**
 * A `JobQueue` backend on BullMQ and Redis. It needs two packages that are not installed with this
 * one: `npm install bullmq ioredis` (BullMQ 6.7.12 or later, ioredis 5 or 6). They are loaded when
 * a queue is first used.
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

import { checkFunction, checkLimit, checkObject, checkString, refuse } from "../internal/check.ts";
import { BullmqConnection } from "./_bullmq/connection.ts";
import type { JobBackend } from "./job_backend.ts";

const ACTION = "create a BullMQ backend";

/** BullMQ hands `stallTimeout` to `setTimeout`, which takes no more. */
const LONGEST_STALL_TIMEOUT = 2 ** 31 - 1;

/** Options for {@linkcode bullmqBackend}. */
export interface BullmqBackendOptions {
  /** The BullMQ queue. All who use this name on one Redis share its jobs. It cannot hold `:`. */
  name: string;
  /** The server: `redis://[[user]:password@]host[:port][/database]`, or `rediss://…` for TLS. */
  url: string | URL;
  /** Starts every key in Redis. Default: `"bull"`, as in BullMQ. */
  prefix?: string | undefined;
  /**
   * Milliseconds for which Redis may leave every call unanswered before they all reject with a
   * `TimeoutError`. They wait out a shorter outage. Default: 10,000.
   */
  timeout?: number | undefined;
  /**
   * Milliseconds without a sign of life after which a worker counts as dead. Its jobs then run again,
   * within about as long once more. A handler may run for any time, but must not block the event
   * loop for half of this. Default: 30,000.
   */
  stallTimeout?: number | undefined;
  /**
   * Milliseconds for which a finished job stays in Redis, where a late `result()` can find it. Old
   * jobs are removed as new ones finish, by the worker's setting. Default: an hour.
   */
  keepFinishedFor?: number | undefined;
  /** The most completed jobs that stay in Redis, and the most failed ones. Default: 100,000. */
  maxFinished?: number | undefined;
  /**
   * Told of trouble that no call reports, such as each failed attempt to reconnect, or a job whose
   * data cannot be read. Default: none, so that an idle worker waits out an outage in silence.
   */
  onError?: ((error: Error) => void) | undefined;
}

/**
 * Keeps a `JobQueue`'s jobs in Redis, through BullMQ, so that any number of processes can add and
 * run them. Close each queue after use: until then, it keeps its process alive and reconnects.
 *
 * **Delivery is at least once.** When a worker dies or loses Redis, its jobs run again with the same
 * `id` and `attempt`, so a handler must be safe to repeat. A job that has lost more than 10 workers
 * fails. An `add` that rejects because Redis stopped answering may still have stored its job. Jobs
 * outlive a restart of Redis as far as it persists them (`appendonly yes`), and it must not evict
 * keys (`maxmemory-policy noeviction`).
 *
 * **What is stored** is an ordinary BullMQ job, in a format that later releases will keep reading:
 *
 * | BullMQ field   | content                                                          |
 * | -------------- | ---------------------------------------------------------------- |
 * | `name`         | the job's name                                                   |
 * | `data`         | `{"v": 1, "payload": …}`                                         |
 * | `priority`     | 1,000,001 minus the job's priority, since BullMQ runs low first  |
 * | `opts`         | `attempts`, `delay`, and `retryDelay` as a fixed `backoff`       |
 * | `returnvalue`  | `{"v": 1, "result": …}`                                          |
 * | `failedReason` | the JSON text `{"v": 1, "error": {name, message, code, stack}}`  |
 *
 * What is `undefined` is left out. Data of any other form or version counts as a failed attempt.
 *
 * Requires `allow-net`, and `allow-env` for BullMQ and ioredis to load.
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
 * @returns A backend for `new JobQueue({ backend })`. Each queue opens up to three connections.
 */
export function bullmqBackend(options: BullmqBackendOptions): JobBackend {
  checkObject(ACTION, "options", options);
  const {
    name,
    prefix = "bull",
    timeout = 10_000,
    stallTimeout = 30_000,
    keepFinishedFor = 3_600_000,
    maxFinished = 100_000,
    onError,
  } = options;
  checkString(ACTION, "name", name);
  if (name === "" || name.includes(":")) {
    refuse(ACTION, "name", 'a non-empty string without ":"', name, "string");
  }
  const url = parseUrl(options.url);
  if (typeof prefix !== "string" || prefix === "") {
    refuse(ACTION, "prefix", "a non-empty string", prefix, "string");
  }
  checkLimit(ACTION, "timeout", timeout, 1);
  checkLimit(ACTION, "stallTimeout", stallTimeout, 1);
  checkLimit(ACTION, "keepFinishedFor", keepFinishedFor, 1);
  checkLimit(ACTION, "maxFinished", maxFinished, 1);
  if (onError !== undefined) checkFunction(ACTION, "onError", onError);

  const settings = {
    name,
    url,
    prefix,
    timeout,
    stallTimeout: Math.min(stallTimeout, LONGEST_STALL_TIMEOUT),
    keepFinishedFor,
    maxFinished,
    onError,
  };
  return { connect: () => new BullmqConnection(settings) };
}

function parseUrl(given: string | URL): URL {
  if (typeof given !== "string" && !(given instanceof URL)) {
    refuse(ACTION, "url", "a string or URL", given);
  }
  try {
    const url = new URL(given);
    // The client decodes these too, but later and with a message that names nothing.
    decodeURIComponent(`${url.username}:${url.password}`);
    if (/^rediss?:$/.test(url.protocol) && url.hostname && /^\/?\d*$/.test(url.pathname)) {
      return url;
    }
  } catch {
    // The error of `URL` holds the text, password and all.
  }
  throw new RangeError(
    `Cannot ${ACTION}: "url" must be like redis://user:password@host:6379/0, with special ` +
      "characters percent-encoded (the value is not shown, as it may hold a password)",
  );
}
