import { RUNTIMES, runWithV8Flags } from "./runtimes.ts";

export interface WeightRow {
  what: string;
  unit: string;
  value: number;
  limit: number;
  /** Where the limit comes from, if it is measured too. */
  basis: string;
}

/** Measures memory. */
export function* measureWeight(): Generator<WeightRow> {
  for (const runtime of RUNTIMES) {
    for (
      const [what, ours, peer] of [
        ["waiting tasks", "WorkQueue", "p-queue"],
        ["cache entries", "MemoryCache", "lru-cache"],
      ] as const
    ) {
      const megabytes = (name: string): number =>
        runWithV8Flags<number>(runtime, ["--expose-gc"], "bench/footprint.ts", name) / 1e6;
      yield {
        what: `A million ${what}, ${runtime}`,
        unit: "MB",
        value: megabytes(ours),
        limit: megabytes(peer),
        basis: peer,
      };
    }
  }
}
