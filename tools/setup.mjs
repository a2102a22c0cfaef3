// @ts-check
// Installs the dependencies of each folder given (default: the root) when its lock file has
// changed since the last install. Plain JavaScript, since it runs before anything is installed.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/** @param {string} folder */
function install(folder) {
  const stampFile = join(folder, "node_modules", ".installed");
  const lock = readFileSync(join(folder, "package-lock.json"));
  const stamp = createHash("sha256").update(lock).digest("hex");
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp) return;

  /** @type {import("node:child_process").SpawnSyncOptions} */
  const options = { cwd: folder, stdio: ["ignore", 2, 2] };
  const { status } = process.versions.deno
    ? spawnSync(process.execPath, ["install"], options)
    // A shell finds npm.cmd on Windows.
    : spawnSync("npm ci --ignore-scripts --include=dev", { ...options, shell: true });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stampFile, stamp);
}

for (const folder of [".", ...process.argv.slice(2)]) install(join(root, folder));
