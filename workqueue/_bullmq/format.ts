// What is stored in Redis. Jobs outlive a release, so a change here needs a new version, and every
// old one must stay readable. The JSDoc of `bullmqBackend` describes the format to users.

import type { JobsOptions } from "bullmq";
import { toFailure } from "../_jobs/outcome.ts";
import type { JobOutcome, JobRequest } from "../job_backend.ts";

const VERSION = 1;

/** BullMQ runs the lowest number first, from 1 up. */
const PRIORITY_BASE = 1_000_001;

/** Stand-ins for `Infinity`, which BullMQ cannot store. */
const CENTURY = 100 * 365 * 86_400_000;
export const COUNTLESS = 2 ** 31 - 1;

interface Stored {
  v?: unknown;
  payload?: unknown;
  result?: unknown;
  error?: unknown;
}

/** The `data` of a job. */
export function encodePayload(payload: unknown): Stored {
  return { v: VERSION, payload };
}

/** Whether this release can read a job's `data` or `returnvalue`. */
export function isReadable(stored: unknown): stored is Stored {
  return (stored as Stored | null | undefined)?.v === VERSION;
}

/** The error for stored data that is not readable. It leaves the data out, which may be secret. */
export function unreadable(action: string, stored: unknown): Error {
  const version = (stored as Stored | null | undefined)?.v;
  const reason = typeof version === "number" && version > VERSION
    ? `it is stored in format ${version}, which needs a later release`
    : "its data is damaged, or was not written by a JobQueue";
  return new Error(`Cannot ${action}: ${reason}`);
}

/** BullMQ's options for a job. */
export function encodeOptions({ priority, attempts, delay, retryDelay }: JobRequest): JobsOptions {
  const options: JobsOptions = { priority: PRIORITY_BASE - priority };
  if (attempts > 1) options.attempts = Math.min(attempts, COUNTLESS);
  if (delay > 0) options.delay = encodeDuration(delay);
  if (retryDelay > 0) options.backoff = { type: "fixed", delay: encodeDuration(retryDelay) };
  return options;
}

/** Whole, finite milliseconds. */
export function encodeDuration(ms: number): number {
  return Math.min(Math.ceil(ms), CENTURY);
}

/** Returns or throws what a BullMQ processor must, for `outcome` to be stored. */
export function encodeOutcome(outcome: JobOutcome): Stored {
  if (outcome.ok) return { v: VERSION, result: outcome.result };
  // BullMQ acts on some names and messages of errors, so it never gets the handler's own.
  const carrier = new Error(JSON.stringify({ v: VERSION, error: outcome.error }));
  if (outcome.final) carrier.name = "UnrecoverableError";
  // BullMQ would store one more stack for every attempt.
  carrier.stack = "";
  throw carrier;
}

/** Reads a parsed `returnvalue`. */
export function decodeResult(stored: unknown): JobOutcome {
  return isReadable(stored)
    ? { ok: true, result: stored.result }
    : toFailure(unreadable("get a job's result", stored));
}

/** Reads a `failedReason`, which is plain text where BullMQ itself failed the job. */
export function decodeFailure(reason: string): JobOutcome {
  const stored = parseStored(reason);
  if (!isReadable(stored)) return toFailure(reason);
  const { name, message = reason, code, stack } = Object(stored.error);
  return toFailure(Object.assign(new Error(), { name, message, code, stack }));
}

/** Parses JSON that any program may have written, giving `undefined` for other text. */
export function parseStored(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
