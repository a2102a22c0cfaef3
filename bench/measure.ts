// Times one job on one shape of data, and prints the medians as JSON:
//   measure.ts <file of bench/jobs> <job> <shape>
// With CHECK=1 it only checks that the contenders agree.

import assert from "node:assert/strict";
import process from "node:process";
import { tempDir } from "../tests/support/temp_dir.ts";
import { median, type Timings, type Trial } from "./job.ts";
import { loadJobs } from "./jobs/mod.ts";

const SAMPLE_MS = 15;
const WARM_UP_ROUNDS = 3;
/** The rounds go on until both are reached. */
const MIN_ROUNDS = 7;
const MIN_TOTAL_MS = 700;

/** Holds each result, so that no optimiser can drop the work. */
export let sink: unknown;

/** Milliseconds per run. */
async function sample(
  trial: Trial,
  run: () => unknown,
  runs: number,
): Promise<number> {
  trial.reset?.();
  const start = performance.now();
  for (let count = 0; count < runs; count++) {
    sink = run();
    if (sink instanceof Promise) sink = await sink;
  }
  return (performance.now() - start) / runs;
}

async function checkAnswers(trial: Trial): Promise<void> {
  let expected: string | undefined;
  for (const [name, run] of Object.entries(trial.contenders)) {
    trial.reset?.();
    const result = await run();
    const answer = JSON.stringify(
      trial.answer ? trial.answer(result as never) : result,
      sortKeys,
    );
    assert.ok(
      answer !== undefined && answer === (expected ??= answer),
      `${name} disagrees`,
    );
  }
}

function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    return value;
  }
  return Object.fromEntries(
    Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1),
  );
}

async function measure(trial: Trial): Promise<Timings> {
  const contenders = Object.entries(trial.contenders)
    .map(([name, run]) => ({ name, run, runs: 1, samples: [] as number[] }));
  const end = performance.now() + MIN_TOTAL_MS;
  for (
    let round = -WARM_UP_ROUNDS;
    round < MIN_ROUNDS || performance.now() < end;
    round++
  ) {
    for (const contender of contenders) {
      let time = await sample(trial, contender.run, contender.runs);
      while (round < 0 && !trial.reset && time * contender.runs < SAMPLE_MS) {
        time = await sample(trial, contender.run, contender.runs *= 2);
      }
      if (round >= 0) contender.samples.push(time);
    }
    // Nobody always inherits the garbage of the same neighbour.
    if (round % 2 === 0) contenders.push(contenders.shift()!);
    else contenders.reverse();
  }
  return Object.fromEntries(
    contenders.map(({ name, samples }) => [name, median(samples)]),
  );
}

const [group = "", job = "", shape = ""] = process.argv.slice(2);
using scratch = tempDir();
const trial = (await loadJobs(group))[job]!.shapes[shape]!(scratch.path);
await checkAnswers(trial);
console.log(
  process.env.CHECK ? "The contenders agree" : JSON.stringify(await measure(trial)),
);
