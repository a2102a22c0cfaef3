// Times the import of each topic in a new process, in turns with the same topic of release 1.1.0:
//
//   npm run bench:imports -- [--runs 15] [topic …]

import { parseArgs } from "node:util";
import { PORTABLE_TOPICS, SYSTEM_TOPICS } from "../tools/structure.ts";
import { builtUrl } from "./built.ts";
import { median } from "./job.ts";
import { printHeader, printRow } from "./limits.ts";
import { releasedTopic } from "./released.ts";
import { runOn, RUNTIMES } from "./runtimes.ts";

const LIMIT = 1.1;

const { values, positionals } = parseArgs({
  options: { runs: { type: "string", default: "15" } },
  allowPositionals: true,
});
const topics = positionals.length > 0 ? positionals : [...PORTABLE_TOPICS, ...SYSTEM_TOPICS].sort();

for (const runtime of RUNTIMES) {
  printHeader(`import on ${runtime}`);
  for (const topic of topics) {
    const urls = [builtUrl(topic), releasedTopic("1.1.0", topic)];
    // The first round fills the caches.
    const rounds = Array.from(
      { length: Number(values.runs) + 1 },
      () => urls.map((url) => runOn<number>(runtime, "bench/cold_import.mjs", url.href)),
    ).slice(1);
    const [now, before] = [0, 1].map((side) => median(rounds.map((round) => round[side]!)));
    const ratio = now! / before!;
    const found = `${now!.toFixed(1)} ms, ${ratio.toFixed(2)} of 1.1.0's time`;
    printRow(topic, found, `${LIMIT}`, ratio <= LIMIT);
  }
}
