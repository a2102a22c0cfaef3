// A lock is a folder in which each contender makes a claim, an empty folder with a name of its own.
// Whoever then finds no other claim holds the lock; two that see each other both step back. As no
// name is used twice, removing a dead process's claim can never remove a live one, which is the
// race in locks that are a single file.
//
// Other versions of this package must find these claims, so their names are a stored format.

import { mkdir, readdir, stat, utimes } from "node:fs/promises";
import { sep } from "node:path";
import { sleep } from "../../async/sleep.ts";
import { gated } from "../../internal/system/gate.ts";
import { ignore, ignoreMissing, isMissing } from "../../internal/system/ignore.ts";
import { patiently, rmdir } from "../../internal/system/patient.ts";
import { codeOf, systemError } from "../../internal/system/system_error.ts";
import { startTimer } from "../../internal/timer.ts";
import { isRunning, ownId } from "./process_id.ts";

/** `<scope>_<pid>_<start>_<uuid>` */
const CLAIM = /^([\da-f]+)_([1-9]\d*)_(\d+)_[\da-f-]{36}$/;

/** How often a holder renews the time of its claim. */
const HEARTBEAT = 1000;

/** A lock that is held. */
export interface Lock {
  /** Fails with `ECOMPROMISED` if the claim is gone. */
  verify(): Promise<void>;
  /** Frees the lock, and then fails as `verify` does. */
  release(): Promise<void>;
}

/** One call's wait for a lock. */
export interface Wait {
  readonly folder: string;
  readonly staleAfter: number;
  /** The claims at the last look, if there was one. */
  seen?: string[];
}

/** Takes the lock if no live process has it. */
export async function tryLock(wait: Wait): Promise<Lock | undefined> {
  const { folder } = wait;
  const { scope, pid, start } = await ownId();
  for (;;) {
    if (await isHeld(wait)) return undefined;
    await patiently(() => mkdir(folder)).catch(ignoreExisting);
    const name = `${scope}_${pid}_${start}_${crypto.randomUUID()}`;
    const claim = folder + sep + name;
    try {
      await mkdir(claim);
    } catch (error) {
      // The last holder has just removed the folder.
      if (codeOf(error) === "ENOENT") return undefined;
      await rmdir(folder).catch(ignore);
      throw error;
    }
    const lock = hold(folder, claim);
    let isAlone = false;
    try {
      isAlone = (await claimsIn(folder)).every((other) => other === name);
    } finally {
      if (!isAlone) await lock.release().catch(ignore);
    }
    if (isAlone) return lock;
    // A random pause, so that two who met do not meet again.
    await sleep(Math.random() * 4);
  }
}

function ignoreExisting(error: unknown): void {
  if (codeOf(error) !== "EEXIST") throw error;
}

async function claimsIn(folder: string): Promise<string[]> {
  const names = await gated(undefined, () => readdir(folder)).catch(ignoreMissing) ?? [];
  return names.filter((name) => CLAIM.test(name));
}

/** Removes the claims of the dead, and tells whether another remains. */
async function isHeld(wait: Wait): Promise<boolean> {
  const { folder, staleAfter, seen } = wait;
  wait.seen = await claimsIn(folder);
  // Waiters must not slow a busy lock down: a new claim is looked into only if it stays.
  if (seen && wait.seen.some((name) => !seen.includes(name))) return true;
  for (const name of wait.seen) {
    const claim = folder + sep + name;
    const heard = (await stat(claim).catch(ignoreMissing))?.mtimeMs;
    if (heard === undefined) continue;
    const [, scope, pid, start] = CLAIM.exec(name)!;
    const runs = await isRunning({ scope: scope!, pid: Number(pid), start: start! }, heard);
    if (runs ?? Date.now() - heard < staleAfter) return true;
    await rmdir(claim).catch(ignoreMissing);
  }
  return false;
}

function hold(folder: string, claim: string): Lock {
  const beat = (): void => {
    stopBeating = startTimer(beat, HEARTBEAT, true);
    utimes(claim, new Date(), new Date()).catch(ignore);
  };
  let stopBeating = startTimer(beat, HEARTBEAT, true);
  const lost = (error: unknown): never => {
    if (!isMissing(error)) throw error;
    const message = `The lock '${folder}' was removed or taken over while it was held`;
    throw systemError("ECOMPROMISED", message, folder);
  };
  return {
    verify: () => stat(claim).then(ignore, lost),
    async release() {
      stopBeating();
      await rmdir(claim).catch(lost);
      // It stays if it holds the next claim.
      await rmdir(folder).catch(ignore);
    },
  };
}
