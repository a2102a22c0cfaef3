// What steps and children cost on each backend. It needs node:sqlite and both servers.
//
//   npm run bench:workflows -- [--rounds 3] [memory sqlite redis postgres]
//
// One process adds and runs the jobs, one at a time, or 50 at a time for children. Each figure is
// the median of the rounds, after one more to warm up.

import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import type { JobQueue } from "../workqueue/job_queue.ts";
import { ours } from "./built.ts";
import { median } from "./job.ts";
import { jobBackends, type NewBackend } from "./job_backends.ts";
import { elapsed, printHeader, printRow } from "./limits.ts";
import { releasedTopic } from "./released.ts";

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "3" } },
  allowPositionals: true,
});

/** Gives milliseconds. The queue is empty, and has no worker yet. */
type Trial = (queue: JobQueue) => Promise<number>;

const smallJobs = (count: number): Trial => async (queue) => {
  await queue.work({ double: (n) => 2 * Number(n) });
  return await elapsed(async () => {
    const jobs = [];
    for (let n = 0; n < count; n++) jobs.push(await queue.add("double", n));
    assert.equal(await jobs.at(-1)!.result(), 2 * (count - 1));
  });
};

const manySteps = (count: number): Trial => async (queue) => {
  await queue.work({
    async sum(_, context) {
      const flow = ours.steps(context);
      let sum = 0;
      for (let n = 0; n < count; n++) sum += await flow.run(`step ${n}`, () => 1);
      return sum;
    },
  });
  return await elapsed(async () => assert.equal(await (await queue.add("sum")).result(), count));
};

const manyChildren = (count: number): Trial => async (queue) => {
  const jobs = ours.range(count).map((payload) => ({ name: "child", payload }));
  await queue.work({
    child: (n) => n,
    parent: async (_, context) => (await ours.steps(context).children("all", jobs)).length,
  }, { concurrency: 50 });
  return await elapsed(async () => assert.equal(await (await queue.add("parent")).result(), count));
};

/** The longest of 20 times from the end of a child's handler to the return of `children`. */
const resuming: Trial = async (queue) => {
  await queue.work({
    child: () => ours.sleep(10).then(() => performance.now()),
    async parent(_, context) {
      const [child] = await ours.steps(context).children("one", [{ name: "child" }]);
      assert.ok(child.status === "fulfilled");
      return performance.now() - Number(child.value);
    },
  });
  const times: number[] = [];
  for (let n = 0; n < 20; n++) times.push(Number(await (await queue.add("parent")).result()));
  return Math.max(...times);
};

/** The trials take turns, each with a queue that `open` makes. */
async function measure(trials: [open: () => JobQueue, Trial][]): Promise<number[]> {
  const times = trials.map((): number[] => []);
  for (let round = 0; round <= Number(values.rounds); round++) {
    for (const [index, [open, trial]] of trials.entries()) {
      await using queue = open();
      times[index]!.push(await trial(queue));
    }
  }
  return times.map((found) => median(found.slice(1)));
}

function printGrowth(what: string, few: number, many: number): void {
  const found = `${many.toFixed(0)} ms, ${(many / few).toFixed(1)} times a tenth as many`;
  printRow(what, found, "15 times", many <= 15 * few);
}

/** In memory, where no peer shows what the layer above the backends costs. */
async function comparePlainJobs(open: () => JobQueue): Promise<void> {
  const old: typeof ours = await import(releasedTopic("1.1.0", "workqueue").href);
  const trial = smallJobs(50_000);
  const [now, before] = await measure([[open, trial], [() => new old.JobQueue(), trial]]);
  printRow(
    "a job with no steps",
    `${(now! / before!).toFixed(2)} of 1.1.0's time`,
    "1.05",
    now! <= 1.05 * before!,
  );
}

async function report(name: string, newBackend: NewBackend): Promise<void> {
  const open = (): JobQueue => new ours.JobQueue({ backend: newBackend() });
  const on = (...trials: Trial[]): Promise<number[]> => measure(trials.map((each) => [open, each]));
  printHeader(`workflows on ${name}`);
  if (name === "memory") await comparePlainJobs(open);
  const [jobs, few, many] = await on(smallJobs(1000), manySteps(100), manySteps(1000));
  const found = `${many!.toFixed(0)} µs, ${(many! / jobs!).toFixed(2)} of a small job`;
  printRow("a step", found, "1", many! <= jobs!);
  printGrowth("1,000 steps", few!, many!);
  const [some, all, resumed] = await on(manyChildren(1000), manyChildren(10_000), resuming);
  printGrowth("10,000 children", some!, all!);
  printRow(
    "from the last child to its parent",
    `${resumed!.toFixed(1)} ms`,
    "250 ms",
    resumed! <= 250,
  );
}

for await (const [name, newBackend] of jobBackends(positionals)) await report(name, newBackend);
