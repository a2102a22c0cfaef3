// The checks of a schedule's timing.

import { toError } from "../../errors/to_error.ts";
import { checkObject, checkString, refuse } from "../../internal/check.ts";
import { show } from "../../internal/show.ts";
import type { JobTiming } from "../job_backend.ts";
import { checkPeriod } from "./checks.ts";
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

function isTimeZone(timeZone: unknown): boolean {
  if (typeof timeZone !== "string") return false;
  try {
    new Intl.DateTimeFormat("en", { timeZone });
    return true;
  } catch {
    return false;
  }
}
