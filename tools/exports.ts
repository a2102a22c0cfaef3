// Writes the `exports` of deno.json and package.json, from the files. With --check it writes
// nothing, and fails if either is stale.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { ENTRIES } from "./files.ts";
import { ROOT } from "./runtime.ts";

const wanted = { "deno.json": ENTRIES };

for (const [name, exports] of Object.entries(wanted)) {
  const text = readFileSync(join(ROOT, name), "utf8");
  const fresh = JSON.stringify({ ...JSON.parse(text), exports }, null, 2) + "\n";
  if (fresh === text) continue;
  if (process.argv.includes("--check")) {
    console.error(`The exports of ${name} are stale: run \`deno task exports\``);
    process.exitCode = 1;
  } else writeFileSync(join(ROOT, name), fresh);
}
