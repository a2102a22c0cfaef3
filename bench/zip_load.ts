// Measures the peak memory of streaming a large archive, and the longest time for which each zip
// call keeps the event loop: npm run bench:zip -- [--megabytes 2000] [--files 3000]
// It needs twice that much free disk.

import { randomBytes } from "node:crypto";
import process from "node:process";
import { parseArgs } from "node:util";
import { tempDir } from "../tests/support/temp_dir.ts";
import { NODE_TS_FLAGS } from "../tools/runtime.ts";
import { builtUrl } from "./built.ts";
import { below, log } from "./data.ts";
import { describeMachine } from "./report.ts";
import { runOn, RUNTIMES } from "./runtimes.ts";

const PEAK_MB = 150;
/** The aim is about 20 ms, and a collection may fall into a slice. */
const BLOCK_MS = 25;

const { values } = parseArgs({
  options: {
    megabytes: { type: "string", default: "2000" },
    files: { type: "string", default: "3000" },
  },
});

/** Each is a case of zip_load_child.mjs, and may read what one before it wrote. */
const CASES: [name: string, title: string, streams: boolean][] = [
  ["send", `\`zipStream\`, ${values.megabytes} MB of text`, true],
  [
    "sendLocked",
    `\`zipStream\`, ${values.megabytes} MB, stored, with a password`,
    true,
  ],
  [
    "save",
    `\`zipStream\`, ${values.megabytes} MB that do not compress, to a file`,
    true,
  ],
  ["stream", "`openZip` and `stream`, of that archive", true],
  ["extractLarge", "`extractZip`, of that archive", true],
  ["create", `\`createZip\`, ${values.files} files`, false],
  ["append", "`createZip`, appending to that archive", false],
  ["extract", "`extractZip`, of that archive", false],
  ["readAll", "`openZip` and `read`, of each entry", false],
  ["bytes", "`zipBytes`, a string of a twentieth of the large size", false],
];

// The child is plain JavaScript, for which Node gets no loader of TypeScript.
if (process.env.BENCH_SOURCE) {
  process.env.NODE_OPTIONS = NODE_TS_FLAGS.join(" ");
}

console.log(`${describeMachine()}\n`);
console.log(
  "| job | runtime | peak | limit | longest block |\n| --- | --- | --- | --- | --- |",
);
for (const runtime of RUNTIMES) {
  using dir = tempDir({
    text: log(1e6, { ascii: true }),
    noise: randomBytes(1e6),
  });
  for (let n = 0; n < Number(values.files); n++) {
    dir.write(`in/d${n % 40}/f${n}.log`, log(200 + below(12_000)));
  }
  for (const [name, title, streams] of CASES) {
    const args = [builtUrl("zip").href, dir.path, name, values.megabytes];
    const child = "bench/zip_load_child.mjs";
    const { peak, block } = runOn<{ peak: number; block: number }>(
      runtime,
      child,
      ...args,
    );
    const cells = [
      title,
      runtime,
      `${peak.toFixed(0)} MB`,
      streams ? `${PEAK_MB} MB` : "",
    ];
    console.log(`| ${cells.join(" | ")} | ${block.toFixed(0)} ms |`);
    if (streams && peak > PEAK_MB || block > BLOCK_MS) process.exitCode = 1;
  }
}
console.log(
  `\nThe limit for a block is ${BLOCK_MS} ms.`,
);
