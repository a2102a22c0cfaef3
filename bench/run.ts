// Compares the built package with its peers.
//
//   npm run bench                        everything
//   npm run bench -- deepEqual weight    some jobs, a file of bench/jobs/, or the weights
//   npm run bench -- --write [job …]     the same, and rewrite docs/performance.md and its chart

import process from "node:process";
import { parseArgs } from "node:util";
import { GROUPS, loadRows } from "./jobs/mod.ts";
import * as report from "./report.ts";
import { keepSpeed, keepWeight, latestResults } from "./results.ts";
import { RUNTIMES } from "./runtimes.ts";
import { isUnder, measureSpeed } from "./speed.ts";
import { measureWeight } from "./weight.ts";

const { values, positionals } = parseArgs({
  options: { write: { type: "boolean" } },
  allowPositionals: true,
});
const rows = await loadRows();
const names = [...GROUPS, ...new Set(rows.map(({ job }) => job)), "weight"];
if (positionals.some((name) => !names.includes(name))) {
  throw new Error(`Give some of: ${names.join("; ")}`);
}
const isChosen = (name: string): boolean => positionals.length === 0 || positionals.includes(name);

console.log(`${report.describeMachine()}\n\n${report.SPEED_HEADER}`);
for (
  const row of rows.filter(({ group, job }) => isChosen(group) || isChosen(job))
) {
  const result = measureSpeed(row);
  keepSpeed(result);
  console.log(report.speedLine(result));
  if (RUNTIMES.some((runtime) => isUnder(result, runtime))) process.exitCode = 1;
}
if (isChosen("weight")) {
  const weights = [...measureWeight()];
  keepWeight(weights);
  console.log(
    ["", report.WEIGHT_HEADER, ...weights.map(report.weightLine)].join("\n"),
  );
  if (weights.some(({ value, limit }) => value > limit)) process.exitCode = 1;
}
if (values.write) report.writeReport(...latestResults(rows));
