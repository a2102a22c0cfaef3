import { TimeoutError } from "../../errors/timeout_error.ts";
import { abortable } from "../../internal/abortable.ts";
import { refuse } from "../../internal/check.ts";
import { onAbort } from "../../internal/on_abort.ts";
import { show } from "../../internal/show.ts";
import { startTimer } from "../../internal/timer.ts";
import type { JobAttempt } from "../job_backend.ts";
import { unsupportedError } from "./calls.ts";
import type { Intake } from "./intake.ts";
import { copyValue } from "./outcome.ts";
import type { JobRunContext } from "./types.ts";

/**
 * The key by which `steps` finds a context's run. It is on `progress` and on `signal`, so it survives
 * when a handler copies or rebuilds its context. It is a registered symbol, so that another copy of
 * this package finds it too.
 */
export const RUN: string = "@haversack/util/workqueue run";

/** The part of a job's steps that its run has to know. */
interface RunFlow {
  settle(): Promise<void>;
  hasUnfinishedChildren(): Promise<boolean>;
  end(): void;
}

/** Node builds a signal, which is slow, only when it is first read. */
class Context implements JobRunContext {
  // An own property survives `{ ...context }`, and one shared getter is cheaper than one per job.
  static readonly #signal: PropertyDescriptor = {
    enumerable: true,
    get(this: Context): AbortSignal {
      return this.#mark(this.#run.signal);
    },
  };
  static readonly #runKey = Symbol.for(RUN);

  readonly id: string;
  readonly attempt: number;
  readonly progress: JobRunContext["progress"];
  declare readonly signal: AbortSignal;
  readonly #run: Run;

  constructor(run: Run) {
    this.id = run.job.id;
    this.attempt = run.job.attempt;
    this.#run = run;
    this.progress = this.#mark((value: unknown) => run.reportProgress(value));
    Object.defineProperty(this, "signal", Context.#signal);
  }

  #mark<T extends object>(part: T): T {
    (part as Record<symbol, Run>)[Context.#runKey] = this.#run;
    return part;
  }
}

/** One call of a job's handler, with its timeout, progress and steps. */
export class Run {
  readonly job: JobAttempt;
  readonly intake: Intake;
  state: "running" | "suspended" | "ended" = "running";
  /** What a suspended run waits for. */
  wait: number | "children" | undefined;
  /** Set by `steps`, so that a program without steps does not load their code. */
  flow: RunFlow | undefined;
  readonly #name: string;
  #source: { signal: AbortSignal };
  #permanentErrors: Set<unknown> | undefined;
  #resolve: ((result: unknown) => void) | undefined;

  constructor(name: string, job: JobAttempt, intake: Intake) {
    this.#name = name;
    this.job = this.#source = job;
    this.intake = intake;
  }

  /** The handler's signal. */
  get signal(): AbortSignal {
    return this.#source.signal;
  }

  /** Gives a copy of the handler's result, or `undefined` once the run is suspended. */
  async call(handler: (context: JobRunContext) => unknown): Promise<unknown> {
    try {
      const result =
        await (this.job.timeout === undefined ? this.#start(handler) : this.#startTimed(handler));
      try {
        return copyValue(`finish job ${show(this.#name)}`, "result", result);
      } catch (error) {
        // A handler that returned has done its work, which another attempt would repeat.
        throw this.permanent(error);
      }
    } finally {
      if (this.state === "running") this.state = "ended";
      this.flow?.end();
    }
  }

  /** Ends the run without waiting for its handler, so that the job runs again after `wait`. */
  suspend(wait: number | "children"): void {
    if (this.state !== "running") return;
    this.state = "suspended";
    this.wait = wait;
    this.#resolve!(undefined);
  }

  /** Marks an error that another attempt would only repeat, and returns it. */
  permanent<T>(error: T): T {
    (this.#permanentErrors ??= new Set()).add(error);
    return error;
  }

  isPermanent(error: unknown): boolean {
    return this.#permanentErrors?.has(error) ?? false;
  }

  reportProgress(value: unknown): Promise<void> {
    const action = "report progress";
    if (!this.job.progress) throw unsupportedError(action, "progress");
    const copy = copyValue(action, "progress", value);
    if (copy === undefined) refuse(action, "progress", "a JSON value", value);
    // A handler that has timed out must not write over the progress of the next attempt.
    return this.state === "running" ? this.job.progress(copy) : Promise.resolve();
  }

  #start(handler: (context: JobRunContext) => unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#resolve = resolve;
      const ended = Promise.resolve(handler(new Context(this)));
      const finish = (): void => void this.#afterSteps(this.flow!, ended).then(resolve, reject);
      ended.then(
        (result) => this.flow ? finish() : resolve(result),
        (error) => this.flow ? finish() : reject(error),
      );
    });
  }

  /** No step is cut off when its handler ends, and no job is done before its children. */
  async #afterSteps(flow: RunFlow, ended: Promise<unknown>): Promise<unknown> {
    await flow.settle();
    const result = await ended;
    if (await flow.hasUnfinishedChildren()) this.suspend("children");
    return result;
  }

  /** Unlike `withTimeout`, this goes on waiting for a handler whose job's own signal has aborted. */
  async #startTimed(handler: (context: JobRunContext) => unknown): Promise<unknown> {
    const { signal, timeout = 0 } = this.job;
    const controller = this.#source = new AbortController();
    const deadline = new AbortController();
    const expire = (): void => {
      const message = `Cannot finish job ${show(this.#name)}: it timed out after ${timeout} ms`;
      deadline.abort(new TimeoutError(message, { timeout }));
      controller.abort(deadline.signal.reason);
    };
    let stopTimer = startTimer(expire, timeout);
    const timerEnd = performance.now() + timeout;
    const passOn = (): void => {
      // The queue may be closed by now, and must not keep its process alive.
      stopTimer();
      stopTimer = startTimer(expire, Math.max(0, timerEnd - performance.now()), true);
      controller.abort(signal.reason);
    };
    if (signal.aborted) passOn();
    const unwatch = onAbort(signal, passOn);
    try {
      return await abortable(this.#start(handler), deadline.signal);
    } finally {
      stopTimer();
      unwatch();
    }
  }
}
