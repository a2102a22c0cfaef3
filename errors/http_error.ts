/**
 * The error for an HTTP status that is not a success.
 *
 * @module
 */

/** Details of an {@linkcode HttpError}. */
export interface HttpErrorOptions extends ErrorOptions {
  /** The status code of the response. */
  status: number;
  /** The URL that gave the response. */
  url: string;
}

/**
 * A server answered with a status that is not a success.
 *
 * @example
 * ```ts
 * import { HttpError } from "@haversack/util/errors";
 * import assert from "node:assert/strict";
 *
 * const error = new HttpError("No such page", { status: 404, url: "https://example.com/a" });
 * assert.equal(error.status, 404);
 * ```
 */
export class HttpError extends Error {
  /** Always `"HttpError"`. */
  override name = "HttpError";
  /** The status code of the response. */
  readonly status: number;
  /** The URL that gave the response. */
  readonly url: string;

  /** Creates the error with `message` as it is given. */
  constructor(message: string, options: HttpErrorOptions) {
    super(message, options);
    this.status = options.status;
    this.url = options.url;
  }
}
