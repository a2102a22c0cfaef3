/** Options for {@linkcode bullmqBackend}. */
export interface BullmqBackendOptions {
  /** The BullMQ queue. All who use this name on one server share its jobs. It cannot hold `:`. */
  name: string;
  /**
   * The server: `redis://[[user]:password@]host[:port][/database]`, `rediss://…` for TLS, or
   * `postgres://user:password@host[:port]/database`.
   */
  url: string | URL;
  /**
   * What the URL cannot say, such as certificates: a plain object of options for ioredis, or for the
   * `Pool` of pg. Where both say something, the URL counts.
   */
  connection?: object | undefined;
  /** The PostgreSQL schema of BullMQ's tables, which are created on first use. Default: `"bullmq"`. */
  schema?: string | undefined;
  /** Starts every key in Redis, and on PostgreSQL sets queues apart too. Default: `"bull"`. */
  prefix?: string | undefined;
  /**
   * Milliseconds for which the server may leave every call unanswered before they all reject with a
   * `TimeoutError`. They wait out a shorter outage. Default: 10,000.
   */
  timeout?: number | undefined;
  /**
   * Milliseconds without a sign of life after which a worker counts as dead. Its jobs then run again,
   * within ten seconds more. A handler may run for any time, but must not block the event
   * loop for half of this. Default: 30,000.
   */
  stallTimeout?: number | undefined;
  /**
   * Milliseconds for which a finished job is kept, where a late `result()` can find it. Old
   * jobs are removed as new ones finish, by the worker's setting. A queue's `keep.age` replaces it.
   * Default: an hour.
   */
  keepFinishedFor?: number | undefined;
  /**
   * The most done jobs that are kept, and the most that failed or were cancelled. A queue's
   * `keep.count` replaces it. Default: 100,000.
   */
  maxFinished?: number | undefined;
  /**
   * Told of trouble that no call reports, such as each failed attempt to reconnect, or a job whose
   * data cannot be read. Default: none, so that an idle worker waits out an outage in silence.
   */
  onError?: ((error: Error) => void) | undefined;
}

/** Options for {@linkcode bullmqBackend} that lead to Redis without a URL. */
export interface BullmqConnectionOptions extends Omit<BullmqBackendOptions, "url" | "connection"> {
  /**
   * A plain object of ioredis's options, as for TLS or Sentinel, or an ioredis `Redis` or `Cluster`.
   * A client is only copied: it need not be connected, and stays yours to close.
   */
  connection: object;
}
