// Renames and removals that outwait Windows' virus scanners and indexers, which hold a file open
// for a moment after it has changed. Elsewhere these codes are final, and nothing is tried twice.

import * as fs from "node:fs";
import * as fsp from "node:fs/promises";
import process from "node:process";
import { abortable } from "../abortable.ts";
import { codeOf } from "./system_error.ts";

const PASSING: readonly unknown[] = ["EPERM", "EACCES", "EBUSY"];

/** Two and a half seconds in all: a right that is really missing gives the same codes. */
const PAUSES: readonly number[] = [5, 15, 30, 50, 100, 200, 300, 400, 600, 800];

/** How long to wait after this many earlier failures. Throws `error` if it is final. */
function pauseAfter(error: unknown, failures: number): number {
  const pause = PAUSES[failures];
  if (pause === undefined || process.platform !== "win32" || !PASSING.includes(codeOf(error))) {
    throw error;
  }
  return pause;
}

/** Calls `change` until it works, fails for good, or `signal` aborts during a pause. */
export async function patiently<T>(change: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (let failures = 0;; failures++) {
    try {
      return await change();
    } catch (error) {
      const pause = pauseAfter(error, failures);
      let timer: ReturnType<typeof setTimeout>;
      await abortable(new Promise((resolve) => timer = setTimeout(resolve, pause)), signal)
        .finally(() => clearTimeout(timer));
    }
  }
}

/** As {@linkcode patiently}, but its pauses block the thread. */
export function patientlySync<T>(change: () => T): T {
  for (let failures = 0;; failures++) {
    try {
      return change();
    } catch (error) {
      const pause = pauseAfter(error, failures);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/** Renames, over whatever file is at `to`. */
export function rename(from: string, to: string, signal?: AbortSignal): Promise<void> {
  return patiently(() => fsp.rename(from, to), signal);
}

/** Removes a file or a link. */
export function unlink(path: fs.PathLike, signal?: AbortSignal): Promise<void> {
  return patiently(() => fsp.unlink(path), signal);
}

/** Removes an empty folder. */
export function rmdir(path: fs.PathLike, signal?: AbortSignal): Promise<void> {
  return patiently(() => fsp.rmdir(path), signal);
}

/** Removes as the runtime's `rm` does. */
export function rm(path: fs.PathLike, options: fs.RmOptions, signal?: AbortSignal): Promise<void> {
  return patiently(() => fsp.rm(path, options), signal);
}

/** As {@linkcode rename}. */
export function renameSync(from: string, to: string): void {
  patientlySync(() => fs.renameSync(from, to));
}

/** As {@linkcode unlink}. */
export function unlinkSync(path: fs.PathLike): void {
  patientlySync(() => fs.unlinkSync(path));
}

/** As {@linkcode rmdir}. */
export function rmdirSync(path: fs.PathLike): void {
  patientlySync(() => fs.rmdirSync(path));
}

/** As {@linkcode rm}. */
export function rmSync(path: fs.PathLike, options: fs.RmOptions): void {
  patientlySync(() => fs.rmSync(path, options));
}
