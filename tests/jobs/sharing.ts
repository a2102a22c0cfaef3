import assert from "node:assert/strict";
import { sleep } from "../../async/sleep.ts";
import { aborted, type Contract, counts, DAYS_30, echo, gate, reaches, until } from "./harness.ts";

/** What holds between the queues and processes that share a backend. */
export function testSharing(contract: Contract): void {
  contract("keeps jobs and schedules after their process has ended", async (queue, site) => {
    const { status, stderr } = await site.run(`
      const queue = createQueue();
      await queue.add("echo", "kept", { id: "left" });
      await queue.schedule("nightly", { cron: "0 3 * * *" }, "echo");
      await queue.close();`);
    assert.equal(status, 0, stderr);
    await queue.work({ echo });
    assert.equal(await (await queue.get("left"))!.result(), "kept");
    assert.deepEqual((await queue.schedules()).map(({ key }) => key), ["nightly"]);
  });

  contract("gives each job to one of several workers", async (queue, site) => {
    const ran: number[] = [];
    const note = (n: unknown) => sleep(0).then(() => void ran.push(n as number));
    for (let n = 0; n < 3; n++) await site.create().work({ note }, { concurrency: 3 });
    const numbers = Array.from({ length: 200 }, (_, n) => n);
    const jobs = await queue.addMany(numbers.map((payload) => ({ name: "note", payload })));
    await Promise.all(jobs.map((job) => job.result()));
    assert.deepEqual(ran.sort((a, b) => a - b), numbers);
  });

  contract(
    "shows the progress of a job in another process, and cancels it",
    async (queue, site) => {
      const worker = site.start(`
      await createQueue().work({
        async slow(_, { signal, progress }) {
          signal.addEventListener("abort", () => console.log(signal.reason.name));
          await progress({ done: 1 });
          await new Promise(() => console.log("started"));
        },
      });`);
      const job = await queue.add("slow");
      await worker.printed(/started/);
      assert.deepEqual(await job.status(), { state: "running", attempt: 1, progress: { done: 1 } });
      assert.equal(await job.cancel(), true);
      await worker.printed(/AbortError/);
      await assert.rejects(job.result(), { name: "AbortError" });
    },
  );

  for (const [concurrency, when] of [[1, "waits"], [2, "runs beside it"]] as const) {
    contract(
      `aborts a cancelled run, though a new job with its id ${when}`,
      async (queue, site) => {
        const producer = site.create({ keep: { count: 0 } });
        const [first, second] = [gate(), gate()];
        await queue.work({ first: first.handler, second: second.handler }, { concurrency });
        const job = await producer.add("first", null, { id: "same" });
        const { signal } = await first.started;
        await job.cancel();
        const heir = await queue.add("second", null, { id: "same" });
        assert.equal((await aborted(signal) as Error).name, "AbortError");
        first.release("stale");
        const context = await second.started;
        second.release("fresh");
        assert.deepEqual([await heir.result(), context.signal.aborted], ["fresh", false]);
      },
    );
  }

  contract("holds one rate limit for all workers, until it is lifted", async (queue, site) => {
    const rateLimit = { count: 3, interval: DAYS_30 };
    await site.create().work({ echo }, { rateLimit });
    await site.create().work({ echo }, { rateLimit });
    await site.create().work({ echo });
    const jobs = await queue.addMany(Array.from({ length: 8 }, () => ({ name: "echo" })));
    await Promise.all(jobs.slice(0, 3).map((job) => job.result()));
    await sleep(100);
    assert.deepEqual(await queue.counts(), counts({ done: 3, waiting: 5 }));
    await queue.work({ echo }, { rateLimit: { ...rateLimit, count: Infinity } });
    await Promise.all(jobs.map((job) => job.result()));
  });

  contract("makes one job for each tick, with several workers", async (queue, site) => {
    const every = 50;
    const before = Date.now();
    let runs = 0;
    for (let n = 0; n < 3; n++) {
      const worker = site.create();
      await worker.schedule("often", { every }, "tick");
      await worker.work({ tick: () => void runs++ });
    }
    await until(() => runs >= 6);
    assert.ok(runs <= (Date.now() - before) / every + 1, `${runs} runs`);
    assert.equal((await queue.schedules()).length, 1);
  });

  contract("runs a killed worker's job again, unless it was cancelled", async (queue, site) => {
    const options = { stallTimeout: 1000 };
    const [kept, cancelled] = await queue.addMany([{ name: "slow" }, { name: "slow" }]);
    const victim = site.start(
      `await createQueue().work({ slow: () => new Promise(() => console.log("started")) }, {
        concurrency: 2,
      });`,
      options,
    );
    await victim.printed(/started\nstarted/);
    victim.process.kill("SIGKILL");
    await victim.done;
    assert.equal(await cancelled.cancel(), true);
    const heir = site.start(
      `await createQueue().work({ slow: (_, { id, attempt }) => (console.log(id), attempt) });`,
      options,
    );
    assert.equal(await kept.result(), 1);
    await reaches(cancelled, "cancelled");
    await (await queue.add("slow", null, { priority: 0 })).result();
    heir.process.kill("SIGKILL");
    assert.ok(!(await heir.done).stdout.includes(cancelled.id));
  });
}
