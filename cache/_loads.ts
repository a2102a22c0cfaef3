import { defer, type Deferred } from "../async/defer.ts";
import { onAbort } from "../internal/on_abort.ts";
import { isWorkerd, startTimer } from "../internal/timer.ts";
import { Heartbeat } from "./_heartbeat.ts";

/** What a load knows of itself. */
export interface LoadControl {
  /** Aborts once nobody waits for the load. */
  readonly signal: AbortSignal;
  /** Whether it began as a refresh, whose timers do not keep the process alive. */
  readonly isBackground: boolean;
  /** The load may keep its result only while this holds. */
  isCurrent(): boolean;
}

/** A load that may be started. */
export interface LoadTask<V> {
  run(control: LoadControl): Promise<V>;
  /** The time that its loader is given. */
  readonly timeout: number;
}

interface Load<V, Task> {
  readonly task: Task;
  readonly result: Deferred<V>;
  readonly controller: AbortController;
  readonly isBackground: boolean;
  /** The callers that have not aborted. */
  callers: number;
  /** Set in workerd, where a load dies with the request that started it. */
  heartbeat?: Heartbeat<V>;
}

/** The loads under way, one for each key, shared by everyone who asks meanwhile. */
export class Loads<K, V, Task extends LoadTask<V> = LoadTask<V>> {
  readonly #current = new Map<K, Load<V, Task>>();
  /** Its signal takes the place of a caller's signal in every refresh. */
  #refreshing: AbortController | undefined;

  /** The task of the load that a caller would join. */
  taskOf(key: K): Task | undefined {
    return this.#current.get(key)?.task;
  }

  /**
   * Waits for the load of `key`, which is `task` if none is under way. `signal` ends this wait
   * alone; the load is aborted once nobody waits for it.
   */
  join(key: K, signal: AbortSignal | undefined, task: Task): Promise<V> {
    const running = this.#current.get(key);
    const result = this.#wait(key, signal, task, false);
    if (!running?.isBackground || running.task.timeout === Infinity) return result;
    // Now that someone waits for the refresh, the process must live to see it time out.
    return result.finally(startTimer(() => {}, running.task.timeout));
  }

  /** Starts a load that nobody waits for, unless one is under way. */
  refresh(key: K, task: Task, onError: (error: unknown) => void): void {
    const running = this.#current.get(key);
    if (running && !running.heartbeat?.isSilent) return;
    this.forget(key);
    const { signal } = this.#refreshing ??= new AbortController();
    this.#wait(key, signal, task, true).catch((error) => signal.aborted || onError(error));
  }

  /** Aborts the refreshes that no caller has joined. */
  stopRefreshes(): void {
    const controller = this.#refreshing;
    this.#refreshing = undefined;
    controller?.abort();
  }

  /** Makes a load out of date. Its callers still get its result, and nobody else joins it. */
  forget(key: K): void {
    if (this.#current.size > 0) this.#current.delete(key);
  }

  /** Does {@linkcode forget} for each load that passes `test`. */
  forgetWhere(test: (key: K, task: Task) => boolean): void {
    for (const [key, { task }] of this.#current) if (test(key, task)) this.#current.delete(key);
  }

  #wait(key: K, signal: AbortSignal | undefined, task: Task, isBackground: boolean): Promise<V> {
    const running = this.#current.get(key);
    const load: Load<V, Task> = running ??
      { task, result: defer<V>(), controller: new AbortController(), isBackground, callers: 0 };
    load.callers++;
    return new Promise((resolve, reject) => {
      const unwatch = onAbort(signal, () => {
        reject(signal!.reason);
        if (--load.callers > 0) return;
        this.#end(key, load);
        load.controller.abort(signal!.reason);
      });
      const outcome = load.heartbeat?.follow(() => {
        this.#end(key, load);
        return signal?.aborted ? Promise.reject(signal.reason) : this.join(key, signal, task);
      }) ?? load.result.promise;
      outcome.finally(unwatch).then(resolve, reject);
      // Last, since the loader may at once use the cache or abort the signal.
      if (running === undefined) this.#run(key, load);
    });
  }

  async #run(key: K, load: Load<V, Task>): Promise<void> {
    const { task, result, controller: { signal }, isBackground } = load;
    const isCurrent = (): boolean => this.#current.get(key) === load;
    this.#current.set(key, load);
    if (isWorkerd()) load.heartbeat = new Heartbeat(result.promise);
    try {
      result.resolve(await task.run({ signal, isBackground, isCurrent }));
    } catch (error) {
      result.reject(error);
    }
    this.#end(key, load);
  }

  #end(key: K, load: Load<V, Task>): void {
    if (this.#current.get(key) === load) this.#current.delete(key);
  }
}
