// Writes the `exports` of deno.json and package.json, from the files. With --check it writes
// nothing, and fails if either is stale.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { ENTRIES } from "./files.ts";
import { ROOT } from "./runtime.ts";
import { systemEntries } from "./structure.ts";

const system = systemEntries();

function conditionsOf(source: string): object {
  const base = source.slice(2, -3);
  const module = `./dist/${base}.js`;
  // Cloudflare Workers ask for "browser" too, and have the `node:` modules.
  const bundled = system.includes(`${base}.ts`)
    ? { node: module, workerd: module, browser: `./dist/browser/${base}.js`, default: module }
    : module;
  return {
    "types": { require: `./dist/cjs/${base}.d.ts`, default: `./dist/${base}.d.ts` },
    "module": bundled,
    "module-sync": `./dist/node/${base}.js`,
    "require": `./dist/cjs/${base}.js`,
    "default": bundled,
  };
}

const wanted = {
  "deno.json": ENTRIES,
  "package.json": Object.fromEntries([
    ...Object.entries(ENTRIES).map(([entry, source]) => [entry, conditionsOf(source)]),
    ["./package.json", "./package.json"],
  ]),
};

for (const [name, exports] of Object.entries(wanted)) {
  const manifest = JSON.parse(readFileSync(join(ROOT, name), "utf8"));
  if (JSON.stringify(manifest.exports) === JSON.stringify(exports)) continue;
  if (process.argv.includes("--check")) {
    console.error(`The exports of ${name} are stale: run \`deno task exports\``);
    process.exitCode = 1;
  } else writeFileSync(join(ROOT, name), `${JSON.stringify({ ...manifest, exports }, null, 2)}\n`);
}
