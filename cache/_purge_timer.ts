import { startTimer } from "../internal/timer.ts";

/**
 * Purges a cache at an interval, and returns the function that stops it. The timer keeps neither
 * the process nor the cache alive, so a cache that is dropped without `close()` is still collected.
 */
export function startPurging(cache: WeakRef<{ purge(): unknown }>, interval: number): () => void {
  const tick = (): void => {
    const target = cache.deref();
    if (target === undefined) return;
    // Before the purge, whose `onEvict` may throw or close the cache.
    stop = startTimer(tick, interval, true);
    target.purge();
  };
  let stop = startTimer(tick, interval, true);
  return () => stop();
}
