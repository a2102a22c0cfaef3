import { buildSync } from "esbuild";
import { fileURLToPath } from "node:url";
import { BUILT, DIST } from "./built.ts";
import { median } from "./job.ts";
import { runOn, RUNTIMES, runWithV8Flags } from "./runtimes.ts";

export interface WeightRow {
  what: string;
  unit: string;
  value: number;
  limit: number;
  /** Where the limit comes from, if it is measured too. */
  basis: string;
}

function bundleSize(name: string, topic: string, limit: number): WeightRow {
  const contents = `export { ${name} } from "./${topic}/mod.js";`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: fileURLToPath(DIST) },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  const value = outputFiles[0]!.contents.length;
  return {
    what: `\`${name}\`, bundled and minified`,
    unit: "bytes",
    value,
    limit,
    basis: "",
  };
}

function rootImport(): WeightRow {
  const importTime = (name: string): number => runOn("Node", "bench/cold_import.mjs", name);
  const rounds = Array.from({ length: 15 }, () => ({
    ours: importTime(BUILT.href),
    peer: importTime("es-toolkit"),
  }));
  return {
    what: "Cold import of the root, Node",
    unit: "ms",
    value: median(rounds.map(({ ours }) => ours)),
    limit: 1.5 * median(rounds.map(({ peer }) => peer)),
    basis: "1.5 × es-toolkit",
  };
}

/** Measures bundle sizes, cold imports and memory. */
export function* measureWeight(): Generator<WeightRow> {
  yield bundleSize("chunk", "array", 600);
  yield bundleSize("deepEqual", "object", 4600);
  yield rootImport();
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
