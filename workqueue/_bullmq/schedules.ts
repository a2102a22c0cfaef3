// Schedules are BullMQ's job schedulers. Each has one job for its next tick, and the worker that
// takes that job adds the one after it.

import { loadNextTick } from "../_jobs/ticks.ts";
import type { JobSchedule, JobTiming } from "../job_backend.ts";
import type { Entry, Repeat } from "./bullmq_types.ts";
import { encodeDuration, unpack } from "./format.ts";
import { decodeKey, decodeName, tickId } from "./ids.ts";
import type { Store } from "./store.ts";

/** Makes BullMQ read cron as the other backends do. */
export const REPEAT_SETTINGS = {
  async repeatStrategy(now: number, { pattern, tz, startDate }: Repeat): Promise<number> {
    const after = Math.max(now, new Date(startDate ?? 0).getTime());
    return (await loadNextTick())({ cron: pattern!, timeZone: tz }, after);
  },
};

/** Sets or replaces a schedule. */
export function setSchedule(
  store: Store,
  schedulerId: string,
  timing: JobTiming,
  entry: Entry,
): Promise<void> {
  if (timing.every !== undefined) timing = { every: encodeDuration(timing.every) };
  return store.atomically(schedulerId, async (store) => {
    // BullMQ would drop a tick that is overdue, as after a restart.
    if (await store.amendSchedule(schedulerId, timing, entry)) return;
    const repeat = await toRepeat(store, schedulerId, timing);
    await store.queue.upsertJobScheduler(schedulerId, repeat, entry);
  });
}

async function toRepeat(
  store: Store,
  schedulerId: string,
  timing: JobTiming,
): Promise<Repeat> {
  const { cron, timeZone, every } = timing;
  if (every !== undefined) {
    // Without a start, the first tick would be now.
    const startDate = Date.now() + every;
    return { every, startDate, offset: startDate % every };
  }
  const nextTick = await loadNextTick();
  // A tick that was cancelled is still stored, and BullMQ would refuse its id, or run it after all.
  for (let startDate = Date.now();;) {
    const tick = nextTick(timing, startDate);
    const [job] = await store.read([tickId(schedulerId, tick)]);
    if (!job || (job.attemptsStarted === 0 && job.state !== "cancelled")) {
      return { pattern: cron, tz: timeZone!, startDate };
    }
    startDate = tick;
  }
}

/** Makes an `every` schedule count from now, if its next job was added at a time still to come. */
export function restartSchedule(store: Store, schedulerId: string): Promise<void> {
  return store.atomically(schedulerId, async (store) => {
    const { every, next, name, template } = await store.queue.getJobScheduler(schedulerId) ?? {};
    if (!every) return;
    const [tick] = await store.read([tickId(schedulerId, next!)]);
    if (!tick || tick.addedAt <= Date.now()) return;
    let startDate = Date.now() + every;
    // The ticks that ran before the clock was put back are still stored, so their ids are taken.
    if ((next! - startDate) % every === 0) startDate++;
    const entry = { name: name!, data: Object(template?.data), opts: template?.opts ?? {} };
    // BullMQ keeps the next tick unless the interval changes.
    for (const interval of [every + 1, every]) {
      const repeat = { every: interval, startDate, offset: startDate % interval };
      await store.queue.upsertJobScheduler(schedulerId, repeat, entry);
    }
  });
}

/** Adds the tick after this one, as its worker would, unless that has been done. */
export async function passTick(store: Store, jobId: string): Promise<void> {
  const job = await store.queue.getJob(jobId);
  if (!job?.repeatJobKey) return;
  const { repeatJobKey, name, data, opts } = job;
  const { repeat } = opts as { repeat: Repeat };
  await store.atomically(repeatJobKey, async ({ queue }) => {
    await (await queue.jobScheduler).upsertJobScheduler(repeatJobKey, repeat, name, data, opts, {
      override: false,
      producerId: jobId,
    });
  });
}

/** Every schedule, without the schedulers of other programs. */
export async function listSchedules({ queue }: Store): Promise<JobSchedule[]> {
  return (await queue.getJobSchedulers()).flatMap((scheduler) => {
    const { pattern, tz, every, name, next, template } = scheduler;
    const key = decodeKey(scheduler.key, unpack(template?.data)?.key);
    const timing = every === undefined ? { cron: pattern!, timeZone: tz! } : { every };
    return key === undefined ? [] : [{ key, ...timing, name: decodeName(name), next: next! }];
  });
}
