import { toError } from "../../errors/to_error.ts";
import { toJsonText } from "../../internal/json_text.ts";
import type { JobError, JobOutcome } from "../job_backend.ts";

/** The outcome of an attempt that failed. */
export type JobFailure = Extract<JobOutcome, { ok: false }>;

const MAX_CAUSES = 5;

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

/** Copies what is known to be JSON, in less time than `structuredClone` takes. */
export function copyJson<T>(value: T): T {
  return typeof value === "object" ? JSON.parse(JSON.stringify(value)) : value;
}

/** Keeps those parts of an error, and of its causes, that can travel between processes. */
export function toFailure(thrown: unknown, final = false): JobFailure {
  return { ok: false, error: describe(toError(thrown), [thrown]), final };
}

/** `chain` holds `thrown` and the errors that it caused. */
function describe(thrown: unknown, chain: unknown[]): JobError {
  const { name, message, code, stack, cause } = fieldsOf(thrown);
  const error: JobError = {
    name: typeof name === "string" ? name : "Error",
    message: typeof message === "string" ? message : "",
  };
  if (typeof code === "string" || Number.isFinite(code)) error.code = code as string | number;
  if (typeof stack === "string") error.stack = stack;
  if (cause !== undefined && chain.length <= MAX_CAUSES && !chain.includes(cause)) {
    error.cause = describe(cause, [...chain, cause]);
  }
  return error;
}

function fieldsOf(thrown: unknown): Partial<Record<keyof JobError, unknown>> {
  try {
    const { name, message, code, stack, cause } = Object(thrown);
    if (typeof message === "string" || thrown instanceof Error) {
      return { name, message, code, stack, cause };
    }
  } catch {
    // A getter that throws must not keep the job's failure from being stored.
  }
  const error = toError(thrown);
  return error === thrown ? {} : { message: error.message };
}

/** An error as `status()` and `result()` give it. */
export function withoutCause({ cause: _, ...error }: JobError): JobError {
  return error;
}

/** Makes an `Error` of a stored one. */
export function revive({ message, stack, cause, ...rest }: JobError): Error {
  const error = Object.assign(new Error(message, cause && { cause: revive(cause) }), rest);
  if (stack !== undefined) error.stack = stack;
  return error;
}

/** Gives a job's result, or throws its error. */
export function unwrap(outcome: JobOutcome): unknown {
  if (outcome.ok) return outcome.result;
  throw revive(withoutCause(outcome.error));
}
