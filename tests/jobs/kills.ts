import assert from "node:assert/strict";
import process from "node:process";
import type { Child } from "../support/child.ts";
import { fc } from "../support/property.ts";
import { type BackendDescription, type Contract, contractOf, counts, until } from "./harness.ts";

const KILLS = Number(process.env.JOB_KILLS ?? 4);

const WORKER = `
  import { writeSync } from "node:fs";
  await createQueue().work({
    async double(n, { attempt, progress }) {
      writeSync(1, "started\\n");
      progress(attempt);
      await new Promise((resolve) => setTimeout(resolve, n % 7));
      if (n % 5 === 0 && attempt === 1) throw new Error("again");
      return n * 2;
    },
  }, { concurrency: 4 });`;

/** Prints each job once the backend has acknowledged it. */
const PRODUCER = `
  import { writeSync } from "node:fs";
  const queue = createQueue();
  for (let n = 0;; n += 3) {
    const jobs = [
      await queue.add("double", n, { attempts: 2 }),
      ...await queue.addMany([
        { name: "double", payload: n + 1, attempts: 2, id: crypto.randomUUID() + ":own" },
        { name: "double", payload: n + 2, attempts: 2, delay: 5 },
      ]),
    ];
    writeSync(1, jobs.map((job, index) => JSON.stringify([job.id, n + index]) + "\\n").join(""));
    await new Promise((resolve) => setTimeout(resolve, 40));
  }`;

/** Resolves on the last of so many further lines, when the child is busy, or if it ends. */
function printsMore({ process: { stdout }, done }: Child, lines: number): Promise<unknown> {
  return new Promise((resolve, reject) => {
    stdout.on("data", (text: string) => {
      if ((lines -= text.split("\n").length - 1) <= 0) resolve(undefined);
    });
    done.then(resolve, reject);
  });
}

/**
 * Registers the tests that kill workers and producers in the middle of their work. `PROPERTY_SEED`
 * chooses whom and when, and `JOB_KILLS` how often.
 */
export function testKills(backend: BackendDescription): void {
  testWorkflowKills(contractOf(backend));
  contractOf(backend)(
    "does every acknowledged job, while processes are killed",
    async (queue, site) => {
      const start = (source: string): Child => site.start(source, { stallTimeout: 1000 });
      const sources = [WORKER, WORKER, PRODUCER, PRODUCER];
      const children = sources.map(start);
      const acknowledged: [id: string, n: number][] = [];

      const kill = async (index: number): Promise<void> => {
        children[index]!.process.kill("SIGKILL");
        const { signal, stdout, stderr } = await children[index]!.done;
        assert.equal(signal, "SIGKILL", stderr);
        if (sources[index] === WORKER) return;
        for (const line of stdout.split("\n").slice(0, -1)) acknowledged.push(JSON.parse(line));
      };

      const plan = fc.sample(
        fc.noBias(fc.tuple(fc.nat(1), fc.integer({ min: 1, max: 15 }))),
        KILLS,
      );
      for (const [turn, [which, lines]] of plan.entries()) {
        const index = (turn % 2 ? 0 : 2) + which;
        await printsMore(children[index]!, lines);
        await kill(index);
        // After the last kill, the other worker is left to clear up.
        if (turn < KILLS - 1 || index >= 2) children[index] = start(sources[index]!);
      }
      await Promise.all([kill(2), kill(3)]);

      await until(async () => {
        const { delayed, waiting, running } = await queue.counts();
        return delayed + waiting + running === 0;
      });
      assert.ok(acknowledged.length > 0);
      assert.equal(new Set(acknowledged.map(([id]) => id)).size, acknowledged.length);
      await Promise.all(acknowledged.map(async ([id, n]) => {
        assert.equal(await (await queue.get(id))?.result(), n * 2, `job ${id}`);
      }));
      assert.equal((await queue.counts()).failed, 0);
    },
  );
}

/** Prints each call of a step's function, and each step that it knows to be stored. */
const WORKFLOW_WORKER = `
  import { writeSync } from "node:fs";
  import { steps } from "@/workqueue/steps.ts";
  const print = (...words) => writeSync(1, [Date.now(), ...words].join(" ") + "\\n");
  await createQueue().work({
    async order(n, context) {
      const flow = steps(context);
      const step = (name) =>
        flow.run(name, async ({ key }) => {
          const call = crypto.randomUUID();
          print("called", n + name, call, key);
          await new Promise((resolve) => setTimeout(resolve, n % 3));
          return call;
        }).then((call) => (print("stored", n + name, call), call));
      const first = await step("a");
      await flow.sleep("nap", n % 50);
      const parts = await flow.children("parts", [1, 2].map((k) => ({ name: "part", payload: n * k })));
      return [first, await step("b"), parts[0].value + parts[1].value];
    },
    part: (n, { id }) => (print("child", id), n),
  }, { concurrency: 4 });`;

function testWorkflowKills(contract: Contract): void {
  contract("repeats no stored step and no child, while workers are killed", async (queue, site) => {
    const numbers = Array.from({ length: 200 }, (_, n) => n);
    const jobs = await queue.addMany(numbers.map((payload) => ({ name: "order", payload })));
    const start = (): Child => site.start(WORKFLOW_WORKER, { stallTimeout: 1000 });
    const workers = [start(), start()];
    const ended = Promise.all(jobs.map((job) => job.result() as Promise<[string, string, number]>));
    // The jobs print about 1,600 lines, over which the kills are spread.
    const most = Math.ceil(800 / (2 * KILLS));
    const plan = fc.sample(fc.noBias(fc.integer({ min: most >> 1, max: most })), 2 * KILLS);
    for (const [turn, lines] of plan.entries()) {
      await Promise.race([printsMore(workers[turn]!, lines), ended]);
      workers[turn]!.process.kill("SIGKILL");
      workers.push(start());
    }
    const results = await ended;
    for (const worker of workers) worker.process.kill("SIGKILL");
    const lines = (await Promise.all(workers.map((worker) => worker.done)))
      .flatMap(({ stdout }) => stdout.split("\n").slice(0, -1).map((line) => line.split(" ")));

    for (const [n, [a, b, sum]] of results.entries()) {
      assert.equal(sum, 3 * n);
      for (const [step, result] of [[`${n}a`, a], [`${n}b`, b]]) {
        const of = (kind: string): string[][] =>
          lines.filter((w) => w[1] === kind && w[2] === step);
        const storedAt = Math.min(...of("stored").map(([time]) => Number(time)));
        assert.deepEqual(new Set(of("stored").map((words) => words[3])), new Set([result]), step);
        assert.ok(of("called").every(([time]) => Number(time) <= storedAt), `${step} ran again`);
        assert.equal(
          new Set(of("called").map((words) => words[4])).size,
          1,
          `${step} has two keys`,
        );
      }
    }
    assert.equal(new Set(lines.filter((w) => w[1] === "child").map((w) => w[2])).size, 400);
    assert.deepEqual(await queue.counts(), counts({ done: 600 }));
  });
}
