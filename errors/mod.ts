/**
 * The error classes that every topic throws, and helpers for handling what was caught.
 *
 * ```ts
 * import { toError, wrapError } from "@haversack/util/errors";
 * import assert from "node:assert/strict";
 *
 * const error = wrapError("Cannot save the order", toError("disk full"));
 * assert.equal(error.message, "Cannot save the order: disk full");
 * ```
 *
 * @module
 */

export * from "./attempt.ts";
export * from "./circuit_open_error.ts";
export * from "./http_error.ts";
export * from "./invariant.ts";
export * from "./limit_error.ts";
export * from "./parse_error.ts";
export * from "./timeout_error.ts";
export * from "./to_error.ts";
export * from "./validation_error.ts";
export * from "./wrap_error.ts";
