// Faults that a job queue meets on Redis and PostgreSQL alike.

import assert from "node:assert/strict";
import { steps } from "../../workqueue/steps.ts";
import { createQueue, onBothServers } from "../jobs/bullmq.ts";
import { counts, DAYS_30, echo, gate, resultOf, until } from "../jobs/harness.ts";
import { startScript } from "../support/child.ts";
import { startRelay } from "../support/tcp.ts";

const onBoth = onBothServers();

async function relayTo(url) {
  const { port } = new URL(url);
  const relay = await startRelay(() => Number(port));
  return { ...relay, url: url.replace(`:${port}`, `:${relay.port}`) };
}

/** Runs `body` in another process, with a `queue` and `putClockBack()`. */
function startProgram(options, body) {
  return startScript(
    `import process from "node:process";
    import { bullmqBackend } from "@/workqueue/bullmq.ts";
    import { JobQueue } from "@/workqueue/job_queue.ts";
    import { steps } from "@/workqueue/steps.ts";
    const backend = bullmqBackend(${JSON.stringify({ timeout: 60_000, ...options })});
    const queue = new JobQueue({ backend });
    const { now } = Date;
    const putClockBack = () => Date.now = () => now() - 3_600_000;
    ${body}`,
    { timeout: 300_000 },
  );
}

const answered = (call) => until(() => call().then(() => true, () => false));

onBoth("reconnects after its connections have gone silent", async (options) => {
  using relay = await relayTo(options.url);
  await using queue = createQueue({ ...options, url: relay.url, timeout: 1000 });
  await answered(() => Promise.all([1, 2, 3].map(() => queue.counts())));
  relay.forget();
  await assert.rejects(queue.counts(), { name: "TimeoutError" });
  await answered(() => queue.add("echo", null, { id: "after" }));
  await using patient = createQueue(options);
  assert.deepEqual(await patient.counts(), counts({ waiting: 1 }));
});

onBoth("has a worker go on after its connections have gone silent", async (options) => {
  using relay = await relayTo(options.url);
  await using producer = createQueue(options);
  const job = await producer.add("hold");
  await using worker = createQueue({ ...options, url: relay.url, timeout: 1000 });
  const { handler, started, release } = gate();
  const hold = (payload, context) => steps(context).run("held", () => handler(payload, context));
  await answered(() => worker.work({ echo, hold }));
  await started;
  relay.forget();
  release("stored late");
  assert.equal(await job.result(), "stored late");
  relay.forget();
  assert.equal(await resultOf(producer, "echo", "next"), "next");
});

onBoth("goes on with a schedule and a rate limit after the clock is put back", async (options) => {
  await using program = startProgram(
    options,
    `let ticks = 0;
    await queue.schedule("often", { every: 200 }, "tick");
    await queue.work({
      tick() {
        if (++ticks === 2) putClockBack();
        console.log("tick", ticks);
      },
    }, { rateLimit: { count: 1, interval: 100 } });`,
  );
  await program.printed(/tick 6/);
});

onBoth("goes on with a schedule if the clock was put back while no worker ran", async (options) => {
  await using program = startProgram(
    options,
    `await queue.schedule("often", { every: 200 }, "tick", "payload", { priority: 7 });
    putClockBack();
    await queue.work({
      async tick(payload, { id }) {
        console.log(payload, (await queue.inspect(id)).priority, (await queue.schedules())[0].every);
      },
    });`,
  );
  await program.printed(/(payload 7 200\n){2}/);
});

onBoth("finishes a cancellation whose process was killed halfway", async (options) => {
  await using queue = createQueue({ ...options, stallTimeout: 1000 });
  const family = (name, delay) => async (_, context) =>
    (await steps(context).children("only", [{ name, id: name, delay }]))[0].reason.name;
  await queue.work({ top: family("middle", 0), middle: family("bottom", DAYS_30) });
  const top = await queue.add("top");
  await until(async () => (await queue.counts()).delayed === 3);
  // The first thing after the mark is to read the job's children.
  await using program = startProgram(
    { ...options, stallTimeout: 1000 },
    `const { loadBullmq } = await import("@/workqueue/_bullmq/packages.ts");
    const { PostgresQueueBackend, RedisQueueBackend } = await loadBullmq();
    for (const { prototype } of [PostgresQueueBackend, RedisQueueBackend]) {
      prototype.getDependencies = () => process.kill(process.pid, "SIGKILL");
    }
    await (await queue.get("middle")).cancel();`,
  );
  const { status, stderr } = await program.done;
  assert.deepEqual({ status, stderr }, { status: null, stderr: "" });
  assert.equal(await top.result(), "AbortError");
  assert.deepEqual(await queue.counts(), counts({ done: 1, cancelled: 2 }));
});
