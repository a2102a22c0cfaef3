import { LinkedList } from "../../internal/linked_list.ts";
import type { JobConnection } from "../job_backend.ts";

type Method = Exclude<keyof JobConnection, "supports">;

/** The error for a call that comes too late. */
export function closedError(action: string): Error {
  return new Error(`Cannot ${action}: the queue is closed`);
}

/** The error for a call or an option that needs more than a backend has. */
export function unsupportedError(action: string, feature: string): Error {
  return new Error(`Cannot ${action}: this queue's backend does not support "${feature}"`);
}

/** The calls that a queue and its jobs make to their backend, which closing has to wait for. */
export class Calls {
  readonly #connection: JobConnection;
  readonly #pending = new LinkedList<Promise<unknown>>();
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

  /** Closes the connection at once. */
  disconnect(reason: unknown): void {
    this.#closed = this.#disconnected = true;
    this.#connection.close(reason);
  }
}
