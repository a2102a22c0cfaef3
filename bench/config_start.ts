// Times whole processes that load a JSON configuration, beside the same with release 1.0.0:
//
//   npm run bench:start -- [--runs 60]
//
// The first run builds that release from the git history, into .cache/.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import process from "node:process";
import { parseArgs } from "node:util";
import { tempDir } from "../tests/support/temp_dir.ts";
import { denoPath, ROOT } from "../tools/runtime.ts";
import { builtUrl } from "./built.ts";
import { median } from "./job.ts";
import { releasedTopic } from "./released.ts";

const FLOOR = 1;

const { values } = parseArgs({
  options: { runs: { type: "string", default: "60" } },
});
const runs = Number(values.runs);
assert.ok(
  Number.isInteger(runs) && runs > 0,
  "--runs must be a positive integer",
);

const COMMANDS = {
  Node: [process.execPath],
  Deno: [denoPath(), "run", "-A", "--quiet", "--config", `${ROOT}deno.json`],
};
/** Release 1.0.0 has no entry smaller than the topic, so both are held against that. */
const ENTRIES = ["config", "config/load-config"];

/** Gives the function that runs a program on this entry, and returns the milliseconds. */
function starter(
  command: readonly string[],
  url: string,
  script: string,
): () => number {
  return () => {
    const start = performance.now();
    const output = execFileSync(command[0]!, [
      ...command.slice(1),
      script,
      "--workers",
      "4",
    ], {
      cwd: ROOT,
      env: { ...process.env, DB__PORT: "6432" },
      encoding: "utf8",
    });
    const time = performance.now() - start;
    assert.deepEqual(JSON.parse(output), {
      workers: 4,
      db: { host: "db", port: 6432 },
    }, url);
    return time;
  };
}

using dir = tempDir({ "config/config.json": '{ "db": { "host": "db" } }' });
const urls = [
  releasedTopic("1.0.0", "config").href,
  ...ENTRIES.map((entry) => builtUrl(entry).href),
];
const scripts = urls.map((url, index) =>
  dir.write(
    `start${index}.mjs`,
    `import { loadConfig } from ${JSON.stringify(url)};
    const defaults = { workers: 1, db: { host: "localhost", port: 5432 } };
    const { value } = loadConfig({ defaults, dir: ${JSON.stringify(dir.at("config"))} });
    console.log(JSON.stringify(value));`,
  )
);

console.log("| runtime | entry | ms | 1.0.0, ms | ratio | floor |");
console.log("| --- | --- | --: | --: | --: | --: |");
for (const [runtime, command] of Object.entries(COMMANDS)) {
  const starts = urls.map((url, index) => starter(command, url, scripts[index]!));
  // In turns, so that a slow spell of the machine hits all. The first round fills the caches.
  const rounds = Array.from(
    { length: runs + 1 },
    () => starts.map((start) => start()),
  ).slice(1);
  const [before, ...times] = starts.map((_, index) => median(rounds.map((round) => round[index]!)));
  for (const [index, time] of times.entries()) {
    const ratio = before! / time;
    const figures = [
      time.toFixed(1),
      before!.toFixed(1),
      ratio.toFixed(2),
      FLOOR,
    ];
    console.log(
      `| ${runtime} | \`${ENTRIES[index]}\` | ${figures.join(" | ")} |`,
    );
    if (ratio < FLOOR) process.exitCode = 1;
  }
}
