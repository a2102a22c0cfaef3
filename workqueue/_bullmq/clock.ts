// BullMQ stores wall-clock times. After the clock is put back, it would wait for them to come again.

import { startTimer } from "../../internal/timer.ts";
import { decodeKey } from "./ids.ts";
import { restartSchedule } from "./schedules.ts";
import type { Store } from "./store.ts";

/** A smaller step back is waited out. */
const TOLERANCE = 2000;

const CHECK_INTERVAL = 500;

/** Calls `onPutBack` soon after each time that the clock is put back. Gives a function to stop. */
export function watchClock(onPutBack: () => void): () => void {
  let stop: () => void;
  const check = (last: number): void => {
    const now = Date.now();
    stop = startTimer(() => check(now), CHECK_INTERVAL, true);
    if (now < last - TOLERANCE) onPutBack();
  };
  check(0);
  return () => stop();
}

/** Ends a rate limit's interval, and restarts `every` schedules, if they began in the future. */
export async function dropFutureWaits(store: Store): Promise<void> {
  const { queue } = store;
  const limit = await queue.getGlobalRateLimit();
  if (limit && await queue.getRateLimitTtl(1) > limit.duration + TOLERANCE) {
    await queue.removeRateLimitKey();
  }
  for (const { key, every, next } of await queue.getJobSchedulers()) {
    const isOurs = decodeKey(key, "") !== undefined;
    if (isOurs && every && next! > Date.now() + every + TOLERANCE) {
      await restartSchedule(store, key);
    }
  }
}
