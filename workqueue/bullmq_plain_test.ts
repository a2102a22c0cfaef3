// Plain BullMQ on the same queue, as a dashboard or another service uses it.

import assert from "node:assert/strict";
import { createQueue, onBothServers, plainQueue } from "../tests/jobs/bullmq.ts";
import { counts, DAYS_30, echo, fail, reaches, resultOf, until } from "../tests/jobs/harness.ts";
import { steps } from "./steps.ts";

const onBoth = onBothServers();

function beside(title, run) {
  onBoth(title, async (options) => {
    const reported = [];
    await using queue = createQueue({ ...options, onError: (error) => reported.push(error) });
    // On PostgreSQL, this creates the tables.
    await queue.counts();
    await using plain = plainQueue(options);
    await run(queue, plain, reported);
  });
}

const idsOf = (jobs) => jobs.map(({ id }) => id);

beside(
  "keeps a job cancelled through retryJobs() and removeOrphanedJobs()",
  async (queue, plain) => {
    const ran = [];
    const job = await queue.add("note", "cancelled");
    await job.cancel();
    await plain.removeOrphanedJobs();
    await plain.retryJobs();
    const other = await queue.add("note", "other");
    const check = async (others) => {
      const { state, attempt } = await job.status();
      assert.deepEqual([state, attempt], ["cancelled", 0]);
      assert.deepEqual(await queue.counts(), counts({ cancelled: 1, ...others }));
      assert.deepEqual(idsOf(await queue.list({ state: "cancelled" })), [job.id]);
    };
    await check({ waiting: 1 });
    assert.deepEqual(idsOf(await queue.search({ state: "waiting" })), [other.id]);

    await queue.work({ note: (label) => ran.push(label) });
    for (let round = 0; round < 2; round++) {
      await other.result();
      await until(async () => await plain.getFailedCount() === 1);
      await plain.removeOrphanedJobs();
      await check({ done: 1 });
      await plain.retryJobs();
    }
    await assert.rejects(job.result(), { name: "AbortError" });
    assert.deepEqual(ran, ["other"]);
  },
);

beside("counts truly after BullMQ has removed some cancelled jobs", async (queue, plain) => {
  const jobs = await queue.addMany(Array.from({ length: 1200 }, () => ({ name: "echo" })));
  await Promise.all(jobs.map((job) => job.cancel()));
  const removeLatest = async () => {
    const latest = await queue.list({ state: "cancelled", limit: 100 });
    assert.equal(latest.length, 100);
    await Promise.all(latest.map(({ id }) => plain.remove(id)));
  };
  await removeLatest();
  await removeLatest();
  assert.deepEqual(await queue.counts(), counts({ cancelled: 1000 }));
  assert.equal((await queue.list({ state: "cancelled", limit: Infinity })).length, 1000);
});

beside("counts a failure as such, though a cancelled job had its id", async (queue, plain) => {
  await (await queue.add("fail", null, { id: "a" })).cancel();
  await plain.remove("id-a");
  await queue.work({ fail });
  await queue.add("fail", null, { id: "a" });
  await until(async () => await plain.getFailedCount() === 1);
  assert.deepEqual(await queue.counts(), counts({ failed: 1 }));
});

beside("counts, lists and cancels a parent that BullMQ made", async (queue, plain) => {
  const [id, childId] = [crypto.randomUUID(), crypto.randomUUID()];
  await plain.add("echo", { v: 1 }, { jobId: id });
  const parent = { id, queue: plain.qualifiedName };
  await plain.add("echo", { v: 1 }, { jobId: childId, parent, delay: DAYS_30 });
  // A queue can fetch a job as a worker does, if it knows how long to lock it.
  plain.opts.lockDuration = 60_000;
  await plain.getBackend().moveToActive("token");
  assert.equal(await plain.getBackend().moveToWaitingChildren(id, "token"), true);

  const job = await queue.get(id);
  assert.equal((await job.status()).state, "delayed");
  assert.deepEqual(await queue.counts(), counts({ delayed: 2 }));
  assert.deepEqual(idsOf(await queue.list({ state: "delayed" })), [childId, id]);
  assert.equal(await queue.runNow(id), false);
  assert.equal(await job.cancel(), true);
  assert.deepEqual(await queue.counts(), counts({ cancelled: 2 }));
});

beside("finishes a job that leaves a child unfinished", async (queue, plain) => {
  const childId = crypto.randomUUID();
  await queue.work({
    async parent(_, { id }) {
      const parent = { id, queue: plain.qualifiedName };
      await plain.add("echo", { v: 1 }, { jobId: childId, parent, delay: DAYS_30 });
      return "finished";
    },
  });
  assert.equal(await resultOf(queue, "parent"), "finished");
  await reaches(await queue.get(childId), "delayed");
});

beside("takes no line that another program logged for a step", async (queue, plain) => {
  await queue.work({
    async nap(_, context) {
      const value = await steps(context).run("first", () => 1);
      await steps(context).sleep("long", DAYS_30);
      return value;
    },
  });
  const job = await queue.add("nap");
  await reaches(job, "delayed");
  const { logs } = await plain.getJobLogs(job.id);
  assert.match(logs[0], /^step {"v":1,"type":"run","name":"first"/);
  await plain.addJobLog(job.id, '{"v":1,"type":"run","name":"foreign","at":0}');
  assert.deepEqual((await queue.inspect(job.id)).steps.map(({ name }) => name), ["first", "long"]);
});

beside("goes on when one schedule cannot tell its next tick", async (queue, plain, reported) => {
  // A time zone that this machine does not know, as a machine with newer data could store it.
  const repeat = { pattern: "* * * * *", tz: "Nowhere/Land" };
  const options = { repeat, jobId: "repeat:key-bad:1000", repeatJobKey: "key-bad" };
  await plain.getBackend()
    .addJobScheduler("key-bad", 1000, '{"v":1}', {}, { name: "echo", ...repeat }, options);
  let ticks = 0;
  await queue.work({ echo, tick: () => void ticks++ });
  await queue.schedule("good", { every: 10 }, "tick");
  await until(() => reported.length > 0 && ticks >= 3);
  assert.match(reported[0].message, /Nowhere\/Land/);
  assert.equal(await resultOf(queue, "echo", 1), 1);
  assert.deepEqual((await queue.schedules()).map(({ key }) => key).sort(), ["bad", "good"]);
});

beside("gives a parent the end of its last child as its runAt", async (queue) => {
  const child = { name: "echo", id: "child", delay: DAYS_30 };
  await queue.work({ parent: (_, context) => steps(context).children("one", [child]) });
  const job = await queue.add("parent");
  await reaches(job, "delayed");
  await queue.pause();
  await (await queue.get("child")).cancel();
  const { state, runAt } = await queue.inspect(job.id);
  assert.deepEqual([state, runAt], ["waiting", (await queue.inspect("child")).finishedAt]);
});

beside("pages through more jobs than one script reads", async (queue) => {
  const jobs = await queue.addMany(Array.from({ length: 2300 }, (_, n) => ({
    name: n % 100 ? "common" : "rare",
    payload: n,
  })));
  const find = async (query) =>
    (await queue.search({ state: "waiting", ...query })).map(({ payload }) => payload);
  assert.deepEqual(await find({ name: "rare", offset: 19, limit: 3 }), [1900, 2000, 2100]);
  assert.deepEqual(await find({ name: "common", offset: 2276 }), [2299]);
  assert.deepEqual(await find({ offset: 1999, limit: 2 }), [1999, 2000]);
  assert.deepEqual(idsOf(await queue.list({ limit: Infinity })), idsOf(jobs));
});
