import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";

const noted = new Set<string>();

/** The path of the first of these programs that is on PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Gives `reason` back, and prints it once: not every test runner prints the reason for a skip. */
export function noteSkip(reason: string): string {
  if (!noted.has(reason)) console.warn(`Skipping some tests: ${reason}`);
  noted.add(reason);
  return reason;
}

/** The `skip` option of a test that needs a program. In CI, nothing may be skipped. */
export function skipWithout(
  name: string,
  path: string | undefined = findProgram(name),
): string | false {
  if (path) return false;
  if (process.env.CI) throw new Error(`${name} is not installed, and CI may skip no test`);
  return noteSkip(`${name} is not installed`);
}
