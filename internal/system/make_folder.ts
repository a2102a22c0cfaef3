import { mkdirSync, statSync } from "node:fs";
import { mkdir, stat } from "node:fs/promises";
import { ignore } from "./ignore.ts";

/**
 * Makes a folder and its missing parents. A folder that exists is no error, whatever the system
 * answers: Windows refuses `mkdir` of a drive's root with `EPERM`.
 */
export async function makeFolder(path: string, mode = 0o777): Promise<void> {
  try {
    await mkdir(path, { recursive: true, mode });
  } catch (error) {
    if (!(await stat(path).catch(ignore))?.isDirectory()) throw error;
  }
}

/** As {@linkcode makeFolder}, but synchronous. */
export function makeFolderSync(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    if (!isFolder(path)) throw error;
  }
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
