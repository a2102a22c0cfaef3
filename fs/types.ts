/**
 * The types that the file functions share.
 *
 * @module
 */

/** The option that every asynchronous file function takes. */
export interface FsOptions {
  /** Stops the call, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * An iterator that holds a resource from its first step until it ends, fails or is closed. Leaving
 * a `for…of` loop closes it.
 */
export interface ClosableIterator<T> extends IterableIterator<T, undefined>, Disposable {
  /** Ends the iteration, and frees what it holds. */
  close(): void;
}

/**
 * An asynchronous iterator that holds a resource from its first step until it ends, fails, is
 * aborted or is closed. Leaving a `for await` loop closes it.
 */
export interface ClosableAsyncIterator<T>
  extends AsyncIterableIterator<T, undefined>, AsyncDisposable {
  /** Ends the iteration, and frees what it holds. */
  close(): Promise<void>;
}
