import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";

const noted = new Set<string>();

/** The path of the first of these programs that is on PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const files = process.platform === "win32" ? names.map((name) => `${name}.exe`) : names;
  return files.flatMap((file) => folders.map((folder) => join(folder, file))).find(existsSync);
}

/** Gives `reason` back, and prints it once: not every test runner prints the reason for a skip. */
export function noteSkip(reason: string): string {
  if (!noted.has(reason)) console.warn(`Skipping some tests: ${reason}`);
  noted.add(reason);
  return reason;
}

/**
 * The `skip` option of a test that needs a program. CI on Linux skips only the programs that
 * `TEST_WITHOUT` lists.
 */
export function skipWithout(
  name: string,
  path: string | undefined = findProgram(name),
): string | false {
  if (process.env.TEST_WITHOUT?.split(",").includes(name)) return noteSkip(`${name} is left out`);
  if (path) return false;
  if (process.env.CI && process.platform === "linux") {
    throw new Error(`${name} is not installed, and CI may skip no test`);
  }
  return noteSkip(`${name} is not installed`);
}
