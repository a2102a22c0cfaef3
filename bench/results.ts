// The latest result of each row on this machine, so that the report can follow a run of a few jobs.

import { dirname, join } from "node:path";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { ROOT } from "../tools/runtime.ts";
import type { Row } from "./jobs/mod.ts";
import type { SpeedRow } from "./speed.ts";
import type { WeightRow } from "./weight.ts";

const FILE = join(ROOT, ".cache/bench.json");

const results: {
  speed: Record<string, SpeedRow["scores"]>;
  weight?: WeightRow[];
} = existsSync(FILE) ? JSON.parse(readFileSync(FILE, "utf8")) : { speed: {} };

const keyOf = ({ job, shape }: Row): string => `${job}: ${shape}`;

function save(): void {
  mkdirSync(dirname(FILE), { recursive: true });
  writeFileSync(FILE, JSON.stringify(results));
}

export function keepSpeed(row: SpeedRow): void {
  results.speed[keyOf(row)] = row.scores;
  save();
}

export function keepWeight(rows: WeightRow[]): void {
  results.weight = rows;
  save();
}

/** The results of all `rows`, and the weights. It throws if one was never measured. */
export function latestResults(rows: readonly Row[]): [SpeedRow[], WeightRow[]] {
  const missing = new Set(
    rows.filter((row) => !results.speed[keyOf(row)]).map(({ job }) => job),
  );
  if (!results.weight) missing.add("weight");
  if (missing.size > 0) {
    throw new Error(`Measure these first: ${[...missing].join("; ")}`);
  }
  return [
    rows.map((row) => ({ ...row, scores: results.speed[keyOf(row)]! })),
    results.weight!,
  ];
}
