/**
 * Passes a value through functions from left to right, each getting the result of the one before.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";

/**
 * Passes a value through functions from left to right, each getting the result of the one before.
 * Types follow through ten steps; beyond that, every step must keep the type. Promises are passed on
 * as they are: `sequence` in `async` awaits each step.
 *
 * Unlike that of `es-toolkit/fp`, it never fuses steps into a lazy one.
 *
 * @example
 * ```ts
 * import { pipe } from "@haversack/util/function";
 * import assert from "node:assert/strict";
 *
 * const count = pipe(" to be ", (text) => text.trim().split(" "), (words) => words.length);
 * assert.equal(count, 2);
 * ```
 *
 * @param value What the first step gets.
 * @returns The result of the last step, or `value` if there is none.
 * @throws {TypeError} If a step is not a function.
 */
export function pipe<A>(value: A): A;
/** Passes a value through one step. */
export function pipe<A, B>(value: A, step1: (value: A) => B): B;
/** Passes a value through two steps. */
export function pipe<A, B, C>(value: A, step1: (value: A) => B, step2: (value: B) => C): C;
/** Passes a value through three steps. */
export function pipe<A, B, C, D>(
  value: A,
  step1: (value: A) => B,
  step2: (value: B) => C,
  step3: (value: C) => D,
): D;
/** Passes a value through four steps. */
export function pipe<A, B, C, D, E>(
  value: A,
  step1: (value: A) => B,
  step2: (value: B) => C,
  step3: (value: C) => D,
  step4: (value: D) => E,
): E;
/** Passes a value through five steps. */
export function pipe<A, B, C, D, E, F>(
  value: A,
  step1: (value: A) => B,
  step2: (value: B) => C,
  step3: (value: C) => D,
  step4: (value: D) => E,
  step5: (value: E) => F,
): F;
/** Passes a value through six steps. */
export function pipe<A, B, C, D, E, F, G>(
  value: A,
  step1: (value: A) => B,
  step2: (value: B) => C,
  step3: (value: C) => D,
  step4: (value: D) => E,
  step5: (value: E) => F,
  step6: (value: F) => G,
): G;
/** Passes a value through seven steps. */
export function pipe<A, B, C, D, E, F, G, H>(
  value: A,
  step1: (value: A) => B,
  step2: (value: B) => C,
  step3: (value: C) => D,
  step4: (value: D) => E,
  step5: (value: E) => F,
  step6: (value: F) => G,
  step7: (value: G) => H,
): H;
/** Passes a value through eight steps. */
export function pipe<A, B, C, D, E, F, G, H, I>(
  value: A,
  step1: (value: A) => B,
  step2: (value: B) => C,
  step3: (value: C) => D,
  step4: (value: D) => E,
  step5: (value: E) => F,
  step6: (value: F) => G,
  step7: (value: G) => H,
  step8: (value: H) => I,
): I;
/** Passes a value through nine steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J>(
  value: A,
  step1: (value: A) => B,
  step2: (value: B) => C,
  step3: (value: C) => D,
  step4: (value: D) => E,
  step5: (value: E) => F,
  step6: (value: F) => G,
  step7: (value: G) => H,
  step8: (value: H) => I,
  step9: (value: I) => J,
): J;
/** Passes a value through ten steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J, K>(
  value: A,
  step1: (value: A) => B,
  step2: (value: B) => C,
  step3: (value: C) => D,
  step4: (value: D) => E,
  step5: (value: E) => F,
  step6: (value: F) => G,
  step7: (value: G) => H,
  step8: (value: H) => I,
  step9: (value: I) => J,
  step10: (value: J) => K,
): K;
/** Passes a value through any number of steps that keep its type. */
export function pipe<A>(value: A, ...steps: readonly ((value: A) => A)[]): A;
export function pipe(value: unknown, ...steps: readonly ((value: unknown) => unknown)[]): unknown {
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    if (typeof step !== "function") refuse("pipe", `steps[${index}]`, "a function", step);
    value = step(value);
  }
  return value;
}
