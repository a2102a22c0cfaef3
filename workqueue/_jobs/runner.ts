import { toError } from "../../errors/to_error.ts";
import { bindContext } from "../../internal/async_context.ts";
import { checkFunction, checkObject, refuse } from "../../internal/check.ts";
import { show } from "../../internal/show.ts";
import type { JobAttempt, JobOutcome } from "../job_backend.ts";
import { PermanentError } from "../permanent_error.ts";
import { RetryLaterError } from "../retry_later_error.ts";
import { unsupportedError } from "./calls.ts";
import type { Intake } from "./intake.ts";
import { Cancellation, toFailure } from "./outcome.ts";
import { Run } from "./run.ts";
import type { RunJob } from "./running_jobs.ts";
import type { JobRunContext, JobRunInfo, JobWorkOptions } from "./types.ts";

/** Checks the handlers, and gives what runs each attempt in the async context of this call. */
export function toRunner(
  handlers: object,
  { around, onError }: JobWorkOptions,
  intake: Intake,
): RunJob {
  const byName = toHandlerMap(handlers);

  const attempt = async (name: string, payload: unknown, job: JobAttempt): Promise<JobOutcome> => {
    const { id, attempt, attempts, meta } = job;
    const run = new Run(name, job, intake);
    const handler = (context: JobRunContext): unknown => {
      const found = byName.get(name);
      if (!found) throw new Error(`Cannot run a job: there is no handler for ${show(name)}`);
      return found.call(handlers, payload, context);
    };
    try {
      const result = await (around
        ? wrap(around, { id, name, payload, attempt, attempts: attempts!, meta }, run, handler)
        : run.call(handler));
      return run.wait === undefined ? { ok: true, result } : postpone(job, run.wait);
    } catch (thrown) {
      let error = toError(thrown);
      if (isRetryLater(error)) {
        if (job.postpone) return postpone(job, error.delay);
        error = Object.assign(unsupportedError("retry a job later", "postpone"), { cause: error });
      }
      if (onError && !(job.signal.reason instanceof Cancellation)) {
        // Called on its own, so that a listener that throws cannot upset the queue.
        queueMicrotask(() => onError(error, { id, name, attempt }));
      }
      return toFailure(error, run.isPermanent(thrown) || isPermanent(error));
    }
  };
  // Each in a callback of its own, where a handler's `enterWith` reaches no other job.
  return bindContext((name, payload, job) =>
    Promise.resolve().then(() => attempt(name, payload, job))
  );
}

function toHandlerMap(handlers: object): Map<string, (...args: unknown[]) => unknown> {
  const action = "start a worker";
  checkObject(action, "handlers", handlers);
  // Own properties alone, so that a job named "constructor" finds nothing by accident.
  const byName = new Map(Object.entries(handlers));
  if (byName.size === 0) {
    refuse(action, "handlers", "an object with functions of its own", handlers);
  }
  for (const [name, handler] of byName) checkFunction(action, `handlers.${name}`, handler);
  return byName;
}

/**
 * Calls the handler through `around`. The handler's outcome stands unless `around` throws, so a
 * wrapper that forgets to return or to rethrow loses neither a result nor a failure.
 */
async function wrap(
  around: NonNullable<JobWorkOptions["around"]>,
  job: JobRunInfo,
  run: Run,
  handler: (context: JobRunContext) => unknown,
): Promise<unknown> {
  const misuse = (what: string): Error =>
    new Error(`Cannot run job ${show(job.name)}: "around" ${what}`);
  let outcome: Promise<unknown> | undefined;
  let settled: Promise<unknown> | undefined;
  let isOver = false;
  try {
    await around(job, () => {
      if (outcome || isOver) return Promise.reject(misuse("may call next() once, before it ends"));
      outcome = run.call(handler);
      settled = outcome.catch(() => {});
      return outcome;
    });
  } finally {
    isOver = true;
    // The job keeps its concurrency slot for as long as its handler runs.
    await settled;
  }
  if (!outcome) throw misuse("did not call next()");
  return await outcome;
}

/** The backend ignores the outcome that this gives. */
function postpone(job: JobAttempt, wait: number | "children"): JobOutcome {
  job.postpone!(wait);
  return { ok: false, error: { name: "Error", message: "The job was postponed" } };
}

/** This and the next go by name too, for an error from another copy of this package. */
function isPermanent(error: Error): boolean {
  return error instanceof PermanentError || error.name === "PermanentError";
}

function isRetryLater(error: Error): error is RetryLaterError {
  return error instanceof RetryLaterError ||
    (error.name === "RetryLaterError" && (error as RetryLaterError).delay >= 0);
}
