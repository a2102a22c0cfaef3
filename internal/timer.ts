import { hostModule } from "./host_module.ts";

/** `setTimeout` fires at once past this delay, about 24.8 days. */
const LONGEST_DELAY = 2 ** 31 - 1;

type Timers = Pick<typeof globalThis, "setTimeout" | "clearTimeout">;

/** Before Deno 2.8, a global timer is a number, and only those of `node:timers` have `unref`. */
function timersOfOldDeno(): Timers | undefined {
  const version = hostModule<{ versions: { deno?: string } }>("node:process")?.versions?.deno;
  return /^2\.[0-7]\./.test(version ?? "") ? hostModule("node:timers") as Timers : undefined;
}

/**
 * Calls `callback` after `ms`, which may be any length, `Infinity` included, and returns the
 * function that cancels it. A `background` timer does not keep the process alive.
 */
export function startTimer(callback: () => void, ms: number, background = false): () => void {
  let timers: Timers = globalThis;
  let handle: ReturnType<typeof setTimeout>;
  const arm = (remaining: number): void => {
    handle = remaining > LONGEST_DELAY
      ? timers.setTimeout(() => arm(remaining - LONGEST_DELAY), LONGEST_DELAY)
      : timers.setTimeout(callback, Math.ceil(remaining));
    // Browsers return a number, and have no process to keep alive.
    if (background) (handle as { unref?: () => void }).unref?.();
  };
  arm(ms);
  const others = background && typeof handle! === "number" && timersOfOldDeno();
  if (others) {
    clearTimeout(handle!);
    timers = others;
    arm(ms);
  }
  return () => timers.clearTimeout(handle);
}

/**
 * Whether the program runs in workerd, the runtime of Cloudflare Workers. There a timer belongs to
 * the request that started it, and is dropped when that request ends.
 */
export function isWorkerd(): boolean {
  // `navigator` is a slow getter on Node, and absent under old compatibility dates.
  return "WebSocketPair" in globalThis;
}

/** The milliseconds between two ticks of {@linkcode keepAwake}. */
export const AWAKE_TICK = 50;

/**
 * In workerd, calls `onTick` regularly until `promise` settles. A request that waits for another
 * request needs such a timer of its own, or workerd fails it as hung. Elsewhere this does nothing.
 */
export function keepAwake(promise: Promise<unknown>, onTick?: () => void): void {
  if (!isWorkerd()) return;
  const tick = (): void => {
    stopTimer = startTimer(tick, AWAKE_TICK);
    onTick?.();
  };
  let stopTimer = startTimer(tick, AWAKE_TICK);
  const stop = (): void => stopTimer();
  promise.then(stop, stop);
}
