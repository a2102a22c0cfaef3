import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";

/** The path of the first of these programs that is on PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** The `skip` option of a test that needs a program. In CI, nothing may be skipped. */
export function skipWithout(
  name: string,
  path: string | undefined = findProgram(name),
): string | false {
  if (path) return false;
  if (process.env.CI) throw new Error(`${name} is not installed, and CI may skip no test`);
  return `${name} is not installed`;
}
