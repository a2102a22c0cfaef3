/**
 * The error by which a job's handler gives up without further attempts.
 *
 * @module
 */

/**
 * Thrown by a job's handler where another attempt cannot help. The job fails at once, whatever
 * attempts it has left.
 *
 * @example
 * ```ts
 * import { JobQueue, PermanentError } from "@haversack/util/workqueue";
 * import assert from "node:assert/strict";
 *
 * await using queue = new JobQueue();
 * await queue.work({
 *   charge() {
 *     throw new PermanentError("The card has expired");
 *   },
 * });
 * const job = await queue.add("charge", null, { attempts: 5 });
 * await assert.rejects(job.result(), { name: "PermanentError" });
 * assert.equal((await job.status()).attempt, 1);
 * ```
 */
export class PermanentError extends Error {
  /** `"PermanentError"`, unless a subclass says otherwise. */
  override name = "PermanentError";
}
