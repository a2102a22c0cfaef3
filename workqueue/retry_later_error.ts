/**
 * The error by which a job's handler asks to be run again later.
 *
 * @module
 */

import { checkDuration } from "../internal/check.ts";

/**
 * Thrown by a job's handler to run the job again after a delay. The run uses up no attempt and is
 * not a failure, so `onError` is not called. Use it when another service asks you to wait.
 *
 * @example
 * ```ts
 * import { JobQueue, RetryLaterError } from "@haversack/util/workqueue";
 * import assert from "node:assert/strict";
 *
 * let calls = 0;
 * await using queue = new JobQueue();
 * await queue.work({
 *   send(_, { attempt }) {
 *     if (++calls < 3) throw new RetryLaterError(10);
 *     return attempt;
 *   },
 * });
 * assert.equal(await (await queue.add("send")).result(), 1);
 * ```
 */
export class RetryLaterError extends Error {
  /** `"RetryLaterError"`, unless a subclass says otherwise. */
  override name = "RetryLaterError";

  /** Milliseconds before the job runs again. */
  readonly delay: number;

  /**
   * Creates the error.
   *
   * @param delay Milliseconds before the job runs again.
   * @param options The error's `cause`.
   * @throws {RangeError} If `delay` is negative or `NaN`.
   * @throws {TypeError} If `delay` is not a number.
   */
  constructor(delay: number, options?: ErrorOptions) {
    checkDuration("retry a job later", "delay", delay);
    super(`The job is to run again in ${delay} ms`, options);
    this.delay = delay;
  }
}
