/**
 * Joins asynchronous steps into one function.
 *
 * @module
 */

import { checkFunction } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { neverAborted } from "../internal/signal_pool.ts";
import { callAbortably } from "../internal/abortable.ts";

/** Options for one run of a {@linkcode Sequence}. */
export interface SequenceOptions {
  /** Stops at once, during a step too, and rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** A step of a {@linkcode sequence}. Its signal follows that of the run. */
export type SequenceStep<In, Out> = (input: In, signal: AbortSignal) => Out | PromiseLike<Out>;

/** Runs the steps of a {@linkcode sequence}. The input is optional if the first step needs none. */
export type Sequence<In, Out> = (
  ...args: undefined extends In ? [input?: In, options?: SequenceOptions]
    : [input: In, options?: SequenceOptions]
) => Promise<Out>;

/**
 * Joins steps, synchronous or not, into one function in which each result feeds the next step. The
 * first error ends a run. Runs share no state, so they can be repeated and can overlap.
 *
 * Types are inferred through eight steps; a sequence can be a step of another if it is wrapped, as
 * in `(input, signal) => inner(input, { signal })`. Any number of steps of one type can be given,
 * also as an array.
 *
 * @example
 * ```ts
 * import { sequence } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const countWords = sequence(
 *   (body: Blob) => body.text(),
 *   (text) => text.split(" "),
 *   (words) => words.length,
 * );
 * assert.equal(await countWords(new Blob(["one two three"])), 3);
 * ```
 *
 * @param step1 Gets the input of the run.
 * @returns The function that runs the steps, and resolves to the result of the last.
 * @throws {TypeError} If a step is not a function.
 */
export function sequence<A, B>(
  step1: SequenceStep<A, B>,
): Sequence<A, B>;
/** Joins two steps. */
export function sequence<A, B, C>(
  step1: SequenceStep<A, B>,
  step2: SequenceStep<B, C>,
): Sequence<A, C>;
/** Joins three steps. */
export function sequence<A, B, C, D>(
  step1: SequenceStep<A, B>,
  step2: SequenceStep<B, C>,
  step3: SequenceStep<C, D>,
): Sequence<A, D>;
/** Joins four steps. */
export function sequence<A, B, C, D, E>(
  step1: SequenceStep<A, B>,
  step2: SequenceStep<B, C>,
  step3: SequenceStep<C, D>,
  step4: SequenceStep<D, E>,
): Sequence<A, E>;
/** Joins five steps. */
export function sequence<A, B, C, D, E, F>(
  step1: SequenceStep<A, B>,
  step2: SequenceStep<B, C>,
  step3: SequenceStep<C, D>,
  step4: SequenceStep<D, E>,
  step5: SequenceStep<E, F>,
): Sequence<A, F>;
/** Joins six steps. */
export function sequence<A, B, C, D, E, F, G>(
  step1: SequenceStep<A, B>,
  step2: SequenceStep<B, C>,
  step3: SequenceStep<C, D>,
  step4: SequenceStep<D, E>,
  step5: SequenceStep<E, F>,
  step6: SequenceStep<F, G>,
): Sequence<A, G>;
/** Joins seven steps. */
export function sequence<A, B, C, D, E, F, G, H>(
  step1: SequenceStep<A, B>,
  step2: SequenceStep<B, C>,
  step3: SequenceStep<C, D>,
  step4: SequenceStep<D, E>,
  step5: SequenceStep<E, F>,
  step6: SequenceStep<F, G>,
  step7: SequenceStep<G, H>,
): Sequence<A, H>;
/** Joins eight steps. */
export function sequence<A, B, C, D, E, F, G, H, I>(
  step1: SequenceStep<A, B>,
  step2: SequenceStep<B, C>,
  step3: SequenceStep<C, D>,
  step4: SequenceStep<D, E>,
  step5: SequenceStep<E, F>,
  step6: SequenceStep<F, G>,
  step7: SequenceStep<G, H>,
  step8: SequenceStep<H, I>,
): Sequence<A, I>;
/** Joins any number of steps of one type. */
export function sequence<T>(...steps: readonly SequenceStep<T, T>[]): Sequence<T, T>;
/** Joins an array of steps of one type, which may be too long to spread. */
export function sequence<T>(steps: readonly SequenceStep<T, T>[]): Sequence<T, T>;
export function sequence(...args: readonly unknown[]): Sequence<unknown, unknown> {
  const given = args.length === 1 && Array.isArray(args[0]) ? args[0] : args;
  const steps: SequenceStep<unknown, unknown>[] = Array.from(given, (step, index) => {
    checkFunction("create a sequence", `steps[${index}]`, step);
    return step;
  });

  return async (input, options = {}) => {
    const signal = signalOf("run a sequence", options);
    return await callAbortably(async () => {
      let value = input;
      for (const step of steps) {
        signal?.throwIfAborted();
        value = await step(value, signal ?? neverAborted());
      }
      return value;
    }, signal);
  };
}
