/** Gets an error, or else `null` and the result. Beside an error, the result is `null`. */
export type ResultCallback<T> = (error: Error | null, result: T) => unknown;

/** What a step or a task calls when it has finished, with any results. */
export type DoneCallback = (...results: unknown[]) => void;

/** Any function. Annotate its parameters, since they cannot be inferred. */
export type LegacyFunction = (...args: never[]) => unknown;
