/** The members of {@linkcode ErrorUtil}. */
export interface ErrorUtil {
  /**
   * Says whether `error` is anything but nullish, and if so hands it to `callback`. Without a
   * callback it is thrown, or with `throw_when_no_callback` false, logged with `console.error`.
   * Modern: `await` within `try`, and `toError`.
   */
  handle_error<E>(
    error: E,
    callback?: ((error: NonNullable<E>) => unknown) | null,
    throw_when_no_callback?: boolean | null,
  ): boolean;
}

/**
 * Passing on of a callback's error. Modern: promises, and `@haversack/util/errors`.
 *
 * @example
 * ```ts
 * import { ErrorUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const seen: string[] = [];
 * assert.equal(ErrorUtil.handle_error(new Error("No disk"), (e) => seen.push(e.message)), true);
 * assert.deepEqual(seen, ["No disk"]);
 * ```
 */
export const ErrorUtil: ErrorUtil = {
  handle_error(error, callback, throwWhenNoCallback) {
    if (error === undefined || error === null) return false;
    if (typeof callback === "function") callback(error);
    else if (throwWhenNoCallback ?? true) throw error;
    else console.error("ERROR", error);
    return true;
  },
};
