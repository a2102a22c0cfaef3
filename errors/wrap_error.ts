/**
 * Adds context to an error.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { toError } from "./to_error.ts";

/**
 * Adds context to an error. The new error's message ends with that of the cause, and it keeps the
 * cause's `code`, so that a check for `"ENOENT"` still works.
 *
 * @example
 * ```ts
 * import { wrapError } from "@haversack/util/errors";
 * import assert from "node:assert/strict";
 *
 * const cause = Object.assign(new Error("no such file"), { code: "ENOENT" });
 * const error = wrapError("Cannot load the theme", cause);
 * assert.equal(error.message, "Cannot load the theme: no such file");
 * assert.equal(error.code, "ENOENT");
 * assert.equal(error.cause, cause);
 * ```
 *
 * @param message What could not be done.
 * @param cause What was caught.
 * @returns A new error.
 * @throws {TypeError} If `message` is not a string.
 */
export function wrapError(message: string, cause: unknown): Error & { code?: string } {
  checkString("wrap an error", "message", message);
  const { message: reason, code } = toError(cause) as Error & { code?: unknown };
  const error = new Error(reason ? `${message}: ${reason}` : message, { cause });
  return typeof code === "string" ? Object.assign(error, { code }) : error;
}
