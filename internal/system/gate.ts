import { onAbort } from "../on_abort.ts";

/** Enough to keep a disk busy. At two descriptors each, a quarter of macOS's default limit. */
const SLOTS = 32;

interface Waiter {
  /** Absent once the waiter has given up. */
  admit: (() => void) | undefined;
  next?: Waiter;
}

let taken = 0;
let first: Waiter | undefined;
let last: Waiter | undefined;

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
  if (taken === SLOTS) return waitForSlot(signal);
  taken++;
}

function waitForSlot(signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const stopWatching = onAbort(signal, () => {
      waiter.admit = undefined;
      reject(signal!.reason);
    });
    const waiter: Waiter = {
      admit() {
        stopWatching();
        resolve();
      },
    };
    if (first) last!.next = waiter;
    else first = waiter;
    last = waiter;
  });
}

/** Gives a slot up. */
export function passSlotOn(): void {
  while (first) {
    const { admit } = first;
    first = first.next;
    if (admit) return admit();
  }
  last = undefined;
  taken--;
}
