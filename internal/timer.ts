/** `setTimeout` fires at once past this delay, about 24.8 days. */
const LONGEST_DELAY = 2 ** 31 - 1;

/**
 * Calls `callback` after `ms`, which may be any length, `Infinity` included, and returns the
 * function that cancels it. A `background` timer does not keep the process alive.
 */
export function startTimer(callback: () => void, ms: number, background = false): () => void {
  let handle: ReturnType<typeof setTimeout>;
  const arm = (remaining: number): void => {
    handle = remaining > LONGEST_DELAY
      ? setTimeout(() => arm(remaining - LONGEST_DELAY), LONGEST_DELAY)
      : setTimeout(callback, Math.ceil(remaining));
    // Browsers return a number, and have no process to keep alive.
    if (background) (handle as { unref?: () => void }).unref?.();
  };
  arm(ms);
  return () => clearTimeout(handle);
}
