/**
 * An in-process task queue with priorities, a concurrency limit and a rate limit.
 *
 * @module
 */

import { TimeoutError } from "../errors/timeout_error.ts";
import { type AsyncContext, bindContext, captureContext } from "../internal/async_context.ts";
import {
  checkBoolean,
  checkChoice,
  checkDuration,
  checkFunction,
  checkLimit,
  checkObject,
  refuse,
} from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { RateWindow } from "../internal/rate_window.ts";
import { type Lease, SignalPool } from "../internal/signal_pool.ts";
import { startTimer } from "../internal/timer.ts";
import { AbortGroups, type Group } from "./_tasks/abort_groups.ts";
import { Listeners } from "./_tasks/listeners.ts";
import { type Linked, PriorityList } from "./_tasks/priority_list.ts";
import { Waiters } from "./_tasks/waiters.ts";
import { Watchers } from "./_tasks/watchers.ts";

/** Options for a {@linkcode WorkQueue}. */
export interface WorkQueueOptions {
  /**
   * The most tasks that run at once. May be `Infinity`.
   *
   * @default {1}
   */
  concurrency?: number | undefined;
  /**
   * The priority of tasks that are added without one.
   *
   * @default {5}
   */
  priority?: number | undefined;
  /**
   * The timeout of tasks that are added without one, in milliseconds.
   *
   * @default {Infinity}
   */
  timeout?: number | undefined;
  /**
   * Starts no task until `resume` is called.
   *
   * @default {false}
   */
  paused?: boolean | undefined;
  /** Starts at most `count` tasks in any span of `interval` milliseconds. */
  rateLimit?: { readonly count: number; readonly interval: number } | undefined;
}

/** Options for {@linkcode WorkQueue.add}. */
export interface WorkQueueAddOptions {
  /** Any number but `NaN`; larger ones go first. The default is the queue's. */
  priority?: number | undefined;
  /** Removes the task if it waits, and aborts it if it runs. Any number of tasks can share one. */
  signal?: AbortSignal | undefined;
  /** The milliseconds that the task may run. Waiting does not count. The default is the queue's. */
  timeout?: number | undefined;
}

/** Options for {@linkcode WorkQueue.onIdle} and {@linkcode WorkQueue.onPendingBelow}. */
export interface WorkQueueWaitOptions {
  /** Ends the wait, which then rejects with the signal's reason. The tasks go on. */
  signal?: AbortSignal | undefined;
}

/** A task as listeners see it. All the events of one task get the same object. */
export interface WorkQueueEntry {
  /** The function that was given to `add`. */
  readonly task: (signal: AbortSignal) => unknown;
  /** The priority with which it was queued. */
  readonly priority: number;
}

/** The events of a {@linkcode WorkQueue}, each with the arguments that its listeners get. */
export interface WorkQueueEvents {
  /** A paused queue was resumed. */
  start: [];
  /** A task was added. */
  enqueue: [entry: WorkQueueEntry];
  /** A task is about to run. One `complete` or `error` follows. */
  dequeue: [entry: WorkQueueEntry];
  /** A task gave its result. */
  complete: [result: unknown, entry: WorkQueueEntry];
  /** A task failed, timed out or was aborted while it ran. Its promise rejects as well. */
  error: [error: unknown, entry: WorkQueueEntry];
  /** A task that was just added has to wait, because `concurrency` tasks are running. */
  busy: [entry: WorkQueueEntry];
  /** The last task has ended or been removed. */
  idle: [];
  /** The queue was paused. */
  stop: [];
}

interface Job extends Linked<Job> {
  readonly task: (signal: AbortSignal) => unknown;
  /** Unset for no limit: `Infinity` would take a heap number in every job. */
  readonly timeout: number | undefined;
  readonly resolve: (result: never) => void;
  readonly reject: (error: unknown) => void;
  readonly group: Group<Job> | undefined;
  /** The async context of the call of `add`. */
  readonly context: AsyncContext;
  state: "waiting" | "running" | "ended";
  entry: WorkQueueEntry | undefined;
  lease: Lease | undefined;
  stopTimer: (() => void) | undefined;
}

const CREATE = "create a queue";
const ADD = "add a task";

/**
 * Runs tasks in this process by priority, with a concurrency limit and an optional rate limit.
 *
 * Larger priorities go first, and equal ones in order of arrival. The queue never polls. It holds a
 * timer only for the timeout of a running task, or while tasks wait for the rate limit.
 *
 * A running task that times out or is aborted rejects at once and frees its concurrency slot. Its
 * signal tells it to stop, but the queue does not wait for that. Tasks may share a signal, so a
 * task should remove the listeners that it adds.
 *
 * A task runs in the async context in which it was added, so it sees the `AsyncLocalStorage` stores
 * of its own caller.
 *
 * @example
 * ```ts
 * import { WorkQueue } from "@haversack/util/workqueue";
 * import assert from "node:assert/strict";
 *
 * const queue = new WorkQueue({ concurrency: 2, paused: true });
 * const sent: string[] = [];
 * const tasks = [
 *   queue.add(() => sent.push("newsletter"), { priority: 1 }),
 *   queue.add(() => sent.push("password reset"), { priority: 9 }),
 * ];
 * queue.resume();
 * await Promise.all(tasks);
 * assert.deepEqual(sent, ["password reset", "newsletter"]);
 *
 * assert.equal(await queue.add(() => 6 * 7), 42);
 * ```
 */
export class WorkQueue {
  readonly #priority: number;
  readonly #timeout: number;
  readonly #rate: RateWindow | undefined;
  readonly #waiting = new PriorityList<Job>();
  readonly #groups = new AbortGroups<Job>((group) => this.#abort(group));
  readonly #running = new Watchers<Job>((job, value) => {
    this.#succeed(job, value);
    this.#pump();
  }, (job, error) => {
    this.#fail(job, error);
    this.#pump();
  });
  /** For the tasks that were added without a signal. */
  readonly #signals = new SignalPool();
  /** The callers of `onPendingBelow`, by their limit. The callers of `onIdle` are under 0. */
  readonly #waiters = new Waiters();
  readonly #events: { [E in keyof WorkQueueEvents]: Listeners<WorkQueueEvents[E]> } = {
    start: new Listeners(),
    enqueue: new Listeners(),
    dequeue: new Listeners(),
    complete: new Listeners(),
    error: new Listeners(),
    busy: new Listeners(),
    idle: new Listeners(),
    stop: new Listeners(),
  };
  #concurrency: number;
  #paused: boolean;
  #active = 0;
  #idle = true;
  #pumping = false;
  #stopRateTimer: (() => void) | undefined;

  /**
   * Creates an empty queue.
   *
   * @throws {TypeError | RangeError} If an option is invalid.
   */
  constructor(options: WorkQueueOptions = {}) {
    checkObject(CREATE, "options", options);
    const { concurrency = 1, priority = 5, timeout = Infinity, paused = false, rateLimit } =
      options;
    checkLimit(CREATE, "concurrency", concurrency, 1);
    checkPriority(CREATE, priority);
    checkDuration(CREATE, "timeout", timeout);
    checkBoolean(CREATE, "paused", paused);
    if (rateLimit !== undefined) {
      checkObject(CREATE, "rateLimit", rateLimit);
      checkLimit(CREATE, "rateLimit.count", rateLimit.count, 1);
      checkDuration(CREATE, "rateLimit.interval", rateLimit.interval);
      this.#rate = new RateWindow(rateLimit.count, rateLimit.interval);
    }
    this.#concurrency = concurrency;
    this.#priority = priority;
    this.#timeout = timeout;
    this.#paused = paused;
  }

  /** The number of tasks that wait. */
  get pending(): number {
    return this.#waiting.size;
  }

  /** The number of tasks that run. */
  get active(): number {
    return this.#active;
  }

  /** Whether the queue is paused. */
  get paused(): boolean {
    return this.#paused;
  }

  /**
   * The most tasks that run at once. Raising it starts tasks; lowering it interrupts none.
   *
   * @throws {TypeError | RangeError} If it is set to anything but a positive integer or `Infinity`.
   */
  get concurrency(): number {
    return this.#concurrency;
  }

  set concurrency(value: number) {
    checkLimit("set the concurrency", "concurrency", value, 1);
    this.#concurrency = value;
    this.#pump();
  }

  /**
   * Adds a task, which starts before this call returns if there is room for it. Await or catch the
   * promise: an `error` listener does not handle its rejection.
   *
   * @param task Gets a signal that aborts when it times out or `options.signal` aborts.
   * @param options The priority, signal and timeout of this task.
   * @returns The task's result.
   * @throws {TimeoutError} If the task exceeds its `timeout`.
   * @throws The task's error, the reason of `options.signal`, or the reason given to `clear`.
   * @throws {TypeError | RangeError} If an argument is invalid.
   */
  add<T>(task: (signal: AbortSignal) => T, options: WorkQueueAddOptions = {}): Promise<Awaited<T>> {
    return new Promise((resolve, reject) => {
      checkFunction(ADD, "task", task);
      const signal = signalOf(ADD, options);
      const { priority = this.#priority, timeout = this.#timeout } = options;
      checkPriority(ADD, priority);
      checkDuration(ADD, "timeout", timeout);
      signal?.throwIfAborted();
      this.#enqueue({
        task,
        priority,
        timeout: timeout === Infinity ? undefined : timeout,
        resolve,
        reject,
        group: signal && this.#groups.for(signal),
        context: captureContext(),
        state: "waiting",
        previous: undefined,
        next: undefined,
        entry: undefined,
        lease: undefined,
        stopTimer: undefined,
      });
    });
  }

  /** Starts no more tasks until {@linkcode WorkQueue.resume}. Running tasks go on. */
  pause(): void {
    if (this.#paused) return;
    this.#paused = true;
    this.#events.stop.emit();
    this.#pump();
  }

  /** Lets tasks start again. */
  resume(): void {
    if (!this.#paused) return;
    this.#paused = false;
    this.#events.start.emit();
    this.#pump();
  }

  /**
   * Removes every waiting task and rejects its promise. Running tasks go on.
   *
   * @param reason What the promises reject with. The default is an error named `AbortError`.
   */
  clear(reason: unknown = new DOMException("The queue was cleared", "AbortError")): void {
    for (let job = this.#waiting.peek(); job; job = this.#waiting.peek()) this.#cancel(job, reason);
    this.#pump();
  }

  /**
   * Waits until no task waits or runs. Tasks that fail do not make it reject.
   *
   * @param options A signal that ends the wait.
   * @returns A promise that resolves at once if the queue is idle already.
   * @throws The reason of `options.signal`, if it aborts.
   */
  async onIdle(options: WorkQueueWaitOptions = {}): Promise<void> {
    const signal = signalOf("wait for the queue", options);
    signal?.throwIfAborted();
    if (!this.#idle) await this.#waiters.wait(0, signal);
  }

  /**
   * Waits until fewer than `limit` tasks wait. A producer that awaits this before each `add` keeps
   * the queue short, however much work there is.
   *
   * @param limit A positive integer.
   * @param options A signal that ends the wait.
   * @returns A promise that resolves at once if there are fewer already.
   * @throws The reason of `options.signal`, if it aborts.
   * @throws {TypeError | RangeError} If an argument is invalid.
   */
  async onPendingBelow(limit: number, options: WorkQueueWaitOptions = {}): Promise<void> {
    checkLimit("wait for the queue", "limit", limit, 1);
    const signal = signalOf("wait for the queue", options);
    signal?.throwIfAborted();
    if (this.pending >= limit) await this.#waiters.wait(limit, signal);
  }

  /**
   * Listens to an event. Listeners are called synchronously, and may use the queue. What one throws
   * disturbs neither the queue nor other listeners: as with an `EventTarget`, it is thrown again as
   * an uncaught error.
   *
   * The events of a task come in the async context of that task, and `idle` in that of this call.
   *
   * @param event One of {@linkcode WorkQueueEvents}.
   * @param listener Gets the arguments of the event.
   * @returns The function that unsubscribes.
   * @throws {TypeError | RangeError} If `event` is unknown, or `listener` is not a function.
   */
  on<E extends keyof WorkQueueEvents>(
    event: E,
    listener: (...args: WorkQueueEvents[E]) => unknown,
  ): () => void {
    checkChoice("listen to the queue", "event", event, Object.keys(this.#events));
    checkFunction("listen to the queue", "listener", listener);
    // Otherwise `idle` would come in the context of whichever task ended last.
    return this.#events[event].add(event === "idle" ? bindContext(listener) : listener);
  }

  #enqueue(job: Job): void {
    const { enqueue, busy } = this.#events;
    job.group?.jobs.add(job);
    this.#waiting.add(job);
    this.#idle = false;
    if (enqueue.any) enqueue.emit(entryOf(job));
    this.#pump();
    if (busy.any && job.state === "waiting" && this.#active >= this.#concurrency) {
      busy.emit(entryOf(job));
    }
  }

  /** Starts what can start. Every change of state ends here. */
  #pump(): void {
    // Tasks and listeners call back into the queue; the loop below sees what they changed.
    if (this.#pumping) return;
    this.#pumping = true;
    while (this.#active < this.#concurrency && !this.#paused) {
      const job = this.#waiting.peek();
      if (job === undefined) break;
      // An earlier listener of the signal can get here before the queue has heard of the abort.
      if (job.group?.signal.aborted) this.#cancel(job, job.group.signal.reason);
      else if (this.#rate && this.#mustWait(this.#rate)) break;
      else job.context.runInAsyncScope(this.#start, this, job);
    }
    this.#pumping = false;

    const empty = this.#waiting.size === 0;
    if (this.#stopRateTimer && (empty || this.#paused)) {
      this.#stopRateTimer();
      this.#stopRateTimer = undefined;
    }
    if (empty && this.#active === 0 && !this.#idle) {
      this.#idle = true;
      this.#waiters.wake(0);
      this.#events.idle.emit();
    }
  }

  /** Whether the rate limit holds the next task back, in which case a timer is set for it. */
  #mustWait(rate: RateWindow): boolean {
    const wait = rate.wait(performance.now());
    if (wait === 0) return false;
    this.#stopRateTimer ??= startTimer(() => {
      this.#stopRateTimer = undefined;
      this.#pump();
    }, wait);
    return true;
  }

  #start(job: Job): void {
    const { dequeue } = this.#events;
    this.#unlist(job);
    job.state = "running";
    this.#active++;
    if (dequeue.any) dequeue.emit(entryOf(job));
    // A listener may have aborted it.
    if (job.state !== "running") return;

    const { task } = job;
    let result: Promise<unknown>;
    try {
      result = Promise.resolve(task(this.#arm(job)));
    } catch (error) {
      result = Promise.reject(error);
    }
    // Read after the call, so that the limit also holds by the clock readings of the tasks.
    this.#rate?.record(performance.now());
    this.#running.watch(result, job);
  }

  /** Sets the timer of a job, and returns its signal. */
  #arm(job: Job): AbortSignal {
    const { group, timeout } = job;
    // The only task of a signal gets that signal itself, since few listeners can pile up on it.
    if (timeout === undefined && group?.jobs.size === 1) return group.signal;
    const signals = group ? group.signals ??= new SignalPool() : this.#signals;
    const lease = job.lease = signals.acquire(timeout !== undefined);
    if (timeout !== undefined) {
      job.stopTimer = startTimer(() => {
        const error = new TimeoutError(`The task timed out after ${timeout} ms`, { timeout });
        lease.controller.abort(error);
        this.#fail(job, error);
        this.#pump();
      }, timeout);
    }
    return lease.signal;
  }

  #succeed(job: Job, value: unknown): void {
    if (job.state !== "running") return;
    this.#end(job);
    job.resolve(value as never);
    if (this.#events.complete.any) this.#events.complete.emit(value, entryOf(job));
  }

  #fail(job: Job, error: unknown): void {
    if (job.state !== "running") return;
    this.#end(job);
    job.reject(error);
    if (this.#events.error.any) this.#events.error.emit(error, entryOf(job));
  }

  #cancel(job: Job, reason: unknown): void {
    if (job.state !== "waiting") return;
    this.#end(job);
    job.reject(reason);
  }

  /** Lets go of everything that a job holds. */
  #end(job: Job): void {
    const { group, lease } = job;
    if (job.state === "running") this.#active--;
    else this.#unlist(job);
    job.state = "ended";
    job.stopTimer?.();
    if (lease) (group?.signals ?? this.#signals).release(lease);
    if (group) this.#groups.leave(group, job);
  }

  #unlist(job: Job): void {
    // `pending` falls one at a time, so only those who wait for this very number are due.
    this.#waiters.wake(this.#waiting.size);
    this.#waiting.remove(job);
  }

  #abort(group: Group<Job>): void {
    const { reason } = group.signal;
    for (const job of group.jobs) this.#cancel(job, reason);
    group.signals?.abort(reason);
    for (const job of group.jobs) job.context.runInAsyncScope(this.#fail, this, job, reason);
    this.#pump();
  }
}

function checkPriority(action: string, priority: number): void {
  if (typeof priority !== "number" || Number.isNaN(priority)) {
    refuse(action, "priority", "a number", priority, "number");
  }
}

function entryOf(job: Job): WorkQueueEntry {
  return job.entry ??= { task: job.task, priority: job.priority };
}
