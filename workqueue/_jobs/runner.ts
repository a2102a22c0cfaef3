import { TimeoutError } from "../../errors/timeout_error.ts";
import { toError } from "../../errors/to_error.ts";
import { abortable } from "../../internal/abortable.ts";
import { bindContext } from "../../internal/async_context.ts";
import { checkFunction, checkObject, refuse } from "../../internal/check.ts";
import { onAbort } from "../../internal/on_abort.ts";
import { show } from "../../internal/show.ts";
import { startTimer } from "../../internal/timer.ts";
import type { JobAttempt, JobOutcome } from "../job_backend.ts";
import { PermanentError } from "../permanent_error.ts";
import { unsupportedError } from "./calls.ts";
import { Cancellation, copyValue, toFailure } from "./outcome.ts";
import type { RunJob } from "./running_jobs.ts";
import type { JobRunContext, JobWorkOptions } from "./types.ts";

/** Node builds a signal, which is slow, only when it is first read. */
class Context implements JobRunContext {
  // An own property survives `{ ...context }`, and one shared getter is cheaper than one per job.
  static readonly #signal: PropertyDescriptor = {
    enumerable: true,
    get(this: Context): AbortSignal {
      return this.#source.signal;
    },
  };

  readonly id: string;
  readonly attempt: number;
  readonly progress: JobRunContext["progress"];
  declare readonly signal: AbortSignal;
  readonly #source: { signal: AbortSignal };

  constructor(job: JobAttempt, source: { signal: AbortSignal }, progress: Context["progress"]) {
    this.id = job.id;
    this.attempt = job.attempt;
    this.progress = progress;
    this.#source = source;
    Object.defineProperty(this, "signal", Context.#signal);
  }
}

/** Checks the handlers, and gives what runs each attempt in the async context of this call. */
export function toRunner(handlers: object, onError: JobWorkOptions["onError"]): RunJob {
  checkObject("start a worker", "handlers", handlers);
  // Own properties alone, so that a job named "constructor" finds nothing by accident.
  const byName = new Map(Object.entries(handlers));
  if (byName.size === 0) {
    refuse("start a worker", "handlers", "an object with functions of its own", handlers);
  }
  for (const [name, handler] of byName) {
    checkFunction("start a worker", `handlers.${name}`, handler);
  }

  const run = async (name: string, payload: unknown, job: JobAttempt): Promise<JobOutcome> => {
    let ended = false;
    let returned = false;
    const progress = (value: unknown): Promise<void> => {
      const action = "report progress";
      if (!job.progress) throw unsupportedError(action, "progress");
      const copy = copyValue(action, "progress", value);
      if (copy === undefined) refuse(action, "progress", "a JSON value", value);
      // A handler that has timed out must not write over the progress of the next attempt.
      return ended ? Promise.resolve() : job.progress(copy);
    };
    try {
      const handler = byName.get(name);
      if (!handler) throw new Error(`Cannot run a job: there is no handler for ${show(name)}`);
      const call = (source: { signal: AbortSignal }): unknown =>
        handler.call(handlers, payload, new Context(job, source, progress));
      const result = await (job.timeout === undefined ? call(job) : callTimed(call, name, job));
      returned = true;
      return { ok: true, result: copyValue(`finish job ${show(name)}`, "result", result) };
    } catch (thrown) {
      const error = toError(thrown);
      const { id, attempt } = job;
      if (onError && !(job.signal.reason instanceof Cancellation)) {
        // Called on its own, so that a listener that throws cannot upset the queue.
        queueMicrotask(() => onError(error, { id, name, attempt }));
      }
      // A handler that returned has done its work, which another attempt would repeat.
      return toFailure(error, returned || isPermanent(error));
    } finally {
      ended = true;
    }
  };
  // Each in a callback of its own, where a handler's `enterWith` reaches no other job.
  return bindContext((name, payload, job) => Promise.resolve().then(() => run(name, payload, job)));
}

/** By name too, for an error from another copy of this package. */
function isPermanent(error: Error): boolean {
  return error instanceof PermanentError || error.name === "PermanentError";
}

/** Unlike `withTimeout`, this goes on waiting for a handler whose job's own signal has aborted. */
async function callTimed(
  call: (source: { signal: AbortSignal }) => unknown,
  name: string,
  job: JobAttempt,
): Promise<unknown> {
  const timeout = job.timeout!;
  const handler = new AbortController();
  const deadline = new AbortController();
  const expire = (): void => {
    const message = `Cannot finish job ${show(name)}: it timed out after ${timeout} ms`;
    deadline.abort(new TimeoutError(message, { timeout }));
    handler.abort(deadline.signal.reason);
  };
  let stopTimer = startTimer(expire, timeout);
  const timerEnd = performance.now() + timeout;
  const passOn = (): void => {
    // The queue may be closed by now, and must not keep its process alive.
    stopTimer();
    stopTimer = startTimer(expire, Math.max(0, timerEnd - performance.now()), true);
    handler.abort(job.signal.reason);
  };
  if (job.signal.aborted) passOn();
  const unwatch = onAbort(job.signal, passOn);
  try {
    return await abortable(Promise.resolve(call(handler)), deadline.signal);
  } finally {
    stopTimer();
    unwatch();
  }
}
