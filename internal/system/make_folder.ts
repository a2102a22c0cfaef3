import fs from "node:fs";
import { mkdir, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { ignore } from "./ignore.ts";
import { codeOf } from "./system_error.ts";

/**
 * Makes a folder and its missing parents. A folder that exists is no error, whatever the system
 * answers: Windows refuses `mkdir` of a drive's root with `EPERM`.
 */
export async function makeFolder(path: string, mode = 0o777): Promise<void> {
  try {
    // Deno's recursive `mkdir` asks to read the folder above the first one that it makes, so it is
    // used only to accept a folder that exists.
    await mkdir(path, mode).catch(async (error) => {
      if (codeOf(error) !== "ENOENT" || dirname(path) === path) throw error;
      await makeFolder(dirname(path), mode);
      await mkdir(path, mode);
    }).catch((error) => {
      if (codeOf(error) !== "EEXIST") throw error;
      return mkdir(path, { recursive: true, mode });
    });
  } catch (error) {
    if (!(await stat(path).catch(ignore))?.isDirectory()) throw error;
  }
}

/** As {@linkcode makeFolder}, but synchronous. */
export function makeFolderSync(path: string): void {
  try {
    fs.mkdirSync(path, { recursive: true });
  } catch (error) {
    if (!isFolder(path)) throw error;
  }
}

function isFolder(path: string): boolean {
  try {
    return fs.statSync(path).isDirectory();
  } catch {
    return false;
  }
}
