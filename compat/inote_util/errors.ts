import { toError } from "../../errors/to_error.ts";
import { legacyClass } from "./_legacy_class.ts";
import type { LegacyFunction } from "./callback_types.ts";

/** A function did not call back in time. Modern: `TimeoutError` in `errors`. */
export interface TimeoutError extends Error {
  /** The time that was allowed, in milliseconds. */
  timeout: number | undefined;
  /** The function that was late. */
  function: LegacyFunction | undefined;
}

/**
 * Makes the error from a message, a number of milliseconds and a function: any of them, in any
 * order. Modern: `TimeoutError` in `errors`.
 *
 * @example
 * ```ts
 * import { TimeoutError } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const error = new TimeoutError(250, function ping() {});
 * assert.equal(error.message, 'Function "ping" timed-out after 250 milliseconds.');
 * ```
 */
export const TimeoutError: new (
  ...details: (string | number | LegacyFunction | null | undefined)[]
) => TimeoutError = /* @__PURE__ */ legacyClass({
  name: "TimeoutError",
  base: Error,
  methods: [],
  create(self: TimeoutError, ...details: unknown[]) {
    self.timeout = details.find((detail) => typeof detail === "number");
    self.function = details.find(isFunction);
    const time = self.timeout === undefined
      ? "an unspecified duration"
      : `${self.timeout} milliseconds`;
    describe(self, "TimeoutError", details, `timed-out after ${time}`);
    return {};
  },
});

/** A function threw where it should have called back. Modern: `wrapError` in `errors`. */
export interface ExceptionThrownError extends Error {
  /** What was thrown. It is the `cause` too. */
  exception: unknown;
  /** The same as `exception`. */
  error: unknown;
  /** The function that threw. */
  function: LegacyFunction | undefined;
}

/**
 * Makes the error from a message, the object that was thrown and a function: any of them, in any
 * order. Modern: `wrapError` in `errors`.
 *
 * @example
 * ```ts
 * import { ExceptionThrownError } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const thrown = new RangeError("too far");
 * assert.equal(new ExceptionThrownError(thrown).exception, thrown);
 * ```
 */
export const ExceptionThrownError: new (...details: unknown[]) => ExceptionThrownError =
  /* @__PURE__ */ legacyClass({
    name: "ExceptionThrownError",
    base: Error,
    methods: [],
    create(self: ExceptionThrownError, ...details: unknown[]) {
      const exception = details.find((detail) => typeof detail === "object" && detail !== null);
      self.exception = self.error = exception;
      self.function = details.find(isFunction);
      if (exception) hide(self, "cause", exception);
      const what = exception
        ? `the uncaught exception "${textOf(exception)}"`
        : "an uncaught, unspecified exception";
      describe(self, "ExceptionThrownError", details, `threw ${what}`);
      return {};
    },
  });

function isFunction(value: unknown): value is LegacyFunction {
  return typeof value === "function";
}

function textOf(exception: unknown): string {
  try {
    return String(exception);
  } catch {
    return toError(exception).message;
  }
}

function describe(error: Error, name: string, details: unknown[], what: string): void {
  const culprit = details.find(isFunction)?.name;
  const who = culprit ? `Function "${culprit}"` : "An unspecified function";
  hide(error, "name", name);
  hide(error, "message", details.find((detail) => typeof detail === "string") ?? `${who} ${what}.`);
  // The stack starts with the name and the message, which were not known when it was first taken.
  Error.captureStackTrace(error, error.constructor);
}

function hide(error: Error, key: string, value: unknown): void {
  Object.defineProperty(error, key, { value, writable: true, configurable: true });
}
