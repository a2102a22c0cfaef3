/**
 * Queues that limit how much runs at once. A {@linkcode WorkQueue} runs functions in this process.
 * A {@linkcode JobQueue} runs named jobs with JSON payloads: in memory by default, in a file with
 * `@haversack/util/workqueue/sqlite`, and on Redis or PostgreSQL with
 * `@haversack/util/workqueue/bullmq`.
 *
 * ```ts
 * import { JobQueue, WorkQueue } from "@haversack/util/workqueue";
 * import assert from "node:assert/strict";
 *
 * const tasks = new WorkQueue({ concurrency: 2 });
 * assert.equal(await tasks.add(() => 6 * 7), 42);
 *
 * await using jobs = new JobQueue<{ double: { payload: number; result: number } }>();
 * await jobs.work({ double: (n) => n * 2 });
 * const job = await jobs.add("double", 21);
 * assert.equal(await job.result(), 42);
 * ```
 *
 * @module
 */

export * from "./job_backend.ts";
export * from "./job_queue.ts";
export * from "./permanent_error.ts";
export * from "./retry_later_error.ts";
export * from "./steps.ts";
export * from "./work_queue.ts";
