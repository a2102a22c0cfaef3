/**
 * The error for an input that is larger than a limit allows.
 *
 * @module
 */

/** Details of a {@linkcode LimitError}. */
export interface LimitErrorOptions extends ErrorOptions {
  /** The value of the limit that was passed. */
  limit: number;
  /** The name of the option that raises the limit. */
  option?: string | undefined;
}

/**
 * An input is larger than a limit allows.
 *
 * @example
 * ```ts
 * import { LimitError } from "@haversack/util/errors";
 * import assert from "node:assert/strict";
 *
 * const error = new LimitError("More than 100 rows", { limit: 100, option: "maxRows" });
 * assert.equal(error.message, 'More than 100 rows; raise "maxRows" to allow more');
 * ```
 */
export class LimitError extends Error {
  /** Always `"LimitError"`. */
  override name = "LimitError";
  /** The value of the limit that was passed. */
  readonly limit: number;
  /** The name of the option that raises the limit. */
  readonly option: string | undefined;

  /** Creates the error, with advice on `option` appended to `message`. */
  constructor(message: string, options: LimitErrorOptions) {
    const { limit, option } = options;
    super(option ? `${message}; raise "${option}" to allow more` : message, options);
    this.limit = limit;
    this.option = option;
  }
}
