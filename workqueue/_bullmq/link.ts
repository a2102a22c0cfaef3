import { defer } from "../../async/defer.ts";
import { TimeoutError } from "../../errors/timeout_error.ts";
import { toError } from "../../errors/to_error.ts";
import { wrapError } from "../../errors/wrap_error.ts";
import { abortable } from "../../internal/abortable.ts";
import { LinkedList } from "../../internal/linked_list.ts";
import { startTimer } from "../../internal/timer.ts";
import { loadBullmq } from "./packages.ts";
import type { Settings } from "./settings.ts";
import { SilenceTimer } from "./silence.ts";
import type { Driver, Store } from "./store.ts";

interface Call {
  action: string;
  reject: (reason: unknown) => void;
  /** Set while the call waits for a connection. */
  send?: (() => void) | undefined;
  isOver: boolean;
}

const RESEND_DELAY = 200;

/** One queue's link to its server. Its calls time out if the server does not answer. */
export class Link {
  #settings: Settings;
  #loading: Promise<Driver> | undefined;
  #driver: Driver | undefined;
  #store: Promise<Store> | undefined;
  #calls = new LinkedList<Call>();
  #silence: SilenceTimer | undefined;
  #cancelResend: (() => void) | undefined;
  #lastThrown: unknown;
  #lastError: Error | undefined;
  #closed: { reason: unknown } | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Runs `task` once the server is connected. A call that has failed by then is never sent. */
  async call<T>(
    action: string,
    task: (store: Store) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    const driver = await (this.#loading ??= this.#load());
    signal?.throwIfAborted();
    const run = async (call: Call): Promise<T> => {
      const store = await (this.#store ??= this.#open(driver));
      return call.isOver ? undefined as never : await task(store);
    };
    return await this.#watch(action, run, driver.isReady() && !this.#cancelResend, signal);
  }

  /** Makes a call for which nobody waits. It never rejects, and gives `undefined` on failure. */
  async attempt<T>(action: string, task: (store: Store) => Promise<T>): Promise<T | undefined> {
    try {
      return await this.call(action, task);
    } catch (error) {
      // The cause of an outage has been reported already.
      if (!(error instanceof TimeoutError)) this.report(error);
    }
  }

  /** Runs `task` for a job that is running, and waits for as long as the server is away. */
  async persist<T>(action: string, task: (store: Store) => Promise<T>): Promise<T> {
    if (this.#closed) throw this.#closed.reason;
    try {
      const store = await this.#store!;
      return await this.#driver!.persist(() => task(store));
    } catch (error) {
      throw wrapError(`Cannot ${action}`, this.#withoutSecrets(error));
    }
  }

  /** Follows something that is already under way, and that needs the server to end. */
  wait<T>(action: string, promise: Promise<T>): Promise<T> {
    return this.#watch(action, () => promise, true);
  }

  /** Takes note of an error that belongs to no call. */
  report = (thrown: unknown): void => {
    // BullMQ passes on the errors of the client that it shares.
    if (this.#closed || thrown === this.#lastThrown) return;
    this.#lastThrown = thrown;
    const error = this.#lastError = this.#withoutSecrets(thrown);
    const { onError } = this.#settings;
    // Called on its own, so that a listener that throws cannot upset the client.
    if (onError) queueMicrotask(() => onError(error));
  };

  /** Cuts every connection, and rejects every call with `reason`. */
  close(reason: unknown): void {
    if (this.#closed) return;
    this.#closed = { reason };
    this.#cancelResend?.();
    this.#rejectAll(() => reason);
    this.#driver?.close();
  }

  async #load(): Promise<Driver> {
    const { server, name, prefix, keep, timeout } = this.#settings;
    const bullmq = await loadBullmq(server.client);
    const connect = await server.load();
    if (this.#closed) throw this.#closed.reason;
    const context = { bullmq, name, prefix, keep, timeout };
    return this.#driver = connect({ ...context, report: this.report, onReady: this.#sendAll });
  }

  async #open(driver: Driver): Promise<Store> {
    try {
      return await driver.open();
    } catch (error) {
      this.#store = undefined;
      throw error;
    }
  }

  #sendAll = (): void => {
    this.#cancelResend = undefined;
    for (const call of this.#calls.toArray()) call.send?.();
  };

  async #watch<T>(
    action: string,
    task: (call: Call) => Promise<T>,
    sendNow: boolean,
    signal?: AbortSignal,
  ): Promise<T> {
    if (this.#closed) throw this.#closed.reason;
    const { promise, resolve, reject } = defer<T>();
    const call: Call = { action, reject, isOver: false };
    const send = async (): Promise<void> => {
      call.send = undefined;
      try {
        resolve(await task(call));
        this.#lastError = undefined;
      } catch (error) {
        if (!this.#closed && this.#driver?.isOutage(error)) {
          this.report(error);
          call.send = send;
          this.#cancelResend ??= startTimer(this.#sendAll, RESEND_DELAY);
          return;
        }
        reject(wrapError(`Cannot ${action}`, this.#withoutSecrets(error)));
      }
      this.#silence?.heard();
    };
    if (this.#calls.isEmpty) {
      this.#silence = new SilenceTimer(this.#settings.timeout, this.#onSilent);
    }
    const place = this.#calls.add(call);
    if (sendNow) send();
    else call.send = send;
    try {
      return await abortable(promise, signal);
    } finally {
      call.isOver = true;
      this.#calls.delete(place);
      if (this.#calls.isEmpty) this.#silence?.stop();
    }
  }

  #onSilent = (): void => {
    const { server, timeout } = this.#settings;
    const cause = this.#lastError;
    const why = `${server.label} did not answer for ${timeout} ms` +
      (cause ? ` (${cause.message})` : "");
    this.#rejectAll((action) => new TimeoutError(`Cannot ${action}: ${why}`, { timeout, cause }));
    // A firewall may have forgotten these connections, while new ones would work.
    this.#driver?.reconnect();
  };

  #rejectAll(reasonFor: (action: string) => unknown): void {
    for (const call of this.#calls.clear()) call.reject(reasonFor(call.action));
    this.#silence?.stop();
  }

  /** The client's errors hold the command that failed, which may be the one that signs in. */
  #withoutSecrets(thrown: unknown): Error {
    const { message, code } = toError(thrown) as Error & { code?: unknown };
    // Where a name has several addresses, a refused connection has a code but no message.
    let text = message || String(code);
    for (const secret of this.#settings.server.secrets) text = text.replaceAll(secret, "***");
    const error = new Error(text);
    return typeof code === "string" ? Object.assign(error, { code }) : error;
  }
}
