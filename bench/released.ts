import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { COMMITS, type Release } from "../tests/support/released.ts";
import { ROOT } from "../tools/runtime.ts";

/** The URL of a topic in a release's build. The first call makes that build, in .cache/. */
export function releasedTopic(version: Release, topic: string): URL {
  const cwd = join(ROOT, ".cache", `${COMMITS[version]}-built`);
  if (!existsSync(join(cwd, "dist/simple-guts.js"))) {
    rmSync(cwd, { recursive: true, force: true });
    execFileSync("git", ["clone", "--quiet", "--no-checkout", ROOT, cwd]);
    execFileSync("git", ["checkout", "--quiet", COMMITS[version]], { cwd });
    execFileSync("npm", ["run", "build"], { cwd, stdio: "ignore" });
  }
  return pathToFileURL(join(cwd, "dist/node", topic, "mod.js"));
}
