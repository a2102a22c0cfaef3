// Runs the tests on Deno, and fails if they reach less than 95% of the topics' lines.

import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join, relative } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { groupBy, sumBy } from "../mod.ts";
import { libraryFiles } from "./files.ts";
import { commandFor, denoPath, ROOT } from "./runtime.ts";

const FLOOR = 95;
const folder = join(ROOT, "coverage");

rmSync(folder, { recursive: true, force: true });
const [program, ...args] = commandFor(fileURLToPath(new URL("test.ts", import.meta.url)));
execFileSync(program, [...args, "--on", "deno", "--coverage", folder], { stdio: "inherit" });

const report = execFileSync(denoPath(), ["coverage", "--lcov", folder], {
  cwd: ROOT,
  encoding: "utf8",
  maxBuffer: Infinity,
  stdio: ["ignore", "pipe", "ignore"],
});
const published = new Set(libraryFiles());
const files = [...report.matchAll(/^SF:(.*)$[^]*?^LH:(\d+)\nLF:(\d+)/gm)]
  .map(([, path, hit, lines]) => ({
    path: relative(ROOT, path!).replaceAll("\\", "/"),
    hit: Number(hit),
    lines: Number(lines),
  }))
  .filter(({ path }) => published.has(path) && path.includes("/"));
const percent = (part: typeof files): number => 100 * sumBy(part, "hit") / sumBy(part, "lines");

for (const [name, part] of groupBy(files, ({ path }) => path.split("/")[0]!)) {
  console.log(`${name.padEnd(12)} ${percent(part).toFixed(1)}%`);
}
const total = percent(files.filter(({ path }) => !path.startsWith("compat/")));
console.log(`Line coverage of the topics: ${total.toFixed(1)}%, with a floor of ${FLOOR}%`);
if (!(total >= FLOOR)) process.exitCode = 1;
