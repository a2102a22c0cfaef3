import { Queue, Worker } from "bullmq";
import { Redis } from "ioredis";
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { test } from "node:test";
import { defer } from "../async/defer.ts";
import { waitUntil } from "../async/wait_until.ts";
import { runCommand } from "../tests/support/child.ts";
import { skip, startRedis } from "../tests/support/redis.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { commandFor, ROOT } from "../tools/runtime.ts";
import { bullmqBackend } from "./bullmq.ts";
import { JobQueue } from "./job_queue.ts";

const echo = (payload) => payload;

/** A server, a `JobQueue` on it, and the same queue as plain BullMQ and Redis see it. */
async function setUp(options = {}) {
  const redis = await startRedis();
  const backend = bullmqBackend({ name: "test", url: redis.url, ...options });
  const queue = new JobQueue({ backend });
  const client = new Redis(redis.url, { maxRetriesPerRequest: null });
  const plain = new Queue("test", { connection: client, prefix: options.prefix });
  await plain.waitUntilReady();
  return {
    redis,
    backend,
    queue,
    client,
    plain,
    async [Symbol.asyncDispose]() {
      await queue.close();
      await plain.close();
      await client.quit();
      await redis[Symbol.asyncDispose]();
    },
  };
}

function finished(plain, id) {
  return waitUntil(async () => (await plain.getJob(id)).finishedOn, { interval: 5 });
}

test("bullmqBackend() refuses bad options", () => {
  const good = { name: "test", url: "redis://127.0.0.1:1" };
  const cases = [
    [{ name: undefined }, TypeError],
    [{ name: "" }, RangeError],
    [{ name: "a:b" }, RangeError],
    [{ url: undefined }, TypeError],
    [{ prefix: "" }, RangeError],
    [{ timeout: 0 }, RangeError],
    [{ stallTimeout: "1" }, TypeError],
    [{ keepFinishedFor: -1 }, RangeError],
    [{ maxFinished: 0 }, RangeError],
    [{ onError: true }, TypeError],
  ];
  for (const [bad, { name }] of cases) {
    const message = new RegExp(`^Cannot create a BullMQ backend: "${Object.keys(bad)}" must be`);
    assert.throws(() => bullmqBackend({ ...good, ...bad }), { name, message });
  }
  assert.throws(() => bullmqBackend(), TypeError);
});

test("bullmqBackend() refuses a bad URL without showing it", () => {
  const urls = [
    "",
    "redis://",
    "me:hunter2@127.0.0.1",
    "http://:hunter2@127.0.0.1",
    "redis://:hunter2/@127.0.0.1",
    "redis://:hunter2%@127.0.0.1",
    "redis://:hunter2@127.0.0.1/zero",
  ];
  for (const url of urls) {
    assert.throws(() => bullmqBackend({ name: "test", url }), (error) => {
      assert.match(String(error), /^RangeError: .*"url" must be like redis:/);
      return !error.stack.includes("hunter2") && error.cause === undefined;
    });
  }
});

test("bullmqBackend() says what to install where BullMQ is missing", { skip }, async () => {
  await using redis = await startRedis();
  using dir = tempDir({
    "package.json": '{"type": "module"}',
    // Without this folder, Bun would install the packages by itself.
    "node_modules/.keep": "",
    "main.ts": `
      import { bullmqBackend } from "./workqueue/bullmq.ts";
      import { JobQueue } from "./workqueue/mod.ts";
      const backend = bullmqBackend({ name: "a", url: "${redis.url}" });
      const queue = new JobQueue({ backend });
      console.log(await queue.add("a", 1).catch(String));
      await queue.close();`,
  });
  for (const folder of ["async", "errors", "internal", "workqueue"]) {
    cpSync(`${ROOT}${folder}`, dir.at(folder), { recursive: true });
  }
  // The checkout's own configuration would lead Deno to the checkout's packages.
  const command = commandFor(dir.at("main.ts")).map((word) =>
    word.endsWith("deno.json") ? dir.write("deno.json", '{"nodeModulesDir": "manual"}') : word
  );
  const { status, stdout, stderr } = await runCommand(command, { cwd: dir.path });
  assert.equal(status, 0, stderr);
  assert.match(stdout, /Cannot load the BullMQ backend, which needs "npm install bullmq ioredis"/);
});

test("bullmqBackend() stores jobs, results and errors in version 1", { skip }, async () => {
  await using setup = await setUp({ prefix: "app" });
  const { queue, client } = setup;
  const stored = (job, ...fields) => client.hmget(`app:test:${job.id}`, ...fields);
  const sum = await queue.add("sum", { terms: [1, 2] });
  const ping = await queue.add("ping", undefined, { priority: 1_000_000 });
  const fail = await queue.add("fail", null, { priority: -1_000_000 });
  const error = Object.assign(new TypeError("no"), { code: "E_NO", stack: "at here" });
  await queue.work({ sum: () => 3, ping() {}, fail: () => Promise.reject(error) });
  await assert.rejects(fail.result());

  assert.deepEqual(await stored(sum, "name", "data", "priority", "returnvalue"), [
    "sum",
    '{"v":1,"payload":{"terms":[1,2]}}',
    "999996",
    '{"v":1,"result":3}',
  ]);
  assert.deepEqual(await stored(ping, "data", "priority", "returnvalue"), [
    '{"v":1}',
    "1",
    '{"v":1}',
  ]);
  assert.deepEqual(await stored(fail, "data", "priority", "failedReason"), [
    '{"v":1,"payload":null}',
    "2000001",
    '{"v":1,"error":{"name":"TypeError","message":"no","code":"E_NO","stack":"at here"}}',
  ]);
});

test("bullmqBackend() runs version 1 jobs that plain BullMQ added", { skip }, async () => {
  await using setup = await setUp();
  const { queue, plain } = setup;
  const low = await plain.add("note", { v: 1, payload: { n: 4 } }, { priority: 999_997 });
  await queue.add("note", { n: 5 });
  await plain.add("note", { v: 1, payload: { n: 6 }, unknown: 0 }, { priority: 999_995 });
  const order = [];
  await queue.work({ note: ({ n }) => order.push(n) });
  await finished(plain, low.id);
  assert.deepEqual(order, [6, 5, 4]);
  assert.deepEqual((await plain.getJob(low.id)).returnvalue, { v: 1, result: 3 });
});

test("bullmqBackend() fails jobs of another format, and keeps their data", { skip }, async () => {
  const reported = [];
  await using setup = await setUp({ onError: (error) => reported.push(error.message) });
  const { queue, plain } = setup;
  await queue.work({ echo });
  const foreign = "its data is damaged, or was not written by a JobQueue";
  const cases = [
    [{ v: 2, payload: 1 }, "it is stored in format 2, which needs a later release"],
    [{ to: "ada" }, foreign],
    [null, foreign],
  ];
  for (const [data, reason] of cases) {
    const { id } = await plain.add("echo", data);
    await finished(plain, id);
    const job = await plain.getJob(id);
    const message = `Cannot run job ${id}: ${reason}`;
    assert.equal(JSON.parse(job.failedReason).error.message, message);
    assert.deepEqual(reported.splice(0), [message]);
    assert.deepEqual(job.data, data);
  }
});

test("bullmqBackend() reads what a plain BullMQ worker stored", { skip }, async () => {
  await using setup = await setUp();
  const { queue, client } = setup;
  const replies = {
    good: () => ({ v: 1, result: [7] }),
    bad: () => Promise.reject(new Error('{"v":1,"error":{"name":"Oops","message":"m","code":4}}')),
    text: () => Promise.reject(new Error("in plain words")),
    later: () => ({ v: 2, result: 7 }),
    bare: () => 7,
    none: () => {},
  };
  const worker = new Worker("test", async (job) => await replies[job.name](), {
    connection: client,
  });
  try {
    const resultOf = async (name) => await (await queue.add(name)).result();
    assert.deepEqual(await resultOf("good"), [7]);
    await assert.rejects(resultOf("bad"), { name: "Oops", message: "m", code: 4 });
    await assert.rejects(resultOf("text"), { name: "Error", message: "in plain words" });
    await assert.rejects(resultOf("later"), /format 2, which needs a later release/);
    await assert.rejects(resultOf("bare"), /was not written by a JobQueue/);
    await assert.rejects(resultOf("none"), /was not written by a JobQueue/);
    assert.deepEqual(await resultOf("good"), [7]);
  } finally {
    await worker.close();
  }
});

test("bullmqBackend() stores attempts and delays as BullMQ's own options", { skip }, async () => {
  await using setup = await setUp();
  const options = { delay: 2_592_000_000, attempts: 3, retryDelay: 250 };
  const job = await setup.plain.getJob((await setup.queue.add("later", null, options)).id);
  assert.deepEqual(
    [await job.getState(), job.delay, job.opts.attempts, job.opts.backoff],
    ["delayed", 2_592_000_000, 3, { type: "fixed", delay: 250 }],
  );
});

test("bullmqBackend() keeps the jobs of a closed queue for another", { skip }, async () => {
  await using setup = await setUp();
  await setup.queue.add("note", "kept");
  await setup.queue.close();
  await using next = new JobQueue({ backend: setup.backend });
  const ran = defer();
  await next.work({ note: ran.resolve });
  assert.equal(await ran.promise, "kept");
});

test(
  "bullmqBackend() gives a result before and after its event, with no sweep",
  { skip },
  async () => {
    await using setup = await setUp();
    const { queue, plain } = setup;
    await queue.work({ echo });
    // The first sweep comes after five seconds.
    const signal = AbortSignal.timeout(4500);
    assert.equal(await (await queue.add("echo", "first")).result({ signal }), "first");
    const unasked = await queue.add("echo", "unasked");
    await finished(plain, unasked.id);
    assert.equal(await (await queue.add("echo", "later")).result({ signal }), "later");
    assert.equal(await unasked.result({ signal }), "unasked");
  },
);

test("bullmqBackend() keeps no more than maxFinished jobs", { skip }, async () => {
  await using setup = await setUp({ maxFinished: 3, keepFinishedFor: Infinity });
  const { queue, plain } = setup;
  const jobs = [];
  for (let index = 0; index < 20; index++) jobs.push(await queue.add(index % 2 ? "echo" : "fail"));
  await queue.work({ echo });
  await waitUntil(async () => await plain.count() + await plain.getActiveCount() === 0);
  assert.deepEqual([await plain.getCompletedCount(), await plain.getFailedCount()], [3, 3]);
  const outcomes = await Promise.allSettled(jobs.map((job) => job.result()));
  assert.equal(outcomes.filter(({ reason }) => /Redis no longer has job/.test(reason)).length, 14);
});

test("bullmqBackend() removes jobs after keepFinishedFor", { skip }, async () => {
  const unlimited = { maxFinished: Infinity, timeout: Infinity, stallTimeout: Infinity };
  await using setup = await setUp({ keepFinishedFor: 20, ...unlimited });
  const { queue, plain } = setup;
  await queue.work({ echo });
  const old = await queue.add("echo");
  await finished(plain, old.id);
  await (await queue.add("echo", null, { delay: 50 })).result();
  assert.equal(await plain.getJob(old.id), undefined);
});

test("bullmqBackend() signs in and selects the URL's database", { skip }, async () => {
  await using setup = await setUp();
  const { redis, client } = setup;
  await client.config("SET", "requirepass", "p@ss/word");
  const url = new URL(`redis://:p%40ss%2Fword@127.0.0.1:${redis.port}/3`);
  await using queue = new JobQueue({ backend: bullmqBackend({ name: "test", url }) });
  await queue.work({ echo });
  assert.equal(await (await queue.add("echo", 1)).result(), 1);
  assert.match(await client.info("keyspace"), /db3:/);
});

test("bullmqBackend() uses no other database where the URL's is refused", { skip }, async () => {
  await using setup = await setUp();
  const { redis, client } = setup;
  const refused = defer();
  const url = `${redis.url}/99`;
  const backend = bullmqBackend({ name: "astray", url, timeout: 300, onError: refused.resolve });
  await using queue = new JobQueue({ backend });
  await assert.rejects(queue.work({ echo }), { name: "TimeoutError" });
  await refused.promise;
  await assert.rejects(queue.add("echo"), /DB index is out of range/);
  assert.deepEqual(await client.keys("bull:astray:*"), []);
});

test("bullmqBackend() passes on what Redis refuses, and recovers", { skip }, async () => {
  await using setup = await setUp();
  const { queue, client } = setup;
  await client.config("SET", "maxmemory", "1");
  await assert.rejects(queue.add("echo"), /^Error: Cannot add a job: .*OOM/);
  await client.config("SET", "maxmemory", "0");
  await queue.work({ echo });
  assert.equal(await (await queue.add("echo", 1)).result(), 1);
});
