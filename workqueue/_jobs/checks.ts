// The checks of a JobQueue's arguments. Each `to…` gives a copy that a backend can trust.

import { toError } from "../../errors/to_error.ts";
import {
  checkDuration,
  checkLimit,
  checkObject,
  checkString,
  refuse,
} from "../../internal/check.ts";
import { show } from "../../internal/show.ts";
import type {
  JobBackoff,
  JobConnection,
  JobKeep,
  JobRateLimit,
  JobRequest,
  JobTiming,
} from "../job_backend.ts";
import { unsupportedError } from "./calls.ts";
import { copyValue } from "./outcome.ts";
import { loadNextTick } from "./ticks.ts";
import type { JobAddOptions } from "./types.ts";

/** Both signs together must fit in the 21 bits that BullMQ has for a priority. */
const MAX_PRIORITY = 1_000_000;

const CENTURY = 100 * 365 * 86_400_000;

const CRON = 'a cron expression of five or six fields, such as "0 3 * * *"';

/** Requires text that can name a job or a schedule. */
export function checkKey(action: string, name: string, value: unknown): void {
  if (typeof value !== "string" || value === "") {
    refuse(action, name, "a non-empty string", value, "string");
  }
}

/** Checks a job, and that the backend honours each of its options. */
export function toRequest(
  action: string,
  name: string,
  payload: unknown,
  options: JobAddOptions,
  { supports }: JobConnection,
): JobRequest {
  checkString(action, "name", name);
  const { priority = 5, attempts = 1, delay = 0, retryDelay = 0, id, timeout, backoff } = options;
  if (!Number.isInteger(priority) || Math.abs(priority) > MAX_PRIORITY) {
    const expected = `an integer from ${-MAX_PRIORITY} to ${MAX_PRIORITY}`;
    refuse(action, "priority", expected, priority, "number");
  }
  checkLimit(action, "attempts", attempts, 1);
  checkDuration(action, "delay", delay);
  checkDuration(action, "retryDelay", retryDelay);
  payload = copyValue(action, "payload", payload);
  const request: JobRequest = { name, payload, priority, attempts, delay, retryDelay };
  if (id !== undefined) {
    checkKey(action, "id", id);
    request.id = id;
  }
  if (timeout !== undefined && timeout !== Infinity) {
    if (typeof timeout !== "number" || !(timeout > 0)) {
      refuse(action, "timeout", "a positive number of milliseconds", timeout, "number");
    }
    request.timeout = timeout;
  }
  if (backoff !== undefined) request.backoff = toBackoff(action, backoff);
  for (const option of ["id", "timeout", "backoff"] as const) {
    if (option in request && !supports?.includes(option)) throw unsupportedError(action, option);
  }
  return request;
}

function toBackoff(action: string, backoff: JobBackoff): JobBackoff {
  checkObject(action, "backoff", backoff);
  const { factor = 2, maxDelay = Infinity, jitter = 0 } = backoff;
  if (!Number.isFinite(factor) || factor < 1) {
    refuse(action, "backoff.factor", "a finite number of at least 1", factor, "number");
  }
  checkDuration(action, "backoff.maxDelay", maxDelay);
  const share = typeof jitter === "boolean" ? Number(jitter) : jitter;
  if (typeof share !== "number" || !(share >= 0 && share <= 1)) {
    refuse(action, "backoff.jitter", "a boolean or a number from 0 to 1", jitter, "number");
  }
  return maxDelay === Infinity ? { factor, jitter: share } : { factor, maxDelay, jitter: share };
}

/** Checks the `keep` option. */
export function toKeep(action: string, keep: JobKeep): JobKeep {
  checkObject(action, "keep", keep);
  const { count, age } = keep;
  if (count !== undefined) checkLimit(action, "keep.count", count, 0);
  if (age !== undefined) checkDuration(action, "keep.age", age);
  return { count, age };
}

/** Checks the `rateLimit` option. */
export function toRateLimit(action: string, limit: JobRateLimit): JobRateLimit {
  checkObject(action, "rateLimit", limit);
  const { count, interval } = limit;
  checkLimit(action, "rateLimit.count", count, 1);
  checkPeriod(action, "rateLimit.interval", interval);
  return { count, interval };
}

/** Checks all of a timing that needs no cron parser. */
export function toTiming(action: string, timing: JobTiming): JobTiming {
  checkObject(action, "timing", timing);
  const { cron, every, timeZone } = timing;
  if ((cron === undefined) === (every === undefined)) {
    throw new TypeError(`Cannot ${action}: "timing" must have either "cron" or "every"`);
  }
  if (every !== undefined) {
    checkPeriod(action, "every", every);
    if (timeZone !== undefined) refuse(action, "timeZone", 'left out with "every"', timeZone);
    return { every };
  }
  checkString(action, "cron", cron);
  // The parser fills in missing fields, and picks a random value for "H" in each process.
  if (!/^\s*(@\w+|\S+(\s+\S+){4,5})\s*$/.test(cron) || /\bH\b/i.test(cron)) {
    refuse(action, "cron", CRON, cron, "string");
  }
  if (timeZone !== undefined && !isTimeZone(timeZone)) {
    refuse(action, "timeZone", 'a time zone such as "Europe/Oslo"', timeZone, "string");
  }
  return { cron: cron.trim(), timeZone: timeZone ?? "UTC" };
}

/** Requires that a timing from {@linkcode toTiming} can be read, and has a next tick. */
export async function checkTicks(action: string, timing: JobTiming): Promise<void> {
  const nextTick = await loadNextTick();
  try {
    nextTick(timing, Date.now());
  } catch (cause) {
    const why = `"cron" must be ${CRON}, got ${show(timing.cron)} (${toError(cause).message})`;
    throw new RangeError(`Cannot ${action}: ${why}`, { cause });
  }
}

function checkPeriod(action: string, name: string, value: number): void {
  if (!Number.isInteger(value) || value < 1 || value > CENTURY) {
    refuse(action, name, "whole milliseconds, from 1 to a century", value, "number");
  }
}

function isTimeZone(timeZone: unknown): boolean {
  if (typeof timeZone !== "string") return false;
  try {
    new Intl.DateTimeFormat("en", { timeZone });
    return true;
  } catch {
    return false;
  }
}
