// Measures the peak memory of large downloads, and the longest block of the event loop in large
// file jobs: `npm run bench:memory`. It needs about 3 GB of free disk. `--scale 0.01` shrinks every
// job, and `--only peak` or `--only block` runs one table.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { rmSync, statSync } from "node:fs";
import process from "node:process";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { parseArgs } from "node:util";
import { serve } from "../tests/support/http.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { denoPath, NODE_TS_FLAGS, ROOT } from "../tools/runtime.ts";
import { describeMachine } from "./report.ts";
import { type Runtime, RUNTIMES } from "./runtimes.ts";

const { values: { scale, only } } = parseArgs({
  options: {
    scale: { type: "string", default: "1" },
    only: { type: "string" },
  },
});
const scaled = (count: number): number => Math.ceil(count * Number(scale));

const MEGABYTE = 1_000_000;
const [FILE_MB, MEMORY_MB, FILES] = [scaled(2000), scaled(400), scaled(30_000)];
const LONGEST_BLOCK = 20;

/** Not through `runOn`, which would block the server that the child downloads from. */
async function measure(
  runtime: Runtime,
  script: string,
  ...args: string[]
): Promise<number> {
  const [program, ...flags] = runtime === "Node"
    ? [process.execPath, ...script.endsWith(".ts") ? NODE_TS_FLAGS : []]
    : [denoPath(), "run", "-A", "--quiet"];
  const child = spawn(program!, [...flags, `${ROOT}bench/${script}`, ...args], {
    cwd: dir.path,
    stdio: ["ignore", "pipe", "inherit"],
  });
  return JSON.parse(await text(child.stdout));
}

function report(
  what: string,
  runtime: Runtime,
  value: number,
  limit: number,
  unit: string,
): void {
  console.log(
    `| ${what} | ${runtime} | ${value.toFixed(0)} ${unit} | ${limit} ${unit} |`,
  );
  if (value > limit) process.exitCode = 1;
}

using dir = tempDir();
const noise = randomBytes(MEGABYTE);
await using server = await serve(({ url }, response) => {
  const megabytes = parseInt(url!.slice(1));
  if (!url!.endsWith("chunked")) {
    response.setHeader("content-length", megabytes * MEGABYTE);
  }
  Readable.from(Array(megabytes).fill(noise)).pipe(response);
});
const [fileUrl, memoryUrl] = [
  `${server.url}/${FILE_MB}`,
  `${server.url}/${MEMORY_MB}`,
];
console.log(describeMachine());

if (only !== "block") {
  console.log("\n| job | runtime | peak | limit |\n| --- | --- | --- | --- |");
  const jobs: [what: string, limit: number, ...call: string[]][] = [
    [
      `\`downloadToFile\`, ${FILE_MB} MB`,
      150,
      "downloadToFile",
      fileUrl,
      "big.bin",
    ],
    [`\`download\`, ${MEMORY_MB} MB`, 600, "download", memoryUrl],
    [
      `\`download\`, ${MEMORY_MB} MB of unknown length`,
      600,
      "download",
      `${memoryUrl}-chunked`,
    ],
  ];
  for (const runtime of RUNTIMES) {
    for (const [what, limit, ...call] of jobs) {
      const bytes = await measure(runtime, "peak_memory.mjs", ...call);
      report(what, runtime, bytes / MEGABYTE, limit, "MB");
    }
    assert.equal(statSync(dir.at("big.bin")).size, FILE_MB * MEGABYTE);
    rmSync(dir.at("big.bin"));
  }
}

if (only !== "peak") {
  console.log(
    "\n| job | runtime | longest block | limit |\n| --- | --- | --- | --- |",
  );
  for (let n = 0; n < FILES; n++) {
    dir.write(`tree/p${n % 50}/d${n % 3000}/f${n}.ts`, "export {};\n");
  }
  const jobs: [what: string, name: string, ...args: unknown[]][] = [
    [`${FILES} files`, "listDir", "tree", { recursive: true }],
    [`${FILES} files`, "glob", "tree/**/*.ts"],
    [`${FILES} files`, "copy", "tree", "copied"],
    [`${FILES} files`, "remove", "copied"],
    [`${MEMORY_MB} MB of unknown length`, "download", `${memoryUrl}-chunked`],
    [`${MEMORY_MB} MB`, "downloadToFile", memoryUrl, "big.bin", {
      resume: true,
    }],
    [`${MEMORY_MB} MB`, "hashFile", "big.bin"],
  ];
  for (const runtime of RUNTIMES) {
    for (const [what, name, ...args] of jobs) {
      const ms = await measure(
        runtime,
        "longest_block.ts",
        name,
        JSON.stringify(args),
      );
      report(`\`${name}\`, ${what}`, runtime, ms, LONGEST_BLOCK, "ms");
    }
  }
}
