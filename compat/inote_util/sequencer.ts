import { checkFunction } from "../../internal/check.ts";
import { asyncLoop } from "../_async_loop.ts";
import { type Callable, splitCallback } from "./_callback.ts";
import { legacyClass } from "./_legacy_class.ts";
import type { DoneCallback, LegacyFunction } from "./callback_types.ts";

/**
 * A chain of callback-style steps. Each gets the results of the one before it, and then the
 * function that it must call with its own. Modern: `sequence` in `async`.
 */
export interface Sequencer {
  /** Empties the chain, and starts it with `step`. Modern: a new `sequence`. */
  first(step: (done: DoneCallback) => unknown): this;
  /** The same, for a step that takes arguments from `run`. */
  first(step: LegacyFunction): this;
  /** Appends a step. Modern: one more argument of `sequence`. */
  next(step: (done: DoneCallback) => unknown): this;
  /** The same, for a step that takes results. */
  next(step: LegacyFunction): this;
  /** An alias of `next`, and no promise method: do not `await` a chain. Modern: `sequence`. */
  then: this["next"];
  /** Appends a step, and runs the chain. Modern: calling what `sequence` returns. */
  last(step: (done: DoneCallback) => unknown, callback?: LegacyFunction): this;
  /** The same, for a step that takes results. The other arguments are those of `run`. */
  last(step: LegacyFunction, ...args: unknown[]): this;
  /** An alias of `last`. Modern: calling what `sequence` returns. */
  finally: this["last"];
  /**
   * Runs the chain, which can be run again. A final function gets the results of the last step, and
   * the other arguments go to the first step. Modern: calling what `sequence` returns.
   */
  run(...args: unknown[]): this;
}

/**
 * Makes an empty chain of steps. Modern: `sequence` in `async`.
 *
 * @example
 * ```ts
 * import { Sequencer } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * let total = 0;
 * new Sequencer()
 *   .first((done) => done(2, 3))
 *   .next((a: number, b: number, done: (sum: number) => void) => done(a + b))
 *   .run((sum: number) => total = sum);
 * assert.equal(total, 5);
 * ```
 */
export const Sequencer: new () => Sequencer = /* @__PURE__ */ legacyClass({
  name: "Sequencer",
  methods: ["first", "next", "then", "last", "finally", "run"],
  create(self: Sequencer) {
    let steps: Callable[] = [];
    const add = (chain: Callable[], step: Callable): Sequencer => {
      checkFunction("add a step", "step", step);
      chain.push(step);
      steps = chain;
      return self;
    };
    return {
      first: (step: Callable) => add([], step),
      next: (step: Callable) => add(steps, step),
      then: (step: Callable) => self.next(step),
      last: (step: Callable, ...args: unknown[]) => add(steps, step).run(...args),
      finally: (step: Callable, ...args: unknown[]) => self.last(step, ...args),
      run(...args: unknown[]) {
        runSteps(steps, ...splitCallback(args));
        return self;
      },
    };
  },
});

function runSteps(steps: Callable[], values: unknown[], callback: Callable | undefined): void {
  let index = 0;
  asyncLoop({
    condition: () => index < steps.length,
    action(next) {
      const step = steps[index++]!;
      let hasEnded = false;
      step(...values, (...results: unknown[]) => {
        if (hasEnded) return;
        hasEnded = true;
        values = results;
        next();
      });
    },
    done: () => callback?.(...values),
  });
}
