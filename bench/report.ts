// Turns measurements into the tables and the chart of docs/performance.md.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import process from "node:process";
import { denoPath } from "../tools/runtime.ts";
import { ours } from "./built.ts";
import { drawChart } from "./chart.ts";
import { RUNTIMES } from "./runtimes.ts";
import { isUnder, type SpeedRow } from "./speed.ts";
import type { WeightRow } from "./weight.ts";

const line = (...cells: (string | number)[]): string => `| ${cells.join(" | ")} |`;
const header = (...cells: string[]): string =>
  `${line(...cells)}\n${line(...cells.map(() => "---"))}`;
const amount = (value: number): string => value.toLocaleString("en", { maximumFractionDigits: 1 });

export const SPEED_HEADER: string = header(
  "job",
  "data",
  ...RUNTIMES,
  "floor",
  "goal",
  "fastest peer",
);

export const WEIGHT_HEADER: string = header("what", "ours", "limit");

function ratiosOf(row: SpeedRow): string[] {
  return RUNTIMES.map((runtime) =>
    row.scores[runtime].ratio.toFixed(2) + (isUnder(row, runtime) ? " **under**" : "")
  );
}

const everydayLine = (row: SpeedRow): string => line(row.job, row.shape, ...ratiosOf(row));

export function speedLine(row: SpeedRow): string {
  const { job, shape, floor, floorOn, goal, reference, scores } = row;
  const all = RUNTIMES.map((runtime) => scores[runtime]);
  const peers = [...new Set(all.map(({ fastestPeer }) => fastestPeer))].join(
    " / ",
  );
  const aside = all.map(({ referenceRatio }) => referenceRatio?.toFixed(2))
    .join(" / ");
  return line(
    job,
    shape,
    ...ratiosOf(row),
    floorOn ? `${floor} on ${floorOn}` : floor,
    goal,
    reference ? `${peers} (${aside} of ${reference})` : peers,
  );
}

export function weightLine(
  { what, unit, value, limit, basis }: WeightRow,
): string {
  const ours = `${amount(value)} ${unit}${value > limit ? " **over**" : ""}`;
  return line(what, ours, `${amount(limit)} ${unit}${basis && ` (${basis})`}`);
}

export function describeMachine(): string {
  const deno = execFileSync(denoPath(), ["--version"], { encoding: "utf8" }).split(" ")[1];
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `Measured on ${
    cpus()[0]?.model
  }, ${cpus().length} cores, ${memory}, ${process.platform}, ` +
    `with Node ${process.versions.node} and Deno ${deno}.`;
}

/** Rewrites the marked sections of docs/performance.md, and the chart. */
export function writeReport(speed: SpeedRow[], weight: WeightRow[]): void {
  const [everyday, main] = ours.partition(speed, ({ goal }) => goal <= 1);
  const page = new URL("../docs/performance.md", import.meta.url);
  let text = readFileSync(page, "utf8");
  for (
    const [name, lines] of Object.entries({
      machine: [describeMachine()],
      speed: [SPEED_HEADER, ...main.map(speedLine)],
      everyday: [
        header("function", "data", ...RUNTIMES),
        ...everyday.map(everydayLine),
      ],
      weight: [WEIGHT_HEADER, ...weight.map(weightLine)],
    })
  ) {
    const section = new RegExp(`(<!-- ${name} -->)[^]*?(<!-- /${name} -->)`);
    text = text.replace(
      section,
      (_, start, end) => `${start}\n\n${lines.join("\n")}\n\n${end}`,
    );
  }
  writeFileSync(page, text);
  writeFileSync(new URL("performance.svg", page), drawChart(main));
  execFileSync(denoPath(), ["fmt", "--quiet"], { cwd: new URL(".", page) });
}
