import { toError } from "../../errors/to_error.ts";
import { toJsonText } from "../../internal/json_text.ts";
import type { JobOutcome } from "../job_backend.ts";

/** The outcome of an attempt that failed. */
export type JobFailure = Extract<JobOutcome, { ok: false }>;

const CANCELLED = { name: "AbortError", message: "The job was cancelled" } as const;

/** What the signal of a cancelled job aborts with. By its class, `onError` is spared. */
export class Cancellation extends Error {
  override name: string = CANCELLED.name;

  constructor() {
    super(CANCELLED.message);
  }
}

/** The outcome of a cancelled job. */
export function cancelled(): JobFailure {
  return { ok: false, error: { ...CANCELLED }, final: true };
}

/** Copies a payload or result as a trip through JSON would, and refuses what that would change. */
export function copyValue(action: string, name: string, value: unknown): unknown {
  return value === undefined ? undefined : JSON.parse(toJsonText(action, name, value));
}

/** Keeps those parts of an error that can travel between processes. */
export function toFailure(thrown: unknown, final = false): JobFailure {
  const { name, message, code, stack } = toError(thrown) as Error & { code?: unknown };
  const error: JobFailure["error"] = {
    name: typeof name === "string" ? name : "Error",
    message: typeof message === "string" ? message : "",
  };
  if (typeof code === "string" || Number.isFinite(code)) error.code = code as string | number;
  if (typeof stack === "string") error.stack = stack;
  return { ok: false, error, final };
}

/** Gives a job's result, or throws its error. */
export function unwrap(outcome: JobOutcome): unknown {
  if (outcome.ok) return outcome.result;
  const { message, stack, ...rest } = outcome.error;
  const error = Object.assign(new Error(message), rest);
  if (stack !== undefined) error.stack = stack;
  throw error;
}
