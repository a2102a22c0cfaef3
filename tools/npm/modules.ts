// dist/: one ES module and one declaration file for each source file, from `deno pack`.

import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { extract } from "tar";
import { denoPath, ROOT } from "../runtime.ts";
import { builtFiles, DIST, read, write } from "./dist.ts";

function pack(scratch: string): string {
  const file = join(scratch, "package.tgz");
  const args = ["pack", "--allow-dirty", "--no-source-maps", "--output", file];
  const { status, stderr, error } = spawnSync(denoPath(), args, { cwd: ROOT, encoding: "utf8" });
  if (status !== 0) throw error ?? new Error(`deno pack failed:\n${stderr}`);
  extract({ file, cwd: scratch, sync: true, filter: (path) => /\.(js|d\.ts)$/.test(path) });
  return join(scratch, "package");
}

/** Lets a declaration file compile whatever `lib` a user's project has. */
function referenceLibraries(file: string): void {
  const text = read(file);
  const libraries = Object.entries({
    "esnext.disposable": /Symbol\.(async)?[dD]ispose|Disposable\b/,
    "es2022.error": /\bErrorOptions\b/,
  }).filter(([, use]) => use.test(text)).map(([lib]) => `/// <reference lib="${lib}" />\n`);
  write(file, libraries.join("") + text);
}

/** Without this line, a declaration file also exports the types that its source keeps private. */
function closeExports(file: string): void {
  write(file, `${read(file)}export {};\n`);
}

export function writeModules(): void {
  const scratch = mkdtempSync(join(tmpdir(), "haversack-build-"));
  try {
    cpSync(pack(scratch), DIST, { recursive: true });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  for (const file of builtFiles(".d.ts")) {
    referenceLibraries(file);
    closeExports(file);
  }
}
