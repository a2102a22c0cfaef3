import type { Runtime } from "./runtimes.ts";

/** One job on one shape of data, ready to be timed. */
export interface Trial {
  /** `ours`, the peers, and the references. Each does the job once. */
  contenders: Record<string, () => unknown>;
  /** Turns a contender's result into what must be the same for all. Default: the result. */
  answer?(result: never): unknown;
  /** Undoes a run's effects, untimed. With it, each sample is a single run. */
  reset?(): void;
}

/** A row of the comparison. */
export interface Job {
  /** The ratio that must hold: the fastest peer's time over ours. It may differ by runtime. */
  floor: number | Record<Runtime, number>;
  goal: number;
  /** A contender that offers less, and is shown beside the peers but not counted among them. */
  reference?: string;
  /** Each sets up its data, in the scratch folder if it needs files. */
  shapes: Record<string, (scratch: string) => Trial>;
}

/** Median milliseconds per run, by contender. */
export type Timings = Record<string, number>;

/** A job's shapes, from a list of inputs and one way to set them up. */
export function forEachShape<T>(
  inputs: Record<string, () => T>,
  setUp: (input: T, scratch: string) => Trial,
): Job["shapes"] {
  return Object.fromEntries(
    Object.entries(inputs).map((
      [name, make],
    ) => [name, (scratch) => setUp(make(), scratch)]),
  );
}

/** The middle value. */
export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}
