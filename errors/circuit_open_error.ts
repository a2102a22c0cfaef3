/**
 * The error for a call that a `CircuitBreaker` refuses.
 *
 * @module
 */

/** Details of a {@linkcode CircuitOpenError}. */
export interface CircuitOpenErrorOptions extends ErrorOptions {
  /** The milliseconds until a trial call is allowed, or 0 while one is under way. */
  retryAfter: number;
}

/**
 * A `CircuitBreaker` refused a call without making it. The `cause` is the failure that opened it.
 *
 * @example
 * ```ts
 * import { CircuitOpenError } from "@haversack/util/errors";
 * import assert from "node:assert/strict";
 *
 * const error = new CircuitOpenError("Payments are down", { retryAfter: 500 });
 * assert.equal(error.retryAfter, 500);
 * ```
 */
export class CircuitOpenError extends Error {
  /** Always `"CircuitOpenError"`. */
  override name = "CircuitOpenError";
  /** The milliseconds until a trial call is allowed, or 0 while one is under way. */
  readonly retryAfter: number;

  /** Creates the error with `message` as it is given. */
  constructor(message: string, options: CircuitOpenErrorOptions) {
    super(message, options);
    this.retryAfter = options.retryAfter;
  }
}
