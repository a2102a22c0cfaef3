// Compares the built package with its peers.
//
//   npm run bench                        everything
//   npm run bench -- deepEqual weight    some jobs, or the weights
//   npm run bench -- --write             everything, and rewrite docs/performance.md and its chart

import process from "node:process";
import { parseArgs } from "node:util";
import { JOBS } from "./jobs/mod.ts";
import * as report from "./report.ts";
import { measureSpeed } from "./speed.ts";
import { measureWeight } from "./weight.ts";

const { values, positionals } = parseArgs({
  options: { write: { type: "boolean" } },
  allowPositionals: true,
});
const names = [...Object.keys(JOBS), "weight"];
if (
  positionals.some((start) => values.write || !names.some((name) => name.startsWith(start)))
) {
  throw new Error(`Give --write alone, or some of: ${names.join("; ")}`);
}
const isChosen = (name: string): boolean =>
  positionals.length === 0 ||
  positionals.some((start) => name.startsWith(start));

function print<Row>(
  header: string,
  rows: Iterable<Row>,
  format: (row: Row) => string,
): Row[] {
  return Array.from(rows, (row, index) => {
    console.log(index === 0 ? `\n${header}\n${format(row)}` : format(row));
    return row;
  });
}

console.log(report.describeMachine());
const speed = print(
  report.SPEED_HEADER,
  measureSpeed(isChosen),
  report.speedLine,
);
const weights = isChosen("weight") ? measureWeight() : [];
const weight = print(report.WEIGHT_HEADER, weights, report.weightLine);
if (values.write) report.writeReport(speed, weight);

const isSlow = speed.some(({ floor, scores }) =>
  Object.values(scores).some(({ ratio }) => ratio < floor)
);
if (isSlow || weight.some(({ value, limit }) => value > limit)) {
  process.exitCode = 1;
}
