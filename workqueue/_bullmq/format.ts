// What is stored. Jobs outlive a release, so every old form must stay readable, and a change that
// an older worker could not pass over needs a new version. docs/scaling.md describes the format.

import { cancelled, type JobFailure, toFailure } from "../_jobs/outcome.ts";
import type { JobBackoff, JobOutcome, JobRequest } from "../job_backend.ts";
import type { JobOptions } from "./bullmq_types.ts";

const VERSION = 1;

/** BullMQ runs the lowest number first, from 1 up. */
const PRIORITY_BASE = 1_000_001;

/** Stand-ins for `Infinity`, which BullMQ cannot store. */
const CENTURY = 100 * 365 * 86_400_000;
export const COUNTLESS = 2 ** 31 - 1;

/** What a job's `data`, `progress`, `returnvalue` and `failedReason` hold. */
export interface Fields {
  payload?: unknown;
  timeout?: number | undefined;
  backoff?: JobBackoff | undefined;
  /** The job's id, or its schedule's key, where only a digest of it went into BullMQ's. */
  id?: string | undefined;
  key?: string | undefined;
  progress?: unknown;
  result?: unknown;
  error?: unknown;
}

/** The `failedReason` of a cancelled job, which no failure of a handler can equal. */
export const CANCELLED_REASON =
  '{"v":1,"error":{"name":"AbortError","message":"The job was cancelled"},"cancelled":true}';

/** The stored form on Redis. */
export function packPlain(fields: Fields): object {
  return { v: VERSION, ...fields };
}

/** The stored form on PostgreSQL, whose `jsonb` sorts keys, and refuses NUL and lone surrogates. */
export function packAsText(fields: Fields): object {
  return { v: VERSION, json: JSON.stringify(fields) };
}

/** Reads either stored form, or gives `undefined` for what this release cannot read. */
export function unpack(stored: unknown): Fields | undefined {
  const { v, json } = Object(stored);
  if (v !== VERSION) return undefined;
  const fields = typeof json === "string" ? parseStored(json) : stored;
  return typeof fields === "object" && fields !== null ? fields : undefined;
}

/** The error for stored data that is not readable. It leaves the data out, which may be secret. */
export function unreadable(action: string, stored: unknown): Error {
  const { v } = Object(stored);
  const reason = typeof v === "number" && v > VERSION
    ? `it is stored in format ${v}, which needs a later release`
    : "its data is damaged, or was not written by a JobQueue";
  return new Error(`Cannot ${action}: ${reason}`);
}

/** BullMQ's options for a job. */
export function encodeOptions({ priority, attempts, delay, retryDelay }: JobRequest): JobOptions {
  const options: JobOptions = { priority: PRIORITY_BASE - priority };
  if (attempts > 1) options.attempts = Math.min(attempts, COUNTLESS);
  if (delay > 0) options.delay = encodeDuration(delay);
  if (retryDelay > 0) options.backoff = { type: "fixed", delay: encodeDuration(retryDelay) };
  return options;
}

/** Whole, finite milliseconds. */
export function encodeDuration(ms: number): number {
  return Math.min(Math.ceil(ms), CENTURY);
}

/** What a BullMQ processor must throw for a failure to be stored. */
export function encodeFailure({ error, final }: JobFailure): Error {
  // BullMQ acts on some names and messages of errors, so it never gets the handler's own.
  const carrier = new Error(JSON.stringify(packPlain({ error })));
  if (final) carrier.name = "UnrecoverableError";
  // BullMQ would store one more stack for every attempt.
  carrier.stack = "";
  return carrier;
}

/** Reads the JSON text of a `returnvalue`. */
export function decodeResult(text: string): JobOutcome {
  const stored = parseStored(text);
  const fields = unpack(stored);
  return fields
    ? { ok: true, result: fields.result }
    : toFailure(unreadable("get a job's result", stored));
}

/** Reads a `failedReason`, which is plain text where BullMQ itself failed the job. */
export function decodeFailure(reason: string): JobFailure {
  if (reason === CANCELLED_REASON) return cancelled();
  const { name, message = reason, code, stack } = Object(unpack(parseStored(reason))?.error);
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
