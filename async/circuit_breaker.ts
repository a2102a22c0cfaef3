/**
 * A circuit breaker, which stops calls to a failing service.
 *
 * @module
 */

import { CircuitOpenError } from "../errors/circuit_open_error.ts";
import { callAbortably } from "../internal/abortable.ts";
import { checkDuration, checkFunction, checkLimit, checkObject } from "../internal/check.ts";
import { type Clock, clockOf } from "../internal/clock.ts";
import { signalOf } from "../internal/on_abort.ts";
import { neverAborted } from "../internal/signal_pool.ts";

/** Options for a {@linkcode CircuitBreaker}. */
export interface CircuitBreakerOptions {
  /** How many failures in a row open the circuit. */
  failures: number;
  /** How long the circuit stays open before a trial call is allowed, in milliseconds. */
  resetAfter: number;
  /**
   * Tells whether an error means that the service is failing. Any other error, such as "not found",
   * counts as a success, and is still thrown.
   *
   * @default {() => true}
   */
  isFailure?: ((error: unknown) => boolean) | undefined;
  /**
   * The clock, in milliseconds. Pass `() => Date.now()` in a test whose fake timers do not move
   * `performance.now`. A step back counts as no time.
   *
   * @default {() => performance.now()}
   */
  now?: (() => number) | undefined;
}

/** Options for {@linkcode CircuitBreaker.run}. */
export interface CircuitBreakerRunOptions {
  /** Rejects at once with the signal's reason. The call is then neither a success nor a failure. */
  signal?: AbortSignal | undefined;
}

/** Whether calls are made (`closed`), refused (`open`), or made one at a time as a trial. */
export type CircuitState = "closed" | "open" | "half-open";

/** The time between two changes of state. A call that ends in a later period changes nothing. */
type Period =
  | { readonly isClosed: true; failures: number }
  | { readonly isClosed: false; readonly until: number; readonly cause: unknown; onTrial: boolean };

const CREATE = "create a circuit breaker";
const RUN = "make a call";

/**
 * Stops calling a service that keeps failing. After `failures` failures in a row the circuit opens,
 * and calls are refused. After `resetAfter` one trial call is made: its success closes the circuit,
 * and its failure opens it again. The breaker holds no timer.
 *
 * Limit the time of a call inside `run`, with `withTimeout`: a timeout then counts as a failure, and
 * a trial cannot hang and keep all other calls out.
 *
 * @example
 * ```ts
 * import { CircuitBreaker } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const breaker = new CircuitBreaker({ failures: 2, resetAfter: 60_000 });
 * const charge = () => Promise.reject(new Error("Payments are down"));
 * await assert.rejects(breaker.run(charge), /down/);
 * await assert.rejects(breaker.run(charge), /down/);
 * assert.equal(breaker.state, "open");
 * await assert.rejects(breaker.run(charge), { name: "CircuitOpenError" });
 * ```
 */
export class CircuitBreaker {
  readonly #failures: number;
  readonly #resetAfter: number;
  readonly #isFailure: (error: unknown) => boolean;
  readonly #now: Clock;
  #period: Period = { isClosed: true, failures: 0 };

  /**
   * Creates a breaker whose circuit is closed.
   *
   * @throws {TypeError | RangeError} If an option is invalid.
   */
  constructor(options: CircuitBreakerOptions) {
    checkObject(CREATE, "options", options);
    const { failures, resetAfter, isFailure = () => true } = options;
    checkLimit(CREATE, "failures", failures, 1);
    checkDuration(CREATE, "resetAfter", resetAfter);
    checkFunction(CREATE, "isFailure", isFailure);
    this.#failures = failures;
    this.#resetAfter = resetAfter;
    this.#isFailure = isFailure;
    this.#now = clockOf(CREATE, options.now);
  }

  /** The state at this moment. */
  get state(): CircuitState {
    if (this.#period.isClosed) return "closed";
    return this.#now() < this.#period.until ? "open" : "half-open";
  }

  /**
   * Calls `fn` at once, unless the circuit is open or a trial is under way.
   *
   * @param fn Gets a signal that follows `options.signal`.
   * @param options A signal that ends the wait.
   * @returns The result of `fn`.
   * @throws {CircuitOpenError} If the circuit is open, or a trial call is running.
   * @throws The error of `fn`, or the reason of `options.signal`.
   * @throws {TypeError | RangeError} If an argument is invalid.
   */
  async run<T>(
    fn: (signal: AbortSignal) => T,
    options: CircuitBreakerRunOptions = {},
  ): Promise<Awaited<T>> {
    checkFunction(RUN, "fn", fn);
    const signal = signalOf(RUN, options);
    signal?.throwIfAborted();
    const period = this.#enter();
    try {
      const result = await callAbortably(() => fn(signal ?? neverAborted()), signal);
      this.#succeed(period);
      return result;
    } catch (error) {
      if (signal?.aborted) throw signal.reason;
      if (this.#isFailure(error)) this.#fail(period, error);
      else this.#succeed(period);
      throw error;
    } finally {
      if (!period.isClosed) period.onTrial = false;
    }
  }

  #enter(): Period {
    const period = this.#period;
    if (period.isClosed) return period;
    const retryAfter = Math.max(Math.ceil(period.until - this.#now()), 0);
    if (retryAfter > 0 || period.onTrial) {
      const end = period.onTrial ? "until a trial call succeeds" : `for another ${retryAfter} ms`;
      const message = `Cannot ${RUN}: the circuit is open ${end}`;
      throw new CircuitOpenError(message, { retryAfter, cause: period.cause });
    }
    period.onTrial = true;
    return period;
  }

  #succeed(period: Period): void {
    if (period.isClosed) period.failures = 0;
    else this.#period = { isClosed: true, failures: 0 };
  }

  #fail(period: Period, cause: unknown): void {
    if (period !== this.#period || period.isClosed && ++period.failures < this.#failures) return;
    const until = this.#now() + this.#resetAfter;
    this.#period = { isClosed: false, until, cause, onTrial: false };
  }
}
