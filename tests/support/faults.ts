// Real faults for tests. Each `skip…` is for `test(name, { skip }, …)`: it gives false where the
// fault can be set up, and otherwise the reason.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readlinkSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import process from "node:process";
import { noteSkip } from "./programs.ts";
import { type TempDir, tempDir } from "./temp_dir.ts";

const SECOND_DEVICE = "/dev/shm";

function succeeds(...[program, ...args]: readonly string[]): boolean {
  return spawnSync(program!, args).status === 0;
}

function skipUnless(isPossible: () => boolean, reason: string): () => false | string {
  let answer: false | string | undefined;
  return () => answer ??= isPossible() ? false : noteSkip(reason);
}

/** Mounts an empty file system of `bytes`, on which a larger write fails with `ENOSPC`. */
export function smallDisk(bytes: number = 256 * 1024): TempDir {
  const dir = tempDir();
  if (!succeeds("mount", "-t", "tmpfs", "-o", `size=${bytes}`, "tmpfs", dir.path)) {
    dir[Symbol.dispose]();
    throw new Error("Cannot mount a tmpfs");
  }
  return {
    ...dir,
    [Symbol.dispose]() {
      succeeds("umount", "--lazy", dir.path);
      dir[Symbol.dispose]();
    },
  };
}

/** Whether to skip tests that use {@linkcode smallDisk}. */
export const skipSmallDisk: () => false | string = skipUnless(() => {
  try {
    smallDisk()[Symbol.dispose]();
    return true;
  } catch {
    return false;
  }
}, "a full disk needs the right to mount a tmpfs");

/** Makes a temporary folder on another device than `tempDir()`'s. */
export function otherDevice(files: Record<string, string | Uint8Array> = {}): TempDir {
  return tempDir(files, SECOND_DEVICE);
}

/** Whether to skip tests that use {@linkcode otherDevice}. */
export const skipOtherDevice: () => false | string = skipUnless(
  () => existsSync(SECOND_DEVICE) && statSync(SECOND_DEVICE).dev !== statSync(tmpdir()).dev,
  `${SECOND_DEVICE} is not a second device`,
);

/**
 * A `wrapper` for a child that file modes bind. Root loses its capabilities but keeps its id, so
 * the child owns the test's files, as it does for any other user: deny it with `chmod`.
 */
export const UNPRIVILEGED: readonly string[] = process.getuid?.() === 0
  ? ["setpriv", "--bounding-set=-all", "--inh-caps=-all"]
  : [];

/** Whether to skip tests that use {@linkcode UNPRIVILEGED}. */
export const skipUnprivileged: () => false | string = skipUnless(
  () => succeeds(...UNPRIVILEGED, "sh", "-c", "true"),
  "a denied permission needs a POSIX system and, for root, setpriv",
);

/** A `wrapper` for a child that may have at most `count` descriptors open. */
export function descriptorLimit(count: number = 256): readonly string[] {
  return ["sh", "-c", `ulimit -n ${count} && exec "$@"`, "sh"];
}

/** Whether to skip tests that use {@linkcode descriptorLimit}. */
export const skipDescriptorLimit: () => false | string = skipUnless(
  () => succeeds(...descriptorLimit(), "true"),
  "a limit on descriptors needs a POSIX shell",
);

/** What this process has open in or under `folder`. Only Linux tells; elsewhere it is empty. */
export function openFiles(folder: string): string[] {
  if (process.platform !== "linux") return [];
  return readdirSync("/proc/self/fd").flatMap((descriptor) => {
    try {
      return [readlinkSync(`/proc/self/fd/${descriptor}`)];
    } catch {
      // The descriptor of the listing itself is gone by now.
      return [];
    }
  }).filter((path) => path.startsWith(folder));
}

/** Mounts the file `source` over the file `target`, as a container does. See `skipSmallDisk`. */
export function mountFile(source: string, target: string): Disposable {
  if (!succeeds("mount", "--bind", source, target)) throw new Error("Cannot mount a file");
  return { [Symbol.dispose]: () => void succeeds("umount", "--lazy", target) };
}
