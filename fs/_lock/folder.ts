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
import { rmdir } from "../../internal/system/patient.ts";
import { codeOf, systemError } from "../../internal/system/system_error.ts";
import { startTimer } from "../../internal/timer.ts";
import { isRunning, signedName, signerOf } from "./process_id.ts";
import { makeShared, recoverFromDenial, setAside } from "./sharing.ts";
import type { Ticket } from "./ticket.ts";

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
  readonly ticket: Ticket;
  /** The claims at the last look, if there was one. */
  seen?: string[];
}

/** Takes the lock if no live process has it, or has waited longer for it. */
export async function tryLock(wait: Wait): Promise<Lock | undefined> {
  const { folder } = wait;
  while (await isFree(wait).catch((error) => recoverFromDenial(folder, error))) {
    const isOwnFolder = await makeShared(folder);
    const lock = await claimAlone(folder).catch(async (error) => {
      if (!isOwnFolder) return await recoverFromDenial(folder, error) ? "contested" : undefined;
      await rmdir(folder).catch(ignore);
      throw error;
    });
    if (lock !== "contested") return lock;
    // A random pause, so that two who met do not meet again.
    await sleep(Math.random() * 4);
  }
}

async function isFree(wait: Wait): Promise<boolean> {
  const names = await namesIn(wait.folder);
  return !await wait.ticket.isBehind(names) && !await isHeld(wait, claimsAmong(names));
}

/** Makes a claim, and withdraws it if there is another. */
async function claimAlone(folder: string): Promise<Lock | "contested" | undefined> {
  const name = await signedName();
  const claim = folder + sep + name;
  try {
    await mkdir(claim);
  } catch (error) {
    // The last holder has just removed the folder.
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
  const lock = hold(folder, claim);
  let isAlone = false;
  try {
    isAlone = claimsAmong(await namesIn(folder)).every((other) => other === name);
  } finally {
    if (!isAlone) await lock.release().catch(ignore);
  }
  return isAlone ? lock : "contested";
}

async function namesIn(folder: string): Promise<string[]> {
  return await gated(undefined, () => readdir(folder)).catch(ignoreMissing) ?? [];
}

function claimsAmong(names: string[]): string[] {
  return names.filter(signerOf).sort();
}

/** Tells whether a live process has a claim, and otherwise removes the claims. */
async function isHeld(wait: Wait, claims: string[]): Promise<boolean> {
  const { folder, staleAfter, seen } = wait;
  wait.seen = claims;
  // Waiters must not slow a busy lock down: a new claim is examined only if it stays.
  if (seen && claims.some((name) => !seen.includes(name))) return true;
  for (const name of claims) {
    const heard = (await stat(folder + sep + name).catch(ignoreMissing))?.mtimeMs;
    if (heard === undefined) continue;
    if (await isRunning(signerOf(name)!, heard) ?? Date.now() - heard < staleAfter) return true;
  }
  try {
    for (const name of claims) await rmdir(folder + sep + name).catch(ignoreMissing);
  } catch (error) {
    if (codeOf(error) !== "EACCES" || !setAside(folder, claims[0]!)) throw error;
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
      // It stays if it holds the next claim, or a ticket.
      await rmdir(folder).catch(ignore);
    },
  };
}
