/** Options for {@linkcode bullmqBackend}. */
export interface BullmqBackendOptions {
  /** The BullMQ queue. Queues with the same name on one server share jobs. It cannot contain `:`. */
  name: string;
  /**
   * The server: `redis://[[user]:password@]host[:port][/database]`, `rediss://…` for TLS,
   * `postgres://user:password@host[:port]/database`, or for a unix socket
   * `postgres://user:password@/database?host=/folder`.
   */
  url: string | URL;
  /**
   * A plain object of options for ioredis, or for pg's `Pool`, such as certificates. They fill in
   * what the URL leaves out. Where both have a value, the URL's is used.
   */
  connection?: object | undefined;
  /**
   * The PostgreSQL schema of BullMQ's tables, which are created on first use.
   *
   * @default {"bullmq"}
   */
  schema?: string | undefined;
  /**
   * Starts every key in Redis. On PostgreSQL too, it separates queues that have the same name.
   *
   * @default {"bull"}
   */
  prefix?: string | undefined;
  /**
   * Milliseconds without an answer from the server, after which the waiting calls reject with a
   * `TimeoutError` and the connections are replaced. Calls wait through a shorter outage.
   *
   * @default {10000}
   */
  timeout?: number | undefined;
  /**
   * Milliseconds without a heartbeat, after which a worker counts as dead. Its jobs run again within
   * ten more seconds. A handler may take any time, but must not block the event loop for half of this.
   *
   * @default {30000}
   */
  stallTimeout?: number | undefined;
  /**
   * Milliseconds for which a finished job is kept. Workers remove old jobs as they finish new ones,
   * so their setting applies. A queue's `keep.age` replaces it.
   *
   * @default {3600000}
   */
  keepFinishedFor?: number | undefined;
  /**
   * The most done jobs to keep, and separately the most failed or cancelled jobs. A queue's
   * `keep.count` replaces it.
   *
   * @default {100000}
   */
  maxFinished?: number | undefined;
  /**
   * Receives errors that belong to no call, such as a failed attempt to reconnect, or a job whose
   * data cannot be read. Without it, a worker reports nothing during an outage.
   */
  onError?: ((error: Error) => void) | undefined;
}

/** Options for {@linkcode bullmqBackend} that lead to Redis without a URL. */
export interface BullmqConnectionOptions extends Omit<BullmqBackendOptions, "url" | "connection"> {
  /**
   * A plain object of ioredis's options, as for TLS or Sentinel, or an ioredis `Redis` or `Cluster`.
   * The backend copies a client. Yours need not be connected, and you close it yourself.
   */
  connection: object;
}
