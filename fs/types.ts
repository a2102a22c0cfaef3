/** The option that every asynchronous file function takes. */
export interface FsOptions {
  /** Stops the call, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}
