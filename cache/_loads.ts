import { defer, type Deferred } from "../async/defer.ts";
import { onAbort } from "../internal/on_abort.ts";

/** Does a load. It may keep its result only while `isCurrent()` holds. */
type Work<V> = (signal: AbortSignal, isCurrent: () => boolean) => Promise<V>;

interface Load<V> {
  readonly result: Deferred<V>;
  readonly controller: AbortController;
  /** The callers that have not aborted. */
  callers: number;
}

/** The loads under way, one for each key, shared by everyone who asks meanwhile. */
export class Loads<K, V> {
  readonly #current = new Map<K, Load<V>>();

  /**
   * Waits for the load of `key`, which `work` does if none is under way. `signal` ends this wait
   * alone; the load is aborted once nobody waits for it.
   */
  join(key: K, signal: AbortSignal | undefined, work: Work<V>): Promise<V> {
    const running = this.#current.get(key);
    const load = running ?? { result: defer<V>(), controller: new AbortController(), callers: 0 };
    load.callers++;
    return new Promise((resolve, reject) => {
      const unwatch = onAbort(signal, () => {
        reject(signal!.reason);
        if (--load.callers > 0) return;
        this.#end(key, load);
        load.controller.abort(signal!.reason);
      });
      load.result.promise.finally(unwatch).then(resolve, reject);
      // Last, since the loader may at once use the cache or abort the signal.
      if (running === undefined) this.#run(key, load, work);
    });
  }

  /** Makes a load out of date. Its callers still get its result, and nobody else joins it. */
  forget(key: K): void {
    if (this.#current.size > 0) this.#current.delete(key);
  }

  /** Does {@linkcode forget} for each key that passes `test`. */
  forgetWhere(test: (key: K) => boolean): void {
    for (const key of this.#current.keys()) if (test(key)) this.#current.delete(key);
  }

  async #run(key: K, load: Load<V>, work: Work<V>): Promise<void> {
    this.#current.set(key, load);
    try {
      load.result.resolve(
        await work(load.controller.signal, () => this.#current.get(key) === load),
      );
    } catch (error) {
      load.result.reject(error);
    }
    this.#end(key, load);
  }

  #end(key: K, load: Load<V>): void {
    if (this.#current.get(key) === load) this.#current.delete(key);
  }
}
