/**
 * Throws unless a condition holds, and tells the compiler that it does from there on.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";

/**
 * Throws unless a condition holds, and tells the compiler that it does from there on.
 *
 * It differs from es-toolkit's in that a function is called for the message, not thrown, and a
 * message of any other type is a `TypeError`.
 *
 * @example
 * ```ts
 * import { invariant } from "@haversack/util/errors";
 * import assert from "node:assert/strict";
 *
 * const port = new Map([["http", 80]]).get("http");
 * invariant(port !== undefined, "No port for http");
 * assert.equal(port + 1, 81);
 * assert.throws(() => invariant(port > 1024, () => `Port ${port} is reserved`), /Port 80/);
 * ```
 *
 * @param condition What must be truthy.
 * @param message The text of the `Error`, the error itself, or a function that is called only on
 * failure and gives either.
 * @throws {Error} If the condition is falsy.
 */
export function invariant(
  condition: unknown,
  message: string | Error | (() => string | Error),
): asserts condition {
  if (condition) return;
  const given = typeof message === "function" ? message() : message;
  if (typeof given === "string") throw new Error(given);
  // By shape, so that errors of other realms pass.
  if (typeof given?.message === "string") throw given;
  refuse("report a broken invariant", "message", "a string or an error", given);
}
