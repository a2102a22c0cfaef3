import assert from "node:assert/strict";
import process from "node:process";
import type { Child } from "../support/child.ts";
import { fc } from "../support/property.ts";
import { type BackendDescription, contractOf, until } from "./harness.ts";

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
 * Registers a test that kills workers and producers in the middle of their work. `PROPERTY_SEED`
 * chooses whom and when, and `JOB_KILLS` how often.
 */
export function testKills(backend: BackendDescription): void {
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
