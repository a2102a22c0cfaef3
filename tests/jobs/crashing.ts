import assert from "node:assert/strict";
import { steps } from "../../workqueue/steps.ts";
import { tempDir } from "../support/temp_dir.ts";
import { type Contract, DAYS_30, echo, gate } from "./harness.ts";

/** What happens to the jobs of a worker that stops, freezes or dies. */
export function testCrashing(contract: Contract): void {
  contract("hands running jobs back when close is aborted", async (queue, site) => {
    const { handler, started } = gate();
    const job = await queue.add("hold", null, { attempts: 1 });
    const leaving = site.create();
    await leaving.work({ hold: handler });
    const { signal } = await started;
    assert.equal(await leaving.close({ signal: AbortSignal.abort("now") }).catch(echo), "now");
    assert.equal(signal.reason, "now");
    assert.deepEqual(await job.status(), { state: "waiting", attempt: 1 });
    await queue.work({ hold: (_, { attempt }) => attempt });
    assert.equal(await job.result(), 1);
  });

  contract(
    "keeps a pause, a sleep and steps after their process has ended",
    async (queue, site) => {
      const { status, stderr } = await site.run(`
      import { steps } from "@/workqueue/steps.ts";
      const queue = createQueue();
      await queue.work({
        async nap(_, context) {
          await steps(context).run("first", () => "before");
          await steps(context).sleep("long", ${DAYS_30});
        },
      });
      const job = await queue.add("nap", null, { id: "nap" });
      while ((await job.status()).state !== "delayed") await new Promise((r) => setTimeout(r, 5));
      await queue.pause();
      await queue.close();`);
      assert.equal(status, 0, stderr);
      assert.equal((await queue.stats()).paused, true);
      await queue.work({
        async nap(_, context) {
          await steps(context).sleep("long", DAYS_30);
          return await steps(context).run("first", () => "after");
        },
      });
      await Promise.all([queue.resume(), queue.runNow("nap")]);
      assert.equal(await (await queue.get("nap"))!.result(), "before");
    },
  );

  contract("drops all that a worker writes once it was taken for dead", async (queue, site) => {
    using dir = tempDir();
    const options = { stallTimeout: 500 };
    const frozen = site.start(
      `import { existsSync } from "node:fs";
      import { steps } from "@/workqueue/steps.ts";
      await createQueue().work({
        async slow(thaw, context) {
          const flow = steps(context);
          const step = flow.run("step", () => {
            console.log("started");
            const cell = new Int32Array(new SharedArrayBuffer(4));
            while (!existsSync(thaw)) Atomics.wait(cell, 0, 0, 5);
            context.progress("stale");
            return "stale";
          });
          const refused = await step.then(() => false, () => true);
          await context.progress("stale");
          console.log("refused:", refused);
        },
      });`,
      options,
    );
    const job = await queue.add("slow", dir.at("thaw"));
    await frozen.printed(/started/);
    site.start(
      `await createQueue().work({ slow: (_, { progress }) => progress("fresh").then(() => 1) });`,
      options,
    );
    assert.equal(await job.result(), 1);
    dir.write("thaw", "");
    assert.equal((await frozen.printed(/refused: (\w+)/))[1], "true");
    const { state, progress, result, steps } = (await queue.inspect(job.id))!;
    assert.deepEqual([state, progress, result, steps], ["done", "fresh", 1, undefined]);
  });

  contract("runs a job alone once it keeps killing its worker", async (queue, site) => {
    const [poison, ...others] = await queue.addMany(
      Array.from({ length: 10 }, (_, n) => ({ name: n ? "work" : "poison", payload: n })),
    );
    // No job that runs beside the poison ends. To save restarts, it is harmless once they are done.
    const worker = `
      import process from "node:process";
      const queue = createQueue();
      const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
      let isDoomed = false;
      await queue.work({
        async poison() {
          if ((await queue.counts()).done === 9) return;
          isDoomed = true;
          await pause(100);
          process.kill(process.pid, "SIGKILL");
        },
        async work(n) {
          do await pause(50); while (isDoomed);
          return n;
        },
      }, { concurrency: 10 });`;
    let isOver = false;
    const restarts = (async () => {
      while (!isOver) await site.start(worker, { stallTimeout: 400 }).done;
    })();
    try {
      const results = await Promise.all(others.map((job) => job.result()));
      assert.deepEqual(results, [1, 2, 3, 4, 5, 6, 7, 8, 9]);
      await poison!.result().catch((error) => assert.match(error.message, /stalled/));
    } finally {
      isOver = true;
      restarts.catch(() => {});
    }
  });
}
