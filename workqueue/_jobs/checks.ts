// The checks of a JobQueue's arguments. Each `to…` gives a copy that a backend can trust.

import {
  checkDuration,
  checkLimit,
  checkObject,
  checkString,
  refuse,
} from "../../internal/check.ts";
import type {
  JobBackoff,
  JobConnection,
  JobKeep,
  JobRateLimit,
  JobRequest,
} from "../job_backend.ts";
import { requireFeature, unsupportedError } from "./calls.ts";
import { copyValue } from "./outcome.ts";
import type { JobAddOptions } from "./types.ts";

/** Both signs together must fit in the 21 bits that BullMQ has for a priority. */
const MAX_PRIORITY = 1_000_000;

const CENTURY = 100 * 365 * 86_400_000;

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
  connection: JobConnection,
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
    if (option in request && !connection.supports?.includes(option)) {
      throw unsupportedError(action, option);
    }
  }
  if (options.dedupe !== undefined) {
    checkKey(action, "dedupe", options.dedupe);
    requireFeature(action, connection, "dedupe");
    request.dedupe = options.dedupe;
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
  const bounds = toBounds(action, "keep", keep);
  if (keep.failed === undefined) return bounds;
  return { ...bounds, failed: toBounds(action, "keep.failed", keep.failed) };
}

function toBounds(action: string, name: string, bounds: JobKeep): JobKeep {
  checkObject(action, name, bounds);
  const { count, age } = bounds;
  if (count !== undefined) checkLimit(action, `${name}.count`, count, 0);
  if (age !== undefined) checkDuration(action, `${name}.age`, age);
  return { count, age };
}

/** Refuses options of `add` that make no sense for a schedule's jobs, or for children. */
export function refuseOptions(
  action: string,
  options: JobAddOptions,
  names: readonly (keyof JobAddOptions)[],
): void {
  for (const name of names) {
    if (options[name] !== undefined) refuse(action, name, "left out", options[name]);
  }
}

/** Checks the `rateLimit` option. */
export function toRateLimit(action: string, limit: JobRateLimit): JobRateLimit {
  checkObject(action, "rateLimit", limit);
  const { count, interval } = limit;
  checkLimit(action, "rateLimit.count", count, 1);
  checkPeriod(action, "rateLimit.interval", interval);
  return { count, interval };
}

/** Requires an interval that every backend can store. */
export function checkPeriod(action: string, name: string, value: number): void {
  if (!Number.isInteger(value) || value < 1 || value > CENTURY) {
    refuse(action, name, "whole milliseconds, from 1 to a century", value, "number");
  }
}
