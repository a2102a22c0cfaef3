// Runs callback-style functions under the options of AsyncUtil: one, in turn, or side by side.

import { bindContext } from "../../internal/async_context.ts";
import { startTimer } from "../../internal/timer.ts";
import { asyncLoop } from "../_async_loop.ts";
import type { Callable } from "./_callback.ts";
import type { AsyncUtilOptions } from "./callback_types.ts";
import { ExceptionThrownError, TimeoutError } from "./errors.ts";

export const DEFAULT_TIMEOUT = 1000;

/** The options with their defaults filled in. A time of 0 stands for no timer. */
export interface Rules {
  timeout: number;
  delay: number;
  catches: boolean;
}

/** A function, and the arguments that go before its callback. */
export type Call = [method: Callable, args: readonly unknown[]];

type Failure = TimeoutError | ExceptionThrownError | undefined;

/** Reads options, or a bare timeout. `usualDelay` is what `delay: true` means. */
export function toRules(given: unknown, usualDelay = 10, missingTimeout = 0): Rules {
  const options =
    (typeof given === "object" ? given ?? {} : { timeout: given }) as AsyncUtilOptions;
  const toTime = (value: unknown, usual: number): number =>
    value === true ? usual : Math.max(Number(value) || 0, 0);
  return {
    timeout: toTime(options.timeout ?? missingTimeout, DEFAULT_TIMEOUT),
    delay: toTime(options.delay, usualDelay),
    catches: Boolean(options.catch_exceptions ?? options.catchExceptions),
  };
}

/** Makes one call, and reports its outcome at most once, in the async context of this call. */
export function invoke(
  [method, args]: Call,
  { timeout, catches }: Rules,
  report: (failure: Failure, results: unknown[]) => void,
): void {
  let outcome: [Failure, unknown[]] | undefined;
  // A report from inside the `try` would have the callback's own throw taken for the method's.
  let isHeld = catches;
  const end = bindContext((failure: Failure, results: unknown[]): void => {
    if (outcome) return;
    outcome = [failure, results];
    stopTimer?.();
    if (!isHeld) report(...outcome);
  });
  const stopTimer = timeout > 0 && timeout < Infinity
    ? startTimer(() => end(new TimeoutError(timeout, method), []), timeout)
    : undefined;
  try {
    method(...args, (...results: unknown[]) => end(undefined, results));
  } catch (thrown) {
    stopTimer?.();
    if (!catches) throw thrown;
    outcome = [wrapThrown(thrown, method), []];
  }
  isHeld = false;
  if (catches && outcome) report(...outcome);
}

function wrapThrown(thrown: unknown, method: Callable): ExceptionThrownError {
  // Boxed, since the constructor takes a string for the message.
  const isMissing = thrown === undefined || thrown === null;
  const error = new ExceptionThrownError(method, isMissing ? undefined : Object(thrown));
  error.exception = error.error = error.cause = thrown;
  return error;
}

/** Makes calls one after another, for as long as `condition` holds. */
export function runInTurn(
  loop: { condition: () => unknown; call: () => Call; increment: (() => unknown) | undefined },
  rules: Rules,
  whendone: Callable | undefined,
): void {
  const results: unknown[][] = [];
  const errors: Failure[] = [];
  asyncLoop({
    condition: loop.condition,
    action(next) {
      const start = (): void =>
        invoke(loop.call(), rules, (failure, values) => {
          results.push(values);
          errors.push(failure);
          next();
        });
      if (rules.delay > 0 && results.length > 0) startTimer(start, rules.delay);
      else start();
    },
    increment: loop.increment,
    done: () => whendone?.(results, errors),
  });
}

/** Makes calls side by side, at most `limit` at a time. */
export function runTogether(
  calls: readonly Call[],
  limit: number,
  rules: Rules,
  whendone: Callable | undefined,
): void {
  const results = calls.map((): unknown[] => []);
  const errors = calls.map((): Failure => undefined);
  let started = 0;
  let running = 0;
  let isStarting = true;
  let onRoom: (() => void) | undefined;
  const finishIfOver = (): void => {
    if (!isStarting && running === 0) whendone?.(results, errors);
  };
  const start = (next: () => void): void => {
    const index = started++;
    running++;
    invoke(calls[index]!, rules, (failure, values) => {
      results[index] = values;
      errors[index] = failure;
      running--;
      const resume = onRoom;
      onRoom = undefined;
      if (resume) resume();
      else finishIfOver();
    });
    if (running < limit) next();
    else onRoom = next;
  };
  asyncLoop({
    condition: () => started < calls.length,
    action(next) {
      if (rules.delay > 0 && started > 0) startTimer(() => start(next), rules.delay);
      else start(next);
    },
    done() {
      isStarting = false;
      finishIfOver();
    },
  });
}
