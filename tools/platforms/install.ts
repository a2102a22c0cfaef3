// Installs the programs of other platforms when a test first needs them.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { denoPath, ROOT } from "../runtime.ts";

/** The oldest Deno on which the whole suite passes, which the manual names as the minimum. */
export const MINIMUM_DENO: string = "2.9.2";

/** Where the programs are kept. Several checkouts can share one folder. */
const PLATFORMS_DIR = resolve(ROOT, process.env.PLATFORMS_DIR || ".cache/platforms");

/** Runs an installer, and throws unless it succeeds. It prints to standard error. */
function runInstaller(command: readonly string[], cwd?: string): void {
  // A shell finds npm.cmd on Windows.
  const shell = process.platform === "win32" && command[0] === "npm";
  const { status, error } = spawnSync(command[0]!, command.slice(1), {
    cwd,
    shell,
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) throw new Error(`Cannot run "${command.join(" ")}"`, { cause: error });
}

/** The folder `name` in the cache. If it is missing, `fill` makes it, and it appears only whole. */
export function cachedFolder(name: string, fill: (folder: string) => void): string {
  const folder = join(PLATFORMS_DIR, name);
  if (existsSync(folder)) return folder;
  console.error(`Installing ${name} in ${PLATFORMS_DIR}`);
  mkdirSync(PLATFORMS_DIR, { recursive: true });
  const draft = join(mkdtempSync(join(PLATFORMS_DIR, "draft-")), name);
  try {
    fill(draft);
    renameSync(draft, folder);
  } catch (error) {
    // Another process may have been quicker.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(dirname(draft), { recursive: true, force: true });
  }
  return folder;
}

/** A folder with a package from conda-forge. */
export function fromConda(name: string, ...request: string[]): string {
  const create = ["micromamba", "create", "-qy", "--override-channels", "-c", "conda-forge"];
  return cachedFolder(name, (folder) => runInstaller([...create, "-p", folder, ...request]));
}

/** A folder with packages from npm in its `node_modules`. */
export function fromNpm(name: string, ...packages: string[]): string {
  const install = [
    "npm",
    "install",
    "--prefix",
    ".",
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
  ];
  return cachedFolder(name, (folder) => {
    mkdirSync(folder);
    runInstaller([...install, ...packages], folder);
  });
}

/** The binary of a version of Node, such as `"24"` or `"22.13"`: the running one, if it fits. */
export function nodeAt(version: string): string {
  const { node, deno, bun } = process.versions;
  if (!deno && !bun && `${node}.`.startsWith(`${version}.`)) return process.execPath;
  const binary = process.platform === "win32" ? "node.exe" : "bin/node";
  return join(fromConda(`node${version}`, `nodejs=${version}`), binary);
}

/** The binary of a version of Deno, such as `"2.5.0"`. `"2.5"` stands for its last patch. */
export function denoAt(version: string): string {
  return denoPath(fromNpm(`deno${version}`, `deno@${version}`));
}
