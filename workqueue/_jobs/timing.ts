// The checks of a schedule's timing.

import { toError } from "../../errors/to_error.ts";
import { checkObject, checkString, refuse } from "../../internal/check.ts";
import { show } from "../../internal/show.ts";
import type { JobTiming } from "../job_backend.ts";
import { checkPeriod } from "./checks.ts";
import { loadNormalizeCron } from "./normalize_cron.ts";
import { loadNextTick } from "./ticks.ts";

const CRON = 'a cron expression of five or six fields, such as "0 3 * * *"';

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

/**
 * Requires that a timing from {@linkcode toTiming} can be read and has a next tick. It gives the
 * timing to store, with its `cron` in a form that the parser accepts.
 */
export async function toStoredTiming(action: string, timing: JobTiming): Promise<JobTiming> {
  if (timing.every !== undefined) return timing;
  const [nextTick, normalizeCron] = await Promise.all([loadNextTick(), loadNormalizeCron()]);
  try {
    const stored = { ...timing, cron: normalizeCron(timing.cron) };
    nextTick(stored, Date.now());
    return stored;
  } catch (cause) {
    const why = `"cron" must be ${CRON}, got ${show(timing.cron)} (${toError(cause).message})`;
    throw new RangeError(`Cannot ${action}: ${why}`, { cause });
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
