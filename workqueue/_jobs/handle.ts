import { signalOf } from "../../internal/on_abort.ts";
import { show } from "../../internal/show.ts";
import type { JobOutcome, JobStatus, StoredJob } from "../job_backend.ts";
import { type Calls, closedError } from "./calls.ts";
import { unwrap } from "./outcome.ts";
import { toStatus } from "./states.ts";
import type { JobHandle, JobWaitOptions } from "./types.ts";

/** The action in the errors of `result()`. */
export const GET_RESULT = "get a job's result";

/** The error for a job that the backend does not hold. */
export function goneError(action: string, id: string): Error {
  return new Error(`Cannot ${action}: job ${show(id)} is no longer kept; see the "keep" option`);
}

/** Wraps what a backend tells of a job. Its methods are closures, so that they can be passed on. */
export function toHandle(
  calls: Calls,
  job: Omit<StoredJob, "name"> & { name?: string },
  name: string,
): JobHandle<unknown> {
  const { id, instance, outcome: wait } = job;
  let known: JobOutcome | undefined;

  const result = async (options: JobWaitOptions = {}): Promise<unknown> => {
    const signal = signalOf(GET_RESULT, options);
    signal?.throwIfAborted();
    if (known && !known.ok) {
      // Anyone may have retried the job since. Where the backend cannot tell, the failure stands.
      const now = await status(options).catch(() => signal?.throwIfAborted());
      if (now) known = now.state === "failed" ? { ok: false, error: now.error! } : undefined;
    }
    if (!known && calls.closed) throw closedError(GET_RESULT);
    return unwrap(known ??= await wait(signal));
  };

  const status = async (options: JobWaitOptions = {}): Promise<JobStatus> => {
    const action = "get a job's status";
    const signal = signalOf(action, options);
    const ask = calls.method(action, "status");
    const found = await calls.make(action, signal, () => ask(id, signal, instance));
    if (!found) throw goneError(action, id);
    return toStatus(found);
  };

  const change = async (how: "cancel" | "retry", options: JobWaitOptions = {}) => {
    const action = `${how} a job`;
    const signal = signalOf(action, options);
    const ask = calls.method(action, how);
    const changed = await calls.make(action, signal, () => ask(id, signal, instance));
    if (changed) known = undefined;
    return changed;
  };

  return {
    id,
    name: job.name ?? name,
    result,
    status,
    cancel: (options) => change("cancel", options),
    retry: (options) => change("retry", options),
  };
}
