// Builds the npm package into dist/. docs/design.md says who gets each of its trees, and why.
// The root package.json is the manifest, since the one that `deno pack` writes lists no dependencies.

import { buildSync } from "esbuild";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { writeBrowserEntries } from "./npm/browser.ts";
import { writeCommonJs } from "./npm/commonjs.ts";
import { convertForBundlers } from "./npm/converted.ts";
import { DIST } from "./npm/dist.ts";
import { writeModules } from "./npm/modules.ts";
import { writeRuntimeModules } from "./npm/runtime_modules.ts";
import { ROOT } from "./runtime.ts";

rmSync(DIST, { recursive: true, force: true });
writeModules();
await writeRuntimeModules();
await writeCommonJs();
await writeBrowserEntries();
// Last, since it changes the modules from which the other trees are made.
convertForBundlers();
buildSync({
  entryPoints: [join(ROOT, "compat/simple_guts/_script.ts")],
  outfile: join(DIST, "simple-guts.js"),
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
});
