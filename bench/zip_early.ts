// Compares the second to fourth call of createZip and extractZip in a fresh process with adm-zip's,
// on real package folders. Most programs make only a few calls, with code that is not yet optimised.
//   npm run bench:zip-early -- [--processes 5] [package of bench/package.json …]

import AdmZip from "adm-zip";
import assert from "node:assert/strict";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { tempDir } from "../tests/support/temp_dir.ts";
import { builtUrl } from "./built.ts";
import { median } from "./job.ts";
import { describeMachine } from "./report.ts";
import { runOn, type Runtime, RUNTIMES } from "./runtimes.ts";

const FLOOR = 1.5;
const GOAL = 2.5;

const { values, positionals } = parseArgs({
  options: { processes: { type: "string", default: "5" } },
  allowPositionals: true,
});

/** adm-zip's time over ours. Each is the median of several processes, which take turns. */
function ratioOn(runtime: Runtime, job: string, input: string): number {
  const times = { "ours": [] as number[], "adm-zip": [] as number[] };
  const answers = new Set<string>();
  for (let round = 0; round < Number(values.processes); round++) {
    for (const [contender, samples] of Object.entries(times)) {
      using scratch = tempDir();
      const args = [contender, job, builtUrl("zip").href, input, scratch.path];
      const { milliseconds, answer } = runOn<{ milliseconds: number; answer: string }>(
        runtime,
        "bench/zip_early_child.mjs",
        ...args,
      );
      samples.push(milliseconds);
      answers.add(answer);
    }
  }
  assert.equal(answers.size, 1, "The contenders disagree");
  return median(times["adm-zip"]) / median(times.ours);
}

console.log(`${describeMachine()}\n\n| job | package | ${RUNTIMES.join(" | ")} | floor | goal |`);
console.log("| --- | --- | --- | --- | --- | --- |");
for (const name of positionals.length > 0 ? positionals : ["lodash"]) {
  const folder = fileURLToPath(new URL(`node_modules/${name}`, import.meta.url));
  using dir = tempDir();
  const archive = new AdmZip();
  archive.addLocalFolder(folder);
  archive.writeZip(dir.at("in.zip"));
  for (const [job, input] of Object.entries({ createZip: folder, extractZip: dir.at("in.zip") })) {
    const ratios = RUNTIMES.map((runtime) => ratioOn(runtime, job, input));
    const cells = ratios.map((ratio) => ratio.toFixed(2) + (ratio < FLOOR ? " **under**" : ""));
    console.log(`| ${[job, name, ...cells, FLOOR, GOAL].join(" | ")} |`);
    if (ratios.some((ratio) => ratio < FLOOR)) process.exitCode = 1;
  }
}
