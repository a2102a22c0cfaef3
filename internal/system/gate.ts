import { WaitLine } from "../wait_line.ts";

/** Enough to keep a disk busy. At two descriptors each, a quarter of macOS's default limit. */
const SLOTS = 32;

let taken = 0;
const line = /* @__PURE__ */ new WaitLine();

/**
 * Runs a task that opens files, a few at a time across the process, so that any number of calls
 * at once stays within the limit on descriptors. A task must not wait for the caller's code or for
 * another gated task: that could deadlock.
 */
export async function gated<T>(
  signal: AbortSignal | undefined,
  task: () => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const turn = takeSlot(signal);
  if (turn) await turn;
  try {
    signal?.throwIfAborted();
    return await task();
  } finally {
    passSlotOn();
  }
}

/** Takes a slot at once, or else gives a promise of one. {@linkcode passSlotOn} frees it. */
export function takeSlot(signal: AbortSignal | undefined): Promise<void> | undefined {
  if (taken === SLOTS) return line.join(undefined, signal);
  taken++;
}

/** Gives a slot up. */
export function passSlotOn(): void {
  if (!line.admit()) taken--;
}
