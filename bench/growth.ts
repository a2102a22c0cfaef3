// Time and memory at a usual size and at ten times that size: `npm run bench:growth`.

import { Buffer } from "node:buffer";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { Readable } from "node:stream";
import { serve } from "../tests/support/http.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { ours } from "./built.ts";
import { log, times, user } from "./data.ts";
import { median } from "./job.ts";
import { describeMachine } from "./report.ts";
import { runOn } from "./runtimes.ts";

interface Case {
  /** Writes the input to `dir`, in a process that is not measured. */
  prepare?(dir: string, scale: number): unknown;
  run(dir: string, scale: number): unknown;
}

const writeLog = (megabytes: number) => (dir: string, scale: number): void =>
  writeFileSync(join(dir, "input"), log(1e6).repeat(megabytes * scale));

function writeSmallFiles(dir: string, scale: number): void {
  mkdirSync(join(dir, "input"));
  for (let n = 0; n < 1000 * scale; n++) {
    writeFileSync(join(dir, "input", `${n}.log`), log(3000));
  }
}

function readLines(dir: string): number {
  let length = 0;
  for (const line of ours.readLinesSync(join(dir, "input"))) {
    length += line.length;
  }
  return length;
}

const CASES: Record<string, Case> = {
  "`readLinesSync`, a 25 MB log": { prepare: writeLog(25), run: readLines },
  "`readLinesSync`, one 3 MB line": {
    prepare: (dir, scale) => writeFileSync(join(dir, "input"), "x".repeat(3e6 * scale)),
    run: readLines,
  },
  "`readJson`, 20,000 records with comments": {
    prepare(dir, scale) {
      const lines = times(
        20_000 * scale,
        (id) => `${JSON.stringify(user(id))}, // ${id}\n`,
      );
      writeFileSync(join(dir, "input"), `[${lines.join("")}]`);
    },
    run: (dir) => ours.readJson(join(dir, "input")),
  },
  "`download`, 40 MB": {
    async run(_, scale) {
      await using server = await serve((_, response) => {
        Readable.from(Array(40 * scale).fill(Buffer.alloc(1e6))).pipe(response);
      });
      await ours.download(server.url);
    },
  },
  "`createZip`, 1,000 files": {
    prepare: writeSmallFiles,
    run: (dir) => ours.createZip(join(dir, "out.zip"), ["input"], { cwd: dir }),
  },
  "`extractZip`, 1,000 files": {
    async prepare(dir, scale) {
      writeSmallFiles(dir, scale);
      await ours.createZip(join(dir, "in.zip"), ["input"], { cwd: dir });
    },
    run: (dir) => ours.extractZip(join(dir, "in.zip"), join(dir, `out-${process.pid}`)),
  },
  "`deepClone`, `deepEqual` and `diff`, 20,000 records": {
    run(_, scale) {
      const users = times(20_000 * scale, user);
      const copy = ours.deepClone(users);
      return [ours.deepEqual(users, copy), ours.diff(users, copy)];
    },
  },
  "`parseAcceptLanguage`, 1,600 characters, 1,000 times": {
    run(_, scale) {
      const header = times(100 * scale, (n) => `en-x-${1000 + n};q=0.${n % 10}`)
        .join(",");
      for (let count = 0; count < 1000; count++) {
        ours.parseAcceptLanguage(header);
      }
    },
  },
};

/** Milliseconds, and the megabytes by which the process grew. */
type Cost = [time: number, memory: number];

async function runCase(
  name: string,
  dir: string,
  scale: number,
): Promise<Cost> {
  const [start, before] = [performance.now(), process.memoryUsage.rss()];
  let peak = before;
  const sampler = setInterval(
    () => peak = Math.max(peak, process.memoryUsage.rss()),
    5,
  );
  await CASES[name]!.run(dir, scale);
  clearInterval(sampler);
  return [
    performance.now() - start,
    (Math.max(peak, process.memoryUsage.rss()) - before) / 1e6,
  ];
}

async function measure(name: string, scale: number): Promise<string> {
  using dir = tempDir();
  await CASES[name]!.prepare?.(dir.path, scale);
  const costs = times(
    3,
    () => runOn<Cost>("Node", "bench/growth.ts", name, dir.path, `${scale}`),
  );
  const [time, memory] = [0, 1].map((at) => Math.round(median(costs.map((cost) => cost[at]!))));
  return `${time} ms, ${memory} MB`;
}

const [name, dir, scale] = process.argv.slice(2);
if (name) console.log(JSON.stringify(await runCase(name, dir!, Number(scale))));
else {
  console.log(
    `${describeMachine()}\n\n| job | at that size | at ten times |\n| --- | --- | --- |`,
  );
  for (const name of Object.keys(CASES)) {
    console.log(
      `| ${name} | ${await measure(name, 1)} | ${await measure(name, 10)} |`,
    );
  }
}
