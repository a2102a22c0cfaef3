/** Gets an error, or else `null` and the result. Beside an error, the result is `null`. */
export type ResultCallback<T> = (error: Error | null, result: T) => unknown;

/** What a step or a task calls when it has finished, with any results. */
export type DoneCallback = (...results: unknown[]) => void;

/** Any function. Annotate its parameters, since they cannot be inferred. */
export type LegacyFunction = (...args: never[]) => unknown;

/** How `AsyncUtil` makes its calls. */
export interface AsyncUtilOptions {
  /** The milliseconds that each call may take: 1,000 for `true`, and no limit for 0 or `false`. */
  timeout?: number | boolean | null | undefined;
  /** The pause before each call but the first. `true` is 10 ms, or 20 ms when throttled. */
  delay?: number | boolean | null | undefined;
  /** Reports a throw as an `ExceptionThrownError`. By default it is thrown on. */
  catch_exceptions?: boolean | undefined;
  /** An alias of `catch_exceptions`. */
  catchExceptions?: boolean | undefined;
}
