import { EventEmitter } from "node:events";
import process from "node:process";
import { clearImmediate, setImmediate } from "node:timers";
import { type AsyncContext, captureContext } from "../../internal/async_context.ts";
import { checkFunction, checkLimit, refuse } from "../../internal/check.ts";
import { WorkQueue as Queue } from "../../workqueue/work_queue.ts";
import { type Callable, splitCallback, toArguments } from "./_callback.ts";
import { legacyClass } from "./_legacy_class.ts";
import type { DoneCallback, LegacyFunction } from "./callback_types.ts";

/** How often a started {@linkcode WorkQueue} polls. Tasks do not wait for that: only `busy` does. */
export interface WorkQueuePolling {
  /** In milliseconds. Default: 200. */
  interval?: number | null | undefined;
  /** The share of `interval` by which it varies at random, either way. Default: 0.1. */
  fuzz?: number | null | undefined;
}

/** Options for a {@linkcode WorkQueue}. */
export interface WorkQueueOptions extends WorkQueuePolling {
  /** The priority of tasks that come without one. Larger ones go first. Default: 5. */
  priority?: number | null | undefined;
  /** The most tasks that run at once. Default: 1. */
  workers?: number | null | undefined;
}

/** A task, as the listeners of a {@linkcode WorkQueue} get it. */
export interface WorkQueueTask {
  /** Its priority. */
  priority: number;
  /** The function to run. */
  method: LegacyFunction;
  /** What `method` gets before `done`. */
  args: unknown[];
  /** Gets the arguments of `done`. */
  callback: LegacyFunction | undefined;
}

/**
 * A priority queue of callback-style tasks. Every event has the queue as its first argument:
 *
 * - `work-beginning` and `work-ending`, a tick after it is started and stopped
 * - `task-enqueued` and `task-dequeued`, with the {@linkcode WorkQueueTask}
 * - `task-completed`, with the task and the array of its results
 * - `error`, with the task and what it threw; without a listener, that is an uncaught exception
 * - `busy`, when tasks wait because no worker is free
 *
 * Modern: `WorkQueue` in `workqueue`.
 */
export interface WorkQueue extends EventEmitter {
  /** The number of tasks that wait. Modern: `pending`. */
  pending_task_count(): number;
  /** The number of tasks that run. Modern: `active`. */
  active_task_count(): number;
  /** Adds a task, and returns the number that wait. None starts inside this call. Modern: `add`. */
  enqueue_task(method: (done: DoneCallback) => unknown, callback?: LegacyFunction): number;
  /** The same, with a priority. */
  enqueue_task(
    method: (done: DoneCallback) => unknown,
    priority: number,
    callback?: LegacyFunction,
  ): number;
  /** The same, with arguments. */
  enqueue_task(
    method: LegacyFunction,
    args: readonly unknown[] | null | undefined,
    callback?: LegacyFunction,
  ): number;
  /** The same, with arguments and a priority. */
  enqueue_task(
    method: LegacyFunction,
    args: readonly unknown[] | null | undefined,
    priority: number | null | undefined,
    callback?: LegacyFunction,
  ): number;
  /**
   * Lets tasks start, and returns the number that wait. The process stays alive until
   * `stop_working`. Modern: `resume`.
   */
  start_working(options?: WorkQueuePolling | null): number;
  /** Starts no more tasks, and returns the number that wait. Modern: `pause`. */
  stop_working(): number;
}

/**
 * Makes a queue, which runs nothing until `start_working`. Modern: `WorkQueue` in `workqueue`.
 *
 * @example
 * ```ts
 * import { WorkQueue } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const queue = new WorkQueue();
 * const order: string[] = [];
 * await new Promise((resolve) => {
 *   queue.enqueue_task((done) => done(order.push("routine")), resolve);
 *   queue.enqueue_task((done) => done(order.push("urgent")), 9);
 *   queue.start_working();
 * });
 * queue.stop_working();
 * assert.deepEqual(order, ["urgent", "routine"]);
 * ```
 */
export const WorkQueue: new (options?: WorkQueueOptions | null) => WorkQueue =
  /* @__PURE__ */ legacyClass({
    name: "WorkQueue",
    base: EventEmitter,
    methods: [
      "pending_task_count",
      "active_task_count",
      "enqueue_task",
      "start_working",
      "stop_working",
    ],
    create: (self: WorkQueue, options?: WorkQueueOptions | null) => new Driver(self, options ?? {}),
  });

/** Keeps the typed queue paused but for a moment on a fresh tick, so no task starts inside a call. */
class Driver {
  readonly #owner: WorkQueue;
  readonly #options: WorkQueueOptions;
  readonly #queue: Queue;
  /** Set while the queue is started. */
  #poller: ReturnType<typeof setInterval> | undefined;
  /** That of `start_working`, so that `busy` does not come in the context of some task. */
  #context: AsyncContext | undefined;
  #wakeUp: ReturnType<typeof setImmediate> | undefined;

  constructor(owner: WorkQueue, options: WorkQueueOptions) {
    this.#owner = owner;
    this.#options = { ...options };
    const workers = Number(options.workers ?? 1);
    checkLimit("create a queue", "workers", workers, 1);
    this.#queue = new Queue({ concurrency: workers, paused: true });
    // By this event the active count has dropped, and a throw is an uncaught exception.
    this.#queue.on("complete", (report) => {
      this.#pollSoon();
      (report as () => void)();
    });
  }

  pending_task_count(): number {
    return this.#queue.pending;
  }

  active_task_count(): number {
    return this.#queue.active;
  }

  enqueue_task(method: LegacyFunction, ...rest: unknown[]): number {
    checkFunction("add a task", "method", method);
    const [middle, callback] = splitCallback(rest);
    const [args, given] = typeof middle[0] === "number" && (middle[1] ?? null) === null
      ? [[], middle[0]]
      : middle;
    const wanted = given ?? this.#options.priority ?? 5;
    const priority = Number(wanted);
    if (Number.isNaN(priority)) refuse("add a task", "priority", "a number", wanted, "number");
    const task = { priority, method, args: toArguments(args), callback };
    this.#pollSoon();
    this.#queue.add(() => this.#run(task), { priority });
    this.#owner.emit("task-enqueued", this.#owner, task);
    return this.#queue.pending;
  }

  start_working(options?: WorkQueuePolling | null): number {
    const interval = options?.interval ?? this.#options.interval ?? 200;
    const fuzz = options?.fuzz ?? this.#options.fuzz ?? 0.1;
    if (this.#poller === undefined) this.#emitLater("work-beginning");
    this.#context = captureContext();
    clearInterval(this.#poller);
    this.#poller = setInterval(() => this.#poll(), interval * (1 + fuzz * (2 * Math.random() - 1)));
    this.#pollSoon();
    return this.#queue.pending;
  }

  stop_working(): number {
    if (this.#poller !== undefined) this.#emitLater("work-ending");
    this.#queue.pause();
    clearInterval(this.#poller);
    if (this.#wakeUp) clearImmediate(this.#wakeUp);
    this.#poller = this.#wakeUp = undefined;
    return this.#queue.pending;
  }

  #pollSoon(): void {
    this.#queue.pause();
    if (this.#poller === undefined) return;
    this.#wakeUp ??= setImmediate(() => {
      this.#wakeUp = undefined;
      this.#context!.runInAsyncScope(this.#poll, this);
    });
  }

  #poll(): void {
    const queue = this.#queue;
    queue.resume();
    queue.pause();
    const isBusy = queue.pending > 0 && queue.active >= queue.concurrency;
    if (isBusy && this.#poller !== undefined) this.#owner.emit("busy", this.#owner);
  }

  /** Runs a task, and resolves with the function that reports its end. */
  #run(task: WorkQueueTask): Promise<() => void> {
    const owner = this.#owner;
    isolate(() => owner.emit("task-dequeued", owner, task));
    return new Promise((resolve) => {
      let results: unknown[] | undefined;
      let failure: { error: unknown } | undefined;
      const report = (): void => {
        if (!failure) this.#emitLater("task-completed", task, results);
        if (results) isolate(() => (task.callback as Callable | undefined)?.(...results!));
        if (failure && owner.listenerCount("error") === 0) throw failure.error;
        if (failure) owner.emit("error", owner, task, failure.error);
      };
      try {
        (task.method as Callable)(...task.args, (...values: unknown[]) => {
          results ??= values;
          resolve(report);
        });
      } catch (error) {
        failure = { error };
        resolve(report);
      }
    });
  }

  #emitLater(event: string, ...args: unknown[]): void {
    process.nextTick(() => this.#owner.emit(event, this.#owner, ...args));
  }
}

/** Runs the user's code. What it throws is an uncaught exception, and the queue goes on. */
function isolate(run: () => unknown): void {
  try {
    run();
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}
