import type { Redis, RedisOptions } from "ioredis";
import { defer } from "../../async/defer.ts";
import { TimeoutError } from "../../errors/timeout_error.ts";
import { toError } from "../../errors/to_error.ts";
import { wrapError } from "../../errors/wrap_error.ts";
import { startTimer } from "../../internal/timer.ts";
import { abortable } from "../../internal/abortable.ts";
import { LinkedList } from "../../internal/linked_list.ts";

/** BullMQ, with a connection for it to use. */
export interface Session {
  bullmq: typeof import("bullmq");
  client: Redis;
}

/** What a {@linkcode RedisLink} needs to know. */
export interface LinkSettings {
  url: URL;
  timeout: number;
  onError: ((error: Error) => void) | undefined;
}

interface Call {
  action: string;
  reject: (reason: unknown) => void;
  /** Set while the call waits for a connection. */
  send?: (() => void) | undefined;
}

/** Silence is counted in ticks, so that a blocked event loop is not taken for a dead server. */
const TICKS = 10;

const CLIENT_OPTIONS = {
  // BullMQ needs its commands to wait out an outage. Callers are timed here instead.
  maxRetriesPerRequest: null,
  retryStrategy: (attempt: number): number => Math.min(attempt * 50, 1000),
  // This timer keeps the process alive after `close`, for 2 seconds by default.
  disconnectTimeout: 100,
};

async function loadPackages(): Promise<[Session["bullmq"], typeof Redis]> {
  try {
    return [await import("bullmq"), (await import("ioredis")).Redis];
  } catch (error) {
    // Deno's error for a missing permission says what to do, and installing would not help.
    if (toError(error).name === "NotCapable") throw error;
    throw wrapError(
      'Cannot load the BullMQ backend, which needs "npm install bullmq ioredis" ' +
        '(or "deno add npm:bullmq npm:ioredis")',
      error,
    );
  }
}

function disconnect(client: Redis): void {
  // Between two attempts to connect, ioredis 5 would never reject the commands that wait, and so
  // BullMQ would keep its timers. An attempt that is cut short does reject them.
  if (client.status === "reconnecting") client.connect().catch(() => {});
  client.disconnect();
}

/** A client that is being cut off can still call itself ready. */
function isReady(client: Redis): boolean {
  return client.status === "ready" && client.stream.writable;
}

/** The connections of one queue to Redis. No call through it waits for ever on a silent server. */
export class RedisLink {
  #settings: LinkSettings;
  #session: Promise<Session> | undefined;
  #clients: Redis[] = [];
  #calls = new LinkedList<Call>();
  #silentTicks = 0;
  #stopTicking: (() => void) | undefined;
  #lastThrown: unknown;
  #lastError: Error | undefined;
  #closed: { reason: unknown } | undefined;

  constructor(settings: LinkSettings) {
    this.#settings = settings;
  }

  /** Runs `task` once Redis is connected. A call that has failed by then is never sent. */
  async call<T>(
    action: string,
    task: (session: Session) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    const session = await (this.#session ??= this.#open());
    signal?.throwIfAborted();
    return await this.#watch(action, () => task(session), isReady(session.client), signal);
  }

  /** Follows something that is already under way, and that needs Redis to end. */
  wait<T>(action: string, promise: Promise<T>): Promise<T> {
    return this.#watch(action, () => promise, true);
  }

  /** Takes note of an error that belongs to no call. */
  report = (thrown: unknown): void => {
    // BullMQ passes on the errors of the client that it shares.
    if (this.#closed || thrown === this.#lastThrown) return;
    this.#lastThrown = thrown;
    const error = this.#lastError = this.#withoutPassword(thrown);
    const { onError } = this.#settings;
    // Called on its own, so that a listener that throws cannot upset the client.
    if (onError) queueMicrotask(() => onError(error));
  };

  /** Cuts every connection, and rejects every call with `reason`. */
  close(reason: unknown): void {
    if (this.#closed) return;
    this.#closed = { reason };
    this.#rejectAll(() => reason);
    for (const client of this.#clients) disconnect(client);
  }

  async #open(): Promise<Session> {
    const [bullmq, Client] = await loadPackages();
    const connect = (options?: RedisOptions): Redis => {
      const client = new Client(this.#settings.url.href, {
        ...CLIENT_OPTIONS,
        connectionName: options?.connectionName,
      });
      // BullMQ makes copies for its blocking commands, and cannot close them while Redis is away.
      client.duplicate = connect as Redis["duplicate"];
      client.on("error", (error: Error & { command?: { name: string } }) => {
        // Where Redis refuses the URL's database, ioredis would carry on in database 0.
        if (error.command?.name === "select") client.disconnect(true);
      });
      this.#clients.push(client);
      return client;
    };
    if (this.#closed) throw this.#closed.reason;
    const client = connect().on("error", this.report).on("ready", () => {
      if (!isReady(client)) return;
      this.#lastError = undefined;
      for (const call of this.#calls.toArray()) call.send?.();
    });
    return { bullmq, client };
  }

  async #watch<T>(
    action: string,
    task: () => Promise<T>,
    sendNow: boolean,
    signal?: AbortSignal,
  ): Promise<T> {
    if (this.#closed) throw this.#closed.reason;
    const { promise, resolve, reject } = defer<T>();
    const call: Call = { action, reject };
    const send = async (): Promise<void> => {
      call.send = undefined;
      try {
        resolve(await task());
      } catch (error) {
        reject(wrapError(`Cannot ${action}`, this.#withoutPassword(error)));
      }
      this.#silentTicks = 0;
    };
    if (this.#calls.isEmpty) this.#tick(0);
    const place = this.#calls.add(call);
    if (sendNow) send();
    else call.send = send;
    try {
      return await abortable(promise, signal);
    } finally {
      this.#calls.delete(place);
      if (this.#calls.isEmpty) this.#stopTicking?.();
    }
  }

  #tick(silentTicks: number): void {
    const { url, timeout } = this.#settings;
    this.#silentTicks = silentTicks;
    if (silentTicks < TICKS) {
      this.#stopTicking = startTimer(() => this.#tick(this.#silentTicks + 1), timeout / TICKS);
      return;
    }
    const cause = this.#lastError;
    const why = `Redis at ${url.host} did not answer for ${timeout} ms` +
      (cause ? ` (${cause.message})` : "");
    this.#rejectAll((action) => new TimeoutError(`Cannot ${action}: ${why}`, { timeout, cause }));
  }

  #rejectAll(reasonFor: (action: string) => unknown): void {
    for (const call of this.#calls.clear()) call.reject(reasonFor(call.action));
    this.#stopTicking?.();
  }

  /** The client's errors hold the command that failed, which may be the one that signs in. */
  #withoutPassword(thrown: unknown): Error {
    const { message, code } = toError(thrown) as Error & { code?: unknown };
    const password = decodeURIComponent(this.#settings.url.password);
    // Where a name has several addresses, a refused connection has a code but no message.
    const text = message || String(code);
    const error = new Error(password ? text.replaceAll(password, "***") : text);
    return typeof code === "string" ? Object.assign(error, { code }) : error;
  }
}
