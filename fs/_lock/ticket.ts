// A process that frees a lock and asks for it again is quicker than any waiter that polls. So a
// waiter soon leaves a ticket in the lock's folder, and nobody claims the lock past an older ticket.
// Tickets decide only the order. A version of this package that ignores them still locks safely.

import { mkdir, stat, utimes } from "node:fs/promises";
import { sep } from "node:path";
import { ignore } from "../../internal/system/ignore.ts";
import { rmdir } from "../../internal/system/patient.ts";
import { isRunning, signedName, signerOf } from "./process_id.ts";
import { state } from "./state.ts";

/** `wait_<time>_<signed name>`, which sorts by age. */
const TICKET = /^wait_\d{15}_(.+)$/;

/**
 * How long a call waits before it makes a ticket, and how long its process may then go on taking
 * the lock. Short holds would be many times slower if each of them had to queue.
 */
const TURN = 100;

/** The longest pause between two looks at a lock. */
const LONGEST_PAUSE = 100;

/** A ticket that is not renewed for this long is void, so a stalled waiter stops nobody. */
const LIFETIME = 2000;

/** One call's place in the line for a lock. */
export class Ticket {
  /** How many tickets were older at the last look. */
  #ahead = Infinity;
  readonly #folder: string;
  readonly #since = performance.now();
  #name: string | undefined;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** The lock is idle until the first in line looks, so that one looks often, for some seconds. */
  get longestPause(): number {
    const waited = performance.now() - this.#since;
    return Math.min(LONGEST_PAUSE, Math.max(20 * (this.#ahead + 1), waited / 100));
  }

  /** Whether a live waiter is ahead, given the names in the folder. Removes void tickets. */
  async isBehind(names: readonly string[]): Promise<boolean> {
    const { lastTurn } = state;
    if (lastTurn?.folder === this.#folder && performance.now() - lastTurn.start < TURN) {
      return false;
    }
    const own = this.#name;
    const older = names.filter((name) => TICKET.test(name) && (own === undefined || name < own));
    if (own !== undefined) this.#ahead = older.length;
    for (const name of older) {
      const path = this.#folder + sep + name;
      const heard = (await stat(path).catch(ignore))?.mtimeMs;
      const signer = signerOf(TICKET.exec(name)![1]!);
      if (heard === undefined || signer === undefined) continue;
      const isFresh = Math.abs(Date.now() - heard) < LIFETIME;
      if (isFresh && await isRunning(signer, heard) !== false) return true;
      await rmdir(path).catch(ignore);
    }
    return false;
  }

  /** To be called after each failed try. A ticket that was removed comes back in its old place. */
  async renew(): Promise<void> {
    if (performance.now() - this.#since < TURN) return;
    this.#name ??= `wait_${String(Date.now()).padStart(15, "0")}_${await signedName()}`;
    const path = this.#folder + sep + this.#name;
    await utimes(path, new Date(), new Date()).catch(() => mkdir(path)).catch(ignore);
  }

  /** Leaves the line, with the lock or without it. */
  async discard(hasLock: boolean): Promise<void> {
    if (this.#name === undefined) return;
    if (hasLock) state.lastTurn = { folder: this.#folder, start: performance.now() };
    await rmdir(this.#folder + sep + this.#name).catch(ignore);
    // The folder stays if it holds a claim or another ticket.
    if (!hasLock) await rmdir(this.#folder).catch(ignore);
  }
}
