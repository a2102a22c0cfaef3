import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { extract } from "tar";
import { ROOT } from "../../tools/runtime.ts";
import { noteSkip } from "./programs.ts";

/** The commit of each release. */
export const COMMITS = { "1.0.0": "c467744", "1.1.0": "7a807b7" } as const;

/** The version of a release. */
export type Release = keyof typeof COMMITS;

/** Every release, oldest first. */
export const RELEASES = Object.keys(COMMITS) as readonly Release[];

// Inside the checkout, so that its imports find node_modules.
const CACHE = join(ROOT, ".cache");

function git(...args: string[]): boolean {
  return spawnSync("git", args, { cwd: ROOT, stdio: "ignore" }).status === 0;
}

function folderOf(version: Release): string {
  return join(CACHE, COMMITS[version]);
}

function isAvailable(version: Release): boolean {
  return existsSync(folderOf(version)) || git("cat-file", "-e", `${COMMITS[version]}^{commit}`);
}

/** For `test(name, { skip }, …)`: false where git has every release, and otherwise the reason. */
export const skipWithoutRelease: false | string = RELEASES.every(isAvailable)
  ? false
  : noteSkip("the git history lacks a release");

/** The URL of a source file as a release had it, such as `"cache/mod.ts"`, to import. */
export function releasedFile(path: string, version: Release = "1.0.0"): string {
  const folder = folderOf(version);
  if (!existsSync(folder)) {
    mkdirSync(CACHE, { recursive: true });
    const draft = mkdtempSync(join(CACHE, "draft-"));
    const file = `${draft}.tar`;
    try {
      if (!git("archive", "--output", file, COMMITS[version])) {
        throw new Error(`Cannot export release ${version}`);
      }
      extract({
        file,
        cwd: draft,
        sync: true,
        filter: (name) => /(?<!_test)\.ts$/.test(name),
      });
      renameSync(draft, folder);
    } catch (error) {
      // Another test process may have been quicker.
      if (!existsSync(folder)) throw error;
    } finally {
      for (const left of [draft, file]) {
        rmSync(left, { recursive: true, force: true });
      }
    }
  }
  return pathToFileURL(join(folder, path)).href;
}
