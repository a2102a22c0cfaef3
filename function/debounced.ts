/**
 * The type of the functions that `debounce` and `throttle` make.
 *
 * @module
 */

/** A function that puts off its calls, and runs only the latest of those that wait. */
export interface Debounced<Args extends unknown[], Result = void, This = unknown> {
  /** Asks for a run with these arguments, in the async context of this call. */
  (this: This, ...args: Args): void;
  /** Whether a call waits. While one does, its timer keeps the process alive. */
  readonly pending: boolean;
  /** Drops the call that waits, and starts afresh. */
  cancel(): void;
  /** Runs the call that waits now and returns its result, or `undefined` if none waits. */
  flush(): Result | undefined;
}
