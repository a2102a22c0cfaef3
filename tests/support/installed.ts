import assert from "node:assert/strict";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ENTRIES } from "../../tools/files.ts";
import { ROOT } from "../../tools/runtime.ts";
import { runCommand } from "./child.ts";
import { tempDir } from "./temp_dir.ts";

/** Every entry point, as users import it. */
export const NAMES: readonly string[] = Object.keys(ENTRIES)
  .map((entry) => `@haversack/util${entry.slice(1)}`);

/** A program that the manifest in `folder` installs. */
export function bin(name: string, folder: string = "."): string {
  return join(ROOT, folder, "node_modules/.bin", name);
}

/** Runs a command that must succeed, and gives its standard output. */
export async function run(cwd: string, ...command: string[]): Promise<string> {
  const { status, stdout, stderr } = await runCommand(command, { cwd, timeout: 600_000 });
  assert.equal(status, 0, `${command.join(" ")}\n${stdout}\n${stderr}`);
  return stdout;
}

/** Packs the build into an empty folder, and gives the tarball's path. */
export async function pack(folder: string): Promise<string> {
  // dist/ is built already, and other tests are reading it.
  await run(ROOT, "npm", "pack", "--ignore-scripts", "--pack-destination", folder);
  return join(folder, readdirSync(folder)[0]!);
}

/** A user's project, outside the checkout, with the package installed from `source`. */
export async function projectWith(source: string): Promise<ReturnType<typeof tempDir>> {
  const project = tempDir({ "package.json": '{"private": true}' });
  const files = new URL("../release/testdata/project", import.meta.url);
  cpSync(files, project.path, { recursive: true });
  await run(project.path, "npm", "install", "--prefer-offline", source);
  return project;
}
