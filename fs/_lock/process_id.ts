// Names a process so that another can tell whether it still runs.

import { readFile, readlink } from "node:fs/promises";
import { hostname, uptime } from "node:os";
import process from "node:process";
import { ignore } from "../../internal/system/ignore.ts";
import { codeOf } from "../../internal/system/system_error.ts";
import { type ProcessId, state } from "./state.ts";

const UNKNOWN = "0";

/** A name that no process has used, and that shows its maker: `<scope>_<pid>_<start>_<uuid>`. */
export async function signedName(): Promise<string> {
  const { scope, pid, start } = await ownId();
  return `${scope}_${pid}_${start}_${crypto.randomUUID()}`;
}

/** The process that made a name with {@linkcode signedName}, or `undefined` for any other name. */
export function signerOf(name: string): ProcessId | undefined {
  const [, scope, pid, start] = /^([\da-f]+)_([1-9]\d*)_(\d+)_[\da-f-]{36}$/.exec(name) ?? [];
  return scope === undefined ? undefined : { scope, pid: Number(pid), start: start! };
}

function ownId(): Promise<ProcessId> {
  const { pid } = process;
  // Deno may lack the permission, and a sandbox the files.
  return state.ownId ??= describe(pid).catch(() => ({ scope: UNKNOWN, pid, start: UNKNOWN }));
}

async function describe(pid: number): Promise<ProcessId> {
  if (process.platform !== "linux") return { scope: await digest(hostname()), pid, start: UNKNOWN };
  // Containers can share a host name and still number their processes apart.
  const boot = await readFile("/proc/sys/kernel/random/boot_id", "utf8");
  const scope = await digest(boot + await readlink("/proc/self/ns/pid"));
  const isOurProc = await readlink("/proc/self") === String(pid);
  return { scope, pid, start: isOurProc ? (await statusOf(pid)).start : UNKNOWN };
}

/** Whether a process that was last heard of at `heard` runs, or `undefined` if none can tell. */
export async function isRunning(other: ProcessId, heard: number): Promise<boolean | undefined> {
  const { scope, start } = await ownId();
  if (scope === UNKNOWN || other.scope !== scope) return undefined;
  try {
    // After a restart, the id is another process's. On Linux the scope has changed too.
    if (process.platform !== "linux" && heard < Date.now() - uptime() * 1000) return false;
    process.kill(other.pid, 0);
  } catch (error) {
    if (codeOf(error) === "ESRCH") return false;
    if (codeOf(error) !== "EPERM") return undefined;
  }
  // Something has the id. Only its start time shows whether that is the same process.
  if (start === UNKNOWN || other.start === UNKNOWN) return undefined;
  // It may be another user's, and hidden.
  const status = await statusOf(other.pid).catch(ignore);
  if (status === undefined) return undefined;
  if (status.isZombie) return false;
  if (status.start === other.start) return true;
  // Each time namespace reads another start time for one process.
  return await timeNamespaceOf(other.pid) === await timeNamespaceOf("self") ? false : undefined;
}

/** Gives the error's code if it cannot be read: `ENOENT` for all, where the kernel has none. */
function timeNamespaceOf(pid: number | "self"): Promise<string | undefined> {
  return readlink(`/proc/${pid}/ns/time`).catch(codeOf);
}

async function statusOf(pid: number): Promise<{ isZombie: boolean; start: string }> {
  const text = await readFile(`/proc/${pid}/stat`, "utf8");
  // The fields from the third on. The second is the program's name, which may hold anything.
  const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
  // Until its other threads have ended, one of them may still finish a write.
  return { isZombie: fields[0] === "Z" && Number(fields[17]) <= 1, start: fields[19] ?? UNKNOWN };
}

async function digest(text: string): Promise<string> {
  const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return new DataView(hash).getBigUint64(0).toString(16);
}
