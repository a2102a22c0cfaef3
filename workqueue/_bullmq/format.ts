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

/** Starts each line of a job's log that holds a step record. */
const STEP = "step ";

/** What a job's `progress` holds. It is the one field that is cheap to rewrite through BullMQ. */
export interface Notes {
  progress?: unknown;
  /** When the job is or was due, after its first run. BullMQ forgets that time once it has come. */
  runAt?: number | "children";
  /** Set if the job's log has step records. */
  steps?: true;
  /** BullMQ's count of the job's stalls, when the job last got further. */
  stalls?: number;
}

/** What a job's `data`, `progress`, `returnvalue` and `failedReason` hold. */
export interface Fields extends Notes {
  payload?: unknown;
  meta?: unknown;
  /** The id of the job that added this one as a child. */
  parent?: string;
  timeout?: number | undefined;
  backoff?: JobBackoff | undefined;
  /** The job's id, or its schedule's key, where only a digest of it went into BullMQ's. */
  id?: string | undefined;
  key?: string | undefined;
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

/** A job's `attempts`. */
export function decodeAttempts({ attempts }: JobOptions): number {
  return attempts === COUNTLESS ? Infinity : attempts || 1;
}

/** A job's `priority`. BullMQ runs a job that has none before all others. */
export function decodePriority({ priority }: JobOptions): number {
  return PRIORITY_BASE - (priority || 1);
}

/** The line of a job's log that holds a step record. */
export function encodeStep(record: string): string {
  return STEP + record;
}

/** The step records in a job's log. A line is repeated if it was resent after a lost reply. */
export function decodeSteps(lines: string[]): string[] {
  return lines.filter((line, index) => line.startsWith(STEP) && line !== lines[index - 1])
    .map((line) => line.slice(STEP.length));
}

/** Whole, finite milliseconds. */
export function encodeDuration(ms: number): number {
  return Math.min(Math.ceil(ms), CENTURY);
}

/** What a BullMQ processor must throw for a failure to be stored. */
export function encodeFailure({ error, final }: JobFailure): Error {
  // BullMQ acts on some names and messages of errors, so it never gets the handler's own.
  return toCarrier(JSON.stringify(packPlain({ error })), final);
}

/** The error that makes BullMQ store `reason` as a job's `failedReason`. */
export function toCarrier(reason: string, final: boolean | undefined): Error {
  const carrier = new Error(reason);
  if (final) carrier.name = "UnrecoverableError";
  // BullMQ would store one more stack for every attempt.
  carrier.stack = "";
  return carrier;
}

/** Reads a `returnvalue`. */
export function decodeResult(stored: unknown): JobOutcome {
  const fields = unpack(stored);
  return fields
    ? { ok: true, result: fields.result }
    : toFailure(unreadable("get a job's result", stored));
}

/** Reads a `failedReason`, which is plain text where BullMQ itself failed the job. */
export function decodeFailure(reason: string): JobFailure {
  if (reason === CANCELLED_REASON) return cancelled();
  const { name, message = reason, code, stack, cause } = Object(unpack(parseStored(reason))?.error);
  return toFailure(Object.assign(new Error(), { name, message, code, stack, cause }));
}

/** Parses JSON that any program may have written, giving `undefined` for other text. */
export function parseStored(text: string | null | undefined): unknown {
  if (!text) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
