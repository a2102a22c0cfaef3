// Builds the npm package into dist/: `deno pack` emits the JavaScript and the declarations,
// Rollup the joined topics, and esbuild the simple-guts script file and a part of uuid. The root
// package.json is the manifest, since the one that `deno pack` writes lists no dependencies.

import { buildSync } from "esbuild";
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { extract } from "tar";
import { writeImportTargets } from "./deno_imports.ts";
import { joinTopics } from "./join_topics.ts";
import { denoPath, ROOT } from "./runtime.ts";

const DIST = join(ROOT, "dist");

function pack(scratch: string): string {
  const file = join(scratch, "package.tgz");
  const args = ["pack", "--allow-dirty", "--no-source-maps", "--output", file];
  const { status, stderr, error } = spawnSync(denoPath(), args, { cwd: ROOT, encoding: "utf8" });
  if (status !== 0) throw error ?? new Error(`deno pack failed:\n${stderr}`);
  extract({ file, cwd: scratch, sync: true, filter: (path) => /\.(js|d\.ts)$/.test(path) });
  return join(scratch, "package");
}

/** Lets the declarations compile whatever `lib` a user's project has. */
function referenceLibraries(): void {
  for (const name of readdirSync(DIST, { recursive: true, encoding: "utf8" })) {
    if (!name.endsWith(".d.ts")) continue;
    const text = readFileSync(join(DIST, name), "utf8");
    const libraries = Object.entries({
      "esnext.disposable": /Symbol\.(async)?[dD]ispose|Disposable\b/,
      "es2022.error": /\bErrorOptions\b/,
    }).filter(([, use]) => use.test(text)).map(([lib]) => `/// <reference lib="${lib}" />\n`);
    writeFileSync(join(DIST, name), libraries.join("") + text);
  }
}

const scratch = mkdtempSync(join(tmpdir(), "haversack-build-"));
try {
  const unpacked = pack(scratch);
  rmSync(DIST, { recursive: true, force: true });
  cpSync(unpacked, DIST, { recursive: true });
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
referenceLibraries();
await joinTopics(DIST);
writeImportTargets(DIST);
buildSync({
  entryPoints: [join(ROOT, "compat/simple_guts/_script.ts")],
  outfile: join(DIST, "simple-guts.js"),
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
});
