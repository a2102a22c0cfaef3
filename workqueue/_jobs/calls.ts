import { LinkedList } from "../../internal/linked_list.ts";
import type { JobConnection } from "../job_backend.ts";

type Method = Exclude<keyof JobConnection, "supports" | "features">;

/** The parameters of a method before its signal. */
type Leading<Name extends Method> = Required<Parameters<NonNullable<JobConnection[Name]>>> extends
  [...infer Args, AbortSignal] ? Args
  : never;

/** The error for a call that comes too late. */
export function closedError(action: string): Error {
  return new Error(`Cannot ${action}: the queue is closed`);
}

/** The error for a call or an option that needs more than a backend has. */
export function unsupportedError(action: string, feature: string): Error {
  return new Error(`Cannot ${action}: this queue's backend does not support "${feature}"`);
}

/** Throws unless the backend lists `feature`. The error names `option`, which needs it. */
export function requireFeature(
  action: string,
  { features }: JobConnection,
  feature: string,
  option: string = feature,
): void {
  if (!features?.includes(feature)) throw unsupportedError(action, option);
}

/** The calls that a queue and its jobs make to their backend, which closing has to wait for. */
export class Calls {
  readonly #connection: JobConnection;
  readonly #pending = new LinkedList<Promise<unknown>>();
  #handingBack: Promise<void> | undefined;
  #closed = false;
  #disconnected = false;

  constructor(connection: JobConnection) {
    this.#connection = connection;
  }

  /** Whether new calls are refused. */
  get closed(): boolean {
    return this.#closed;
  }

  /** One of the backend's optional methods. It throws if that is missing. */
  method<Name extends Method>(action: string, name: Name): NonNullable<JobConnection[Name]> {
    const method = this.#connection[name];
    if (!method) throw unsupportedError(action, name);
    return method.bind(this.#connection) as NonNullable<JobConnection[Name]>;
  }

  /** Makes a call, unless the queue is closed or `signal` has aborted. */
  async make<T>(
    action: string,
    signal: AbortSignal | undefined,
    call: () => Promise<T>,
  ): Promise<T> {
    signal?.throwIfAborted();
    if (this.#closed) throw closedError(action);
    const promise = call();
    const place = this.#pending.add(promise);
    try {
      return await promise;
    } finally {
      this.#pending.delete(place);
    }
  }

  /** Calls one of the backend's optional methods, with `args` and then the signal. */
  ask<Name extends Method>(
    action: string,
    signal: AbortSignal | undefined,
    name: Name,
    ...args: Leading<Name>
  ): ReturnType<NonNullable<JobConnection[Name]>> {
    const method = this.method(action, name) as (...args: unknown[]) => Promise<unknown>;
    return this.make(action, signal, () => method(...args, signal)) as never;
  }

  /** For a call that has waited for something else: throws unless it may still go to the backend. */
  checkConnected(action: string, signal: AbortSignal | undefined): void {
    signal?.throwIfAborted();
    if (this.#disconnected) throw closedError(action);
  }

  /** Refuses new calls, and waits for those that are under way. */
  async finish(): Promise<void> {
    this.#closed = true;
    await Promise.allSettled(this.#pending.toArray());
  }

  /** Refuses new calls, returns the running jobs to the backend, and closes the connection. */
  async abort(reason: unknown): Promise<void> {
    this.#closed = true;
    if (!this.#disconnected && this.#connection.handBack) {
      await (this.#handingBack ??= this.#connection.handBack(reason));
    }
    this.#disconnect(reason);
  }

  /** Closes the connection at once, unless jobs are being handed back, which then does so. */
  async release(reason: unknown): Promise<void> {
    if (this.#handingBack) await this.#handingBack;
    else this.#disconnect(reason);
  }

  #disconnect(reason: unknown): void {
    this.#closed = this.#disconnected = true;
    this.#connection.close(reason);
  }
}
