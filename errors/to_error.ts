/**
 * Gives an `Error` for whatever was thrown.
 *
 * @module
 */

/**
 * Gives an `Error` for whatever was thrown. An error is returned as it is; anything else becomes
 * the `cause` of a new one.
 *
 * @example
 * ```ts
 * import { toError } from "@haversack/util/errors";
 * import assert from "node:assert/strict";
 *
 * assert.equal(toError("no route").message, "no route");
 * assert.equal(toError({ code: 7 }).message, '{"code":7}');
 * ```
 *
 * @param thrown What a `catch` received.
 * @returns An error. This function never throws.
 */
export function toError(thrown: unknown): Error {
  let message = "A value that cannot be shown was thrown";
  try {
    // The tag finds errors of other realms, such as a `vm` context or a frame.
    if (thrown instanceof Error || Object.prototype.toString.call(thrown) === "[object Error]") {
      return thrown as Error;
    }
    if (typeof thrown !== "object" || thrown === null) message = String(thrown);
    else if ("message" in thrown && typeof thrown.message === "string") message = thrown.message;
    else message = JSON.stringify(thrown) ?? message;
  } catch {
    // A cycle, a throwing getter or a revoked proxy: the cause still holds the value.
  }
  return new Error(message, { cause: thrown });
}
