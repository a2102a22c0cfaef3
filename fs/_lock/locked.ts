import { basename, resolve } from "node:path";
import { sleep } from "../../async/sleep.ts";
import { TimeoutError } from "../../errors/timeout_error.ts";
import { abortable } from "../../internal/abortable.ts";
import { checkDuration, refuse } from "../../internal/check.ts";
import { onAbort, signalOf } from "../../internal/on_abort.ts";
import { companionOf } from "../../internal/system/beside.ts";
import { followLinks } from "../../internal/system/draft.ts";
import { ignore } from "../../internal/system/ignore.ts";
import { withPath } from "../../internal/system/system_error.ts";
import { startTimer } from "../../internal/timer.ts";
import { type Lock, tryLock, type Wait } from "./folder.ts";
import { state } from "./state.ts";
import { Ticket } from "./ticket.ts";
import { withoutFinalSlash } from "../_name.ts";
import type { FileLockOptions } from "../file_lock_options.ts";

/** Twice the holder's heartbeat. */
const LEAST_STALE_AFTER = 2000;

/** Checks the options, and runs `task` while it holds the lock of `file`. */
export async function locked<T>(
  action: string,
  file: string,
  options: FileLockOptions,
  task: (lock: Lock) => T | PromiseLike<T>,
): Promise<T> {
  const signal = signalOf(action, options);
  const { timeout = Infinity, staleAfter = 15_000 } = options;
  checkDuration(action, "timeout", timeout);
  if (typeof staleAfter !== "number" || !(staleAfter >= LEAST_STALE_AFTER)) {
    refuse(
      action,
      "staleAfter",
      `at least ${LEAST_STALE_AFTER} milliseconds`,
      staleAfter,
      "number",
    );
  }
  signal?.throwIfAborted();

  const { turn, leave } = lineUp(resolve(file));
  const waiting = new AbortController();
  const stopWatching = onAbort(signal, () => waiting.abort(signal!.reason));
  const stopTimer = startTimer(
    () => {
      const message = `Cannot ${action}: '${file}' was still locked after ${timeout} ms`;
      waiting.abort(new TimeoutError(message, { timeout }));
    },
    timeout,
    timeout === Infinity,
  );
  try {
    if (turn) await abortable(turn, waiting.signal);
    const lock = await acquire(file, staleAfter, waiting.signal);
    stopTimer();
    let result: T;
    try {
      signal?.throwIfAborted();
      result = await task(lock);
    } catch (error) {
      await lock.release().catch(ignore);
      throw error;
    }
    await lock.release();
    return result;
  } finally {
    stopTimer();
    stopWatching();
    leave();
  }
}

/** Joins the line for a path. `turn`, if others are ahead, resolves once they have left. */
function lineUp(path: string): { turn: Promise<unknown> | undefined; leave(): void } {
  const all = state.lines ??= new Map();
  const turn = all.get(path);
  let leave!: () => void;
  const last = new Promise<void>((resolve) => leave = resolve).then(() => turn).then(() => {
    if (all.get(path) === last) all.delete(path);
  });
  all.set(path, last);
  return { turn, leave };
}

/** Tries at least once, however short the time is. */
async function acquire(file: string, staleAfter: number, signal: AbortSignal): Promise<Lock> {
  const named = /^\.\.?$/.test(basename(file)) ? resolve(file) : withoutFinalSlash(file);
  const folder = await companionOf(await followLinks(named), ".lock");
  const ticket = new Ticket(folder);
  const wait: Wait = { folder, staleAfter, ticket };
  let lock: Lock | undefined;
  try {
    for (let pause = 2;; pause = Math.min(2 * pause, ticket.longestPause)) {
      lock = await tryLock(wait).catch((error) => Promise.reject(withPath(error, folder)));
      if (lock) return lock;
      await ticket.renew();
      await sleep(pause * (0.5 + Math.random() / 2), { signal });
    }
  } finally {
    await ticket.discard(lock !== undefined);
  }
}
