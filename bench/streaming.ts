// Measures the peak memory of a process that moves gigabytes: `npm run bench:memory`.
// It needs about 8 GB of free disk.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { closeSync, openSync, rmSync, statSync, writeSync } from "node:fs";
import process from "node:process";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { serve } from "../tests/support/http.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { denoPath, ROOT } from "../tools/runtime.ts";
import { log } from "./data.ts";
import { describeMachine } from "./report.ts";
import { RUNTIMES } from "./runtimes.ts";

const MEGABYTE = 1_000_000;
const [DOWNLOAD_MB, ENTRY_MB] = [2000, 5000];

/** Not through `runOn`, which would block the server that the child downloads from. */
async function report(
  runtime: string,
  limit: number,
  what: string,
  ...call: string[]
): Promise<void> {
  const [program, ...flags] = runtime === "Node" ? [process.execPath] : [denoPath(), "run", "-A"];
  const child = spawn(program!, [
    ...flags,
    `${ROOT}bench/peak_memory.mjs`,
    ...call,
  ], {
    cwd: dir.path,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const megabytes = JSON.parse(await text(child.stdout)) / MEGABYTE;
  console.log(
    `| ${what} | ${runtime} | ${megabytes.toFixed(0)} MB | ${limit} MB |`,
  );
  if (megabytes > limit) process.exitCode = 1;
}

function takeFile(name: string, megabytes: number): void {
  assert.equal(statSync(dir.at(name)).size, megabytes * MEGABYTE);
  rmSync(dir.at(name));
}

using dir = tempDir();
const noise = randomBytes(MEGABYTE);
const logText = new TextEncoder().encode(log(MEGABYTE)).subarray(0, MEGABYTE);
await using server = await serve((_, response) => {
  response.writeHead(200, { "content-length": DOWNLOAD_MB * MEGABYTE });
  Readable.from(Array(DOWNLOAD_MB).fill(noise)).pipe(response);
});

console.log(
  `${describeMachine()}\n\n| job | runtime | peak | limit |\n| --- | --- | --- | --- |`,
);
for (const runtime of RUNTIMES) {
  await report(
    runtime,
    150,
    "`downloadToFile`, 2 GB",
    "downloadToFile",
    server.url,
    "big.bin",
  );
  takeFile("big.bin", DOWNLOAD_MB);
}
const file = openSync(dir.at("big.log"), "w");
for (let count = 0; count < ENTRY_MB; count++) writeSync(file, logText);
closeSync(file);
for (const runtime of RUNTIMES) {
  await report(
    runtime,
    200,
    "`createZip`, a 5 GB entry",
    "createZip",
    "big.zip",
    "big.log",
  );
  takeFile("big.log", ENTRY_MB);
  await report(
    runtime,
    200,
    "`extractZip`, a 5 GB entry",
    "extractZip",
    "big.zip",
    ".",
  );
}
takeFile("big.log", ENTRY_MB);
