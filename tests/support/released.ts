import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { extract } from "tar";
import { ROOT } from "../../tools/runtime.ts";
import { noteSkip } from "./programs.ts";

/** The commit of release 1.0.0. */
export const RELEASE: string = "c467744";

// Inside the checkout, so that its imports find node_modules.
const CACHE = join(ROOT, ".cache");
const FOLDER = join(CACHE, RELEASE);

function git(...args: string[]): boolean {
  return spawnSync("git", args, { cwd: ROOT, stdio: "ignore" }).status === 0;
}

/** For `test(name, { skip }, …)`: false where git has the release, and otherwise the reason. */
export const skipWithoutRelease: false | string = git("cat-file", "-e", `${RELEASE}^{commit}`)
  ? false
  : noteSkip("the git history lacks release 1.0.0");

/** The URL of a source file as release 1.0.0 had it, such as `"cache/mod.ts"`, to import. */
export function releasedFile(path: string): string {
  if (!existsSync(FOLDER)) {
    mkdirSync(CACHE, { recursive: true });
    const draft = mkdtempSync(join(CACHE, "draft-"));
    const file = `${draft}.tar`;
    try {
      if (!git("archive", "--output", file, RELEASE)) {
        throw new Error(`Cannot export ${RELEASE}`);
      }
      extract({
        file,
        cwd: draft,
        sync: true,
        filter: (name) => /(?<!_test)\.ts$/.test(name),
      });
      renameSync(draft, FOLDER);
    } catch (error) {
      // Another test process may have been quicker.
      if (!existsSync(FOLDER)) throw error;
    } finally {
      for (const left of [draft, file]) {
        rmSync(left, { recursive: true, force: true });
      }
    }
  }
  return pathToFileURL(join(FOLDER, path)).href;
}
