/**
 * The error for an operation that takes too long.
 *
 * @module
 */

/** Details of a {@linkcode TimeoutError}. */
export interface TimeoutErrorOptions extends ErrorOptions {
  /** The time that was allowed, in milliseconds. */
  timeout: number;
}

/**
 * An operation took longer than it was allowed to.
 *
 * @example
 * ```ts
 * import { TimeoutError } from "@haversack/util/errors";
 * import assert from "node:assert/strict";
 *
 * const error = new TimeoutError("No reply within 500 ms", { timeout: 500 });
 * assert.equal(error.timeout, 500);
 * ```
 */
export class TimeoutError extends Error {
  /** Always `"TimeoutError"`. */
  override name = "TimeoutError";
  /** The time that was allowed, in milliseconds. */
  readonly timeout: number;

  /** Creates the error with `message` as it is given. */
  constructor(message: string, options: TimeoutErrorOptions) {
    super(message, options);
    this.timeout = options.timeout;
  }
}
