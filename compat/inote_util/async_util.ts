import { checkArray, checkFunction } from "../../internal/check.ts";
import { isPlainObject } from "../../object/is_plain_object.ts";
import { type Callable, splitCallback, toArguments } from "./_callback.ts";
import { type Call, DEFAULT_TIMEOUT, invoke, runInTurn, runTogether, toRules } from "./_invoke.ts";
import type { AsyncUtilOptions, DoneCallback, LegacyFunction } from "./callback_types.ts";
import type { ExceptionThrownError, TimeoutError } from "./errors.ts";
import { Sequencer } from "./sequencer.ts";

/** Gets, for each call in order, the arguments that it called back with, and its failure if any. */
export type LoopCallback = (
  results: unknown[][],
  errors: (TimeoutError | ExceptionThrownError | undefined)[],
) => unknown;

/** The last arguments of a loop: options, which may be left out, and the callback. */
export type LoopEnding =
  | [whendone?: LoopCallback]
  | [options: AsyncUtilOptions | null | undefined, whendone?: LoopCallback];

/** The last arguments of a fork: those of a loop, perhaps after the arguments for each method. */
export type ForkEnding =
  | LoopEnding
  | [args_for_methods: readonly unknown[] | null | undefined, ...LoopEnding];

/** Handles one item of a list, and calls `next` when it has finished. */
export type ItemAction<T> = (value: T, index: number, list: T[], next: DoneCallback) => unknown;

/** Gets `undefined` and the arguments that a method called back with, or else its failure. */
export type InvokeCallback = (
  error: TimeoutError | ExceptionThrownError | undefined,
  ...results: unknown[]
) => unknown;

/** A timer, as `setTimeout` and `setInterval` return it. */
export type LegacyTimer = ReturnType<typeof setTimeout>;

/** Timers, loops and timeouts for callback-style functions. */
export interface AsyncUtil {
  /**
   * Calls `method(...args, done)`, and gives it a second unless the options, or a number in their
   * place, say otherwise. Modern: `withTimeout`.
   */
  invoke_with_timeout(method: (done: DoneCallback) => unknown, callback: InvokeCallback): void;
  /** The same, with arguments: a list, or one value. */
  invoke_with_timeout(method: LegacyFunction, args: unknown, callback: InvokeCallback): void;
  /** The same, with options and no arguments. */
  invoke_with_timeout(
    method: (done: DoneCallback) => unknown,
    args: readonly [] | null | undefined,
    options: AsyncUtilOptions | number | boolean | null | undefined,
    callback: InvokeCallback,
  ): void;
  /** The same, with arguments and options. */
  invoke_with_timeout(
    method: LegacyFunction,
    args: unknown,
    options: AsyncUtilOptions | number | boolean | null | undefined,
    callback: InvokeCallback,
  ): void;
  /** As `invoke_with_timeout`, but with no limit unless one is given. Modern: `withTimeout`. */
  maybe_invoke_with_timeout: AsyncUtil["invoke_with_timeout"];
  /** Asks `predicate` every 100 ms until it holds or throws. Modern: `waitUntil`. */
  wait_until(
    predicate: () => unknown,
    callback: (error: unknown, complete?: boolean) => unknown,
  ): LegacyTimer;
  /** The same, every `interval` milliseconds. */
  wait_until(
    predicate: () => unknown,
    interval: number | null | undefined,
    callback: (error: unknown, complete?: boolean) => unknown,
  ): LegacyTimer;
  /** An alias of `wait_until`. Modern: `waitUntil`. */
  wait_for: AsyncUtil["wait_until"];
  /** Calls the last argument after `delay`, with those in between. Modern: `sleep`. */
  wait<Args extends unknown[]>(
    delay: number,
    ...rest: [...args: Args, callback: (...args: NoInfer<Args>) => unknown]
  ): LegacyTimer;
  /** An alias of `wait`. Modern: `sleep`. */
  set_timeout: AsyncUtil["wait"];
  /** An alias of `wait`. Modern: `sleep`. */
  setTimeout: AsyncUtil["wait"];
  /** Stops a timer. Modern: the `signal` of `sleep`. */
  cancel_wait(timer: LegacyTimer | null | undefined): void;
  /** An alias of `cancel_wait`. Modern: the `signal` of `sleep`. */
  cancelWait: AsyncUtil["cancel_wait"];
  /** An alias of `cancel_wait`. Modern: the `signal` of `sleep`. */
  cancel_timeout: AsyncUtil["cancel_wait"];
  /** An alias of `cancel_wait`. Modern: the `signal` of `sleep`. */
  cancelTimeout: AsyncUtil["cancel_wait"];
  /** An alias of `cancel_wait`. Modern: the `signal` of `sleep`. */
  clear_wait: AsyncUtil["cancel_wait"];
  /** An alias of `cancel_wait`. Modern: the `signal` of `sleep`. */
  clearWait: AsyncUtil["cancel_wait"];
  /** An alias of `cancel_wait`. Modern: the `signal` of `sleep`. */
  clear_timeout: AsyncUtil["cancel_wait"];
  /** An alias of `cancel_wait`. Modern: the `signal` of `sleep`. */
  clearTimeout: AsyncUtil["cancel_wait"];
  /** Calls the last argument every `delay` ms, with those in between. Modern: `repeat`. */
  interval: AsyncUtil["wait"];
  /** An alias of `interval`. Modern: `repeat`. */
  set_interval: AsyncUtil["wait"];
  /** An alias of `interval`. Modern: `repeat`. */
  setInterval: AsyncUtil["wait"];
  /** Stops the timer of `interval` or `wait_until`. Modern: the `signal` of `repeat`. */
  cancel_interval(timer: LegacyTimer | null | undefined): void;
  /** An alias of `cancel_interval`. Modern: the `signal` of `repeat`. */
  cancelInterval: AsyncUtil["cancel_interval"];
  /** An alias of `cancel_interval`. Modern: the `signal` of `repeat`. */
  clear_interval: AsyncUtil["cancel_interval"];
  /** An alias of `cancel_interval`. Modern: the `signal` of `repeat`. */
  clearInterval: AsyncUtil["cancel_interval"];
  /** An alias of `cancel_interval`. Modern: the `signal` of `repeat`. */
  clearlInterval: AsyncUtil["cancel_interval"];
  /** Runs a `for` loop whose body ends by calling back. Modern: a `for` loop with `await`. */
  for_async(
    initialize: (() => unknown) | null | undefined,
    condition: () => unknown,
    action: (next: DoneCallback) => unknown,
    increment: (() => unknown) | null | undefined,
    ...ending: LoopEnding
  ): void;
  /** Handles the items one at a time. Modern: `mapSettled` with a `concurrency` of 1. */
  for_each_async<T>(list: readonly T[], action: ItemAction<T>, ...ending: LoopEnding): void;
  /** Handles all the items at once. Modern: `mapSettled`. */
  fork_for_each_async: AsyncUtil["for_each_async"];
  /**
   * Handles `max_parallel` items at a time: any number for 0, and 4 for anything else that is not
   * positive. Modern: `mapSettled` with `concurrency`.
   */
  throttled_fork_for_each_async<T>(
    max_parallel: number | null | undefined,
    list: readonly T[],
    action: ItemAction<T>,
    ...ending: LoopEnding
  ): void;
  /** Calls all the methods at once. Modern: `mapSettled`. */
  fork(methods: readonly ((done: DoneCallback) => unknown)[], ...ending: LoopEnding): void;
  /** The same, each with its own arguments. */
  fork(methods: readonly LegacyFunction[], ...ending: ForkEnding): void;
  /**
   * Calls `max_parallel` methods at a time: any number for 0, and 4 for anything else that is not
   * positive. Modern: `mapSettled` with `concurrency`.
   */
  throttled_fork(
    max_parallel: number | null | undefined,
    methods: readonly ((done: DoneCallback) => unknown)[],
    ...ending: LoopEnding
  ): void;
  /** The same, each with its own arguments. */
  throttled_fork(
    max_parallel: number | null | undefined,
    methods: readonly LegacyFunction[],
    ...ending: ForkEnding
  ): void;
  /** Makes an empty {@linkcode Sequencer}. Modern: `sequence`. */
  procedure(): Sequencer;
}

/**
 * Timers, loops and timeouts for callback-style functions. Modern: the `async` topic.
 *
 * @example
 * ```ts
 * import { AsyncUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const results = await new Promise((resolve) => {
 *   AsyncUtil.throttled_fork_for_each_async(2, [1, 2, 3], (value, _index, _list, next) => {
 *     AsyncUtil.wait(1, () => next(value * 10));
 *   }, resolve);
 * });
 * assert.deepEqual(results, [[10], [20], [30]]);
 * ```
 */
export const AsyncUtil: AsyncUtil = {
  invoke_with_timeout: (method: LegacyFunction, ...rest: unknown[]) =>
    invokeOne(method, rest, DEFAULT_TIMEOUT),
  maybe_invoke_with_timeout: (method: LegacyFunction, ...rest: unknown[]) =>
    invokeOne(method, rest, 0),
  wait_until: waitUntil,
  wait_for: waitUntil,
  wait,
  set_timeout: wait,
  setTimeout: wait,
  cancel_wait: cancelWait,
  cancelWait,
  cancel_timeout: cancelWait,
  cancelTimeout: cancelWait,
  clear_wait: cancelWait,
  clearWait: cancelWait,
  clear_timeout: cancelWait,
  clearTimeout: cancelWait,
  interval,
  set_interval: interval,
  setInterval: interval,
  cancel_interval: cancelInterval,
  cancelInterval,
  clear_interval: cancelInterval,
  clearInterval: cancelInterval,
  clearlInterval: cancelInterval,
  for_async: forAsync,
  for_each_async: forEachAsync,
  fork_for_each_async: (list, action, ...rest) => forkForEach(Infinity, 10, list, action, rest),
  throttled_fork_for_each_async: (max, list, action, ...rest) =>
    forkForEach(toLimit(max), 20, list, action, rest),
  fork: (methods: readonly LegacyFunction[], ...rest: unknown[]) =>
    fork(Infinity, 10, methods, rest),
  throttled_fork: (max: unknown, methods: readonly LegacyFunction[], ...rest: unknown[]) =>
    fork(toLimit(max), 20, methods, rest),
  procedure: () => new Sequencer(),
};

function invokeOne(method: LegacyFunction, rest: unknown[], missingTimeout: number): void {
  checkFunction("invoke a method", "method", method);
  const [middle, callback] = splitCallback(rest);
  const [args, options] = middle.length === 1 && isOptions(middle[0]) ? [[], middle[0]] : middle;
  invoke(
    [method as Callable, toArguments(args)],
    toRules(options, 0, missingTimeout),
    (failure, results) => callback?.(failure, ...results),
  );
}

/** Tells options from an object that is meant as the method's one argument. */
function isOptions(value: unknown): boolean {
  const keys = isPlainObject(value) ? Object.keys(value) : [];
  const names = ["timeout", "catch_exceptions", "catchExceptions"];
  return keys.length > 0 && keys.every((key) => names.includes(key));
}

function waitUntil(predicate: () => unknown, ...rest: unknown[]): LegacyTimer {
  checkFunction("wait for a condition", "predicate", predicate);
  const [[given], callback] = splitCallback(rest);
  const pause = Number(given ?? NaN);
  const timer = setInterval(() => {
    let outcome: unknown[] = [null, true];
    try {
      if (!predicate()) return;
    } catch (error) {
      outcome = [error];
    }
    clearInterval(timer);
    callback?.(...outcome);
  }, pause >= 0 ? pause : 100);
  return timer;
}

function toTimerArguments(given: unknown[]): [callback: () => void, delay: number] {
  const [[delay, ...args], callback] = splitCallback(given);
  checkFunction("set a timer", "callback", callback);
  return [() => callback!(...args), Number(delay ?? 0)];
}

function wait(...args: unknown[]): LegacyTimer {
  return setTimeout(...toTimerArguments(args));
}

function interval(...args: unknown[]): LegacyTimer {
  return setInterval(...toTimerArguments(args));
}

function cancelWait(timer: LegacyTimer | null | undefined): void {
  clearTimeout(timer ?? undefined);
}

function cancelInterval(timer: LegacyTimer | null | undefined): void {
  clearInterval(timer ?? undefined);
}

function forAsync(
  initialize: (() => unknown) | null | undefined,
  condition: () => unknown,
  action: LegacyFunction,
  increment: (() => unknown) | null | undefined,
  ...rest: unknown[]
): void {
  checkFunction("run a loop", "condition", condition);
  checkFunction("run a loop", "action", action);
  const [[options], whendone] = splitCallback(rest);
  const call = (): Call => [action as Callable, []];
  initialize?.();
  runInTurn({ condition, call, increment: increment ?? undefined }, toRules(options), whendone);
}

function forEachAsync(list: readonly unknown[], action: LegacyFunction, ...rest: unknown[]): void {
  checkItems(list, action);
  const [[options], whendone] = splitCallback(rest);
  let index = 0;
  const loop = {
    condition: () => index < list.length,
    call: (): Call => [action as Callable, [list[index], index, list]],
    increment: () => index++,
  };
  runInTurn(loop, toRules(options), whendone);
}

function forkForEach(
  limit: number,
  usualDelay: number,
  list: readonly unknown[],
  action: LegacyFunction,
  rest: unknown[],
): void {
  checkItems(list, action);
  const [[options], whendone] = splitCallback(rest);
  const calls = Array.from(list, (item, index): Call => [action as Callable, [item, index, list]]);
  runTogether(calls, limit, toRules(options, usualDelay), whendone);
}

function fork(
  limit: number,
  usualDelay: number,
  methods: readonly LegacyFunction[],
  rest: unknown[],
): void {
  checkArray("fork", "methods", methods);
  const [middle, whendone] = splitCallback(rest);
  const [args, options] = isPlainObject(middle[0]) ? [[], middle[0]] : middle;
  const calls = Array.from(methods, (method, index): Call => {
    checkFunction("fork", `methods[${index}]`, method);
    return [method as Callable, toArguments(toArguments(args)[index])];
  });
  runTogether(calls, limit, toRules(options, usualDelay), whendone);
}

function checkItems(list: readonly unknown[], action: LegacyFunction): void {
  // Anything with a length will do, such as `arguments`.
  if (typeof list?.length !== "number") checkArray("run a loop", "list", list);
  checkFunction("run a loop", "action", action);
}

function toLimit(max: unknown): number {
  const limit = Number(max);
  return max === 0 ? Infinity : limit > 0 ? Math.max(Math.floor(limit), 1) : 4;
}
