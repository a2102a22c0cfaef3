import { checkFunction } from "../../internal/check.ts";
import { onExit } from "../../process/on_exit.ts";

/** The type of {@linkcode process}. */
export interface GuyProcess {
  /**
   * Calls `fn` once when the process ends, by SIGINT and SIGTERM too, and returns the function that
   * cancels this. Modern counterpart: `onExit` in `process`. Requires no permission.
   */
  on_exit(fn: () => unknown): () => void;
}

/**
 * Exit hooks. Modern counterpart: the `process` topic.
 *
 * @example
 * ```ts
 * import { process } from "@haversack/util/compat/guy";
 * import assert from "node:assert/strict";
 *
 * let isOpen = true;
 * const cancel = process.on_exit(() => isOpen = false);
 * assert.ok(isOpen);
 * cancel();
 * ```
 */
export const process: GuyProcess = {
  on_exit(fn) {
    checkFunction("add an exit hook", "fn", fn);
    return onExit(() => fn());
  },
};
