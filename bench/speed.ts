import type { Timings } from "./job.ts";
import type { Row } from "./jobs/mod.ts";
import { runOn, type Runtime, RUNTIMES } from "./runtimes.ts";

/** How ours did on one runtime. */
export interface Score {
  milliseconds: number;
  fastestPeer: string;
  /** The fastest peer's time over ours. */
  ratio: number;
  /** The same for the job's reference, if it has one. */
  referenceRatio: number | undefined;
}

export interface SpeedRow extends Row {
  scores: Record<Runtime, Score>;
}

function score(
  { ours, ...others }: Timings,
  reference: string | undefined,
): Score {
  const [fastestPeer, time] = Object.entries(others)
    .filter(([name]) => name !== reference)
    .sort(([, a], [, b]) => a - b)[0]!;
  const referenceRatio = reference === undefined ? undefined : others[reference]! / ours!;
  return {
    milliseconds: ours!,
    fastestPeer,
    ratio: time / ours!,
    referenceRatio,
  };
}

/** The ratio that a row must reach on a runtime. */
export function floorOf({ floor }: Row, runtime: Runtime): number {
  return typeof floor === "number" ? floor : floor[runtime];
}

/** Whether a row is under its floor on a runtime. */
export function isUnder(row: SpeedRow, runtime: Runtime): boolean {
  return row.scores[runtime].ratio < floorOf(row, runtime);
}

/** The middle one of three processes, since each compiles and collects garbage in its own way. */
function middleScore(measure: () => Score): Score {
  return [measure(), measure(), measure()].sort((a, b) => a.ratio - b.ratio)[1]!;
}

/** Measures a row on each runtime. No process runs more than one row. */
export function measureSpeed(row: Row): SpeedRow {
  const { group, job, shape, reference } = row;
  const scores = Object.fromEntries(RUNTIMES.map((runtime) => [
    runtime,
    middleScore(() => score(runOn(runtime, "bench/measure.ts", group, job, shape), reference)),
  ])) as SpeedRow["scores"];
  return { ...row, scores };
}
