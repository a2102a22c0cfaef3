// Turns measurements into the tables and the chart of docs/performance.md.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import process from "node:process";
import { denoPath } from "../tools/runtime.ts";
import { ours } from "./built.ts";
import { drawChart } from "./chart.ts";
import { RUNTIMES } from "./runtimes.ts";
import { floorOf, isUnder, type SpeedRow } from "./speed.ts";
import type { WeightRow } from "./weight.ts";

const line = (...cells: (string | number)[]): string => `| ${cells.join(" | ")} |`;
const header = (...cells: string[]): string =>
  `${line(...cells)}\n${line(...cells.map(() => "---"))}`;
const amount = (value: number): string => value.toLocaleString("en", { maximumFractionDigits: 1 });

/** The console's table, which has the floors and goals. The manual's tables leave them out. */
export const SPEED_HEADER: string = header("job", "data", ...RUNTIMES, "peer", "floor", "goal");

export const WEIGHT_HEADER: string = header("memory for", "this package", "peer");

function ratiosOf({ job, shape, scores }: SpeedRow): string[] {
  return [job, shape, ...RUNTIMES.map((runtime) => scores[runtime].ratio.toFixed(2))];
}

function peersOf({ reference, scores }: SpeedRow): string {
  const all = RUNTIMES.map((runtime) => scores[runtime]);
  const peers = [...new Set(all.map(({ fastestPeer }) => fastestPeer))].join(" / ");
  const aside = all.map(({ referenceRatio }) => referenceRatio?.toFixed(2)).join(" / ");
  return reference ? `${peers} (${aside} of ${reference})` : peers;
}

export function speedLine(row: SpeedRow): string {
  const floors = [...new Set(RUNTIMES.map((runtime) => floorOf(row, runtime)))].join(" / ");
  const missed = RUNTIMES.filter((runtime) => isUnder(row, runtime));
  const note = missed.length > 0 ? ` (missed on ${missed.join(" and ")})` : "";
  return line(...ratiosOf(row), peersOf(row), floors + note, row.goal);
}

export function weightLine({ what, unit, value, limit, basis }: WeightRow): string {
  return line(what, `${amount(value)} ${unit}`, `${amount(limit)} ${unit} (${basis})`);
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
  const [everyday, main] = ours.partition(
    speed,
    ({ goal, scores }) => goal <= 1 && scores.Node.fastestPeer === "es-toolkit",
  );
  const page = new URL("../docs/performance.md", import.meta.url);
  let text = readFileSync(page, "utf8");
  for (
    const [name, lines] of Object.entries({
      machine: [describeMachine()],
      speed: [
        header("job", "data", ...RUNTIMES, "fastest peer"),
        ...main.map((row) => line(...ratiosOf(row), peersOf(row))),
      ],
      everyday: [
        header("function", "data", ...RUNTIMES),
        ...everyday.map((row) => line(...ratiosOf(row))),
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
