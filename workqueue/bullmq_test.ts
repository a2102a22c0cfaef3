import { Queue, Worker } from "bullmq";
import { Redis } from "ioredis";
import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { defer } from "../async/defer.ts";
import { waitUntil } from "../async/wait_until.ts";
import { createQueue, useEveryCall } from "../tests/jobs/bullmq.ts";
import { aborted, counts, echo, gate, resultOf, until } from "../tests/jobs/harness.ts";
import { skip, startRedis } from "../tests/support/redis.ts";
import { listen } from "../tests/support/tcp.ts";
import { bullmqBackend } from "./bullmq.ts";
import { JobQueue } from "./job_queue.ts";
import { steps } from "./steps.ts";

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
    [{ schema: 'a"; DROP' }, RangeError],
    [{ connection: null }, TypeError],
    [{ connection: new Map() }, TypeError],
    [{ connection: { keyPrefix: "app:" } }, TypeError],
    [{ connection: new Redis({ lazyConnect: true }) }, TypeError],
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
    "mysql://me:hunter2@127.0.0.1/app",
    "postgres:hunter2",
    "postgres://me:5/hunter2@127.0.0.1/app",
    "postgres://me:5?hunter2@127.0.0.1/app",
    "postgres://me:5#hunter2@127.0.0.1/app",
  ];
  for (const url of urls) {
    assert.throws(() => bullmqBackend({ name: "test", url }), (error) => {
      assert.match(String(error), /^RangeError: .*"url" must be like redis:/);
      return !error.stack.includes("hunter2") && error.cause === undefined;
    });
  }
});

test("bullmqBackend() names a URL's scheme, and shows no URL that is misplaced", () => {
  const url = "redis://:hunter2@127.0.0.1";
  assert.throws(() => bullmqBackend({ name: "a", url: "amqp://a:b@c" }), /got "amqp:\/\/…"/);
  const slips = [
    url,
    { name: url },
    { name: "a", url, schema: url },
    ...[url, { url }].map((connection) => ({ name: "a", connection })),
  ];
  for (const options of slips) {
    assert.throws(
      () => bullmqBackend(options),
      (error) => /must be/.test(error.message) && !error.stack.includes("hunter2"),
    );
  }
});

test("bullmqBackend() calls onError in its own async context, not in a caller's", async () => {
  using server = await listen((socket) => socket.end("not Redis\r\n"));
  const storage = new AsyncLocalStorage();
  const seen = defer();
  const options = {
    url: `redis://127.0.0.1:${server.port}`,
    onError: () => seen.resolve(storage.getStore()),
  };
  const queue = storage.run("start-up", () => createQueue(options));
  const call = storage.run("request", () => queue.counts()).catch(echo);
  const context = await seen.promise;
  await Promise.allSettled([queue.close({ signal: AbortSignal.abort() }), call]);
  assert.equal(context, "start-up");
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

for (const [prefix, rights] of [["bull"], ["my app"], ["bull", "-client"]]) {
  const setting = rights ? "where CLIENT is refused" : `under the prefix "${prefix}"`;
  test(`bullmqBackend() learns results from events, ${setting}`, { skip }, async () => {
    await using setup = await setUp({ prefix });
    const { queue, plain, client } = setup;
    if (rights) await client.acl("SETUSER", "default", rights);
    await queue.work({ echo });
    assert.equal(await (await queue.add("echo", "first")).result(), "first");
    const unasked = await queue.add("echo", "unasked");
    await finished(plain, unasked.id);
    assert.equal(await (await queue.add("echo", "later")).result(), "later");
    assert.equal(await unasked.result(), "unasked");

    // This job never ends, so no look-up can stand in for the event.
    const job = await queue.add("echo", null, { delay: Infinity });
    const result = job.result();
    const event = ["event", "completed", "jobId", job.id, "returnvalue", '{"v":1,"result":"told"}'];
    await client.xadd(`${prefix}:test:events`, "*", ...event);
    assert.equal(await result, "told");
  });
}

test("bullmqBackend() keeps no more than maxFinished jobs", { skip }, async () => {
  await using setup = await setUp({ maxFinished: 3, keepFinishedFor: Infinity });
  const { queue, plain, client } = setup;
  const jobs = [];
  for (let index = 0; index < 20; index++) jobs.push(await queue.add(index % 2 ? "echo" : "fail"));
  await queue.work({ echo });
  await waitUntil(async () => await plain.count() + await plain.getActiveCount() === 0);
  assert.deepEqual([await plain.getCompletedCount(), await plain.getFailedCount()], [3, 3]);
  await client.del("bull:test:events");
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

test("bullmqBackend() takes the password for a URL's user from the options", { skip }, async () => {
  await using setup = await setUp();
  await setup.client.acl("SETUSER", "jobs", "on", ">p@ss%20", "~*", "+@all");
  const url = setup.redis.url.replace("//", "//jobs@");
  await using queue = createQueue({ url, connection: { password: "p@ss%20" } });
  assert.deepEqual(await queue.counts(), counts());
});

test("bullmqBackend() stores a result that Redis refused at first", { skip }, async () => {
  const refused = defer();
  await using setup = await setUp({ onError: refused.resolve });
  const { queue, client } = setup;
  const { handler, started, release } = gate();
  await queue.work({ hold: handler });
  const job = await queue.add("hold");
  await started;
  await client.config("SET", "min-replicas-to-write", "1");
  release("kept");
  assert.match((await refused.promise).message, /NOREPLICAS/);
  await client.config("SET", "min-replicas-to-write", "0");
  assert.equal(await job.result(), "kept");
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

test("bullmqBackend() stores ids, limits, progress and cancellations", { skip }, async () => {
  await using setup = await setUp();
  const { queue, client } = setup;
  const stored = (...fields) => client.hmget("bull:test:id-order%003a7", ...fields);
  const options = { id: "order:7", timeout: 600_000, retryDelay: 5, backoff: { factor: 3 } };
  const job = await queue.add("hold", 1, options);
  const reported = defer();
  await queue.work({
    hold: (_, { progress, signal }) =>
      progress(50).then(reported.resolve).then(() => aborted(signal)),
  });
  await reported.promise;
  await job.cancel();
  const [data, progress, failedReason] = await stored("data", "progress", "failedReason");
  assert.match(data, /^{"v":1,"payload":1,"timeout":600000,"backoff":{"factor":3\b/);
  assert.equal(progress, '{"v":1,"progress":50}');
  assert.equal(
    failedReason,
    '{"v":1,"error":{"name":"AbortError","message":"The job was cancelled"},"cancelled":true}',
  );
});

test("bullmqBackend() stores meta, dedupe keys, children and causes", { skip }, async () => {
  await using setup = await setUp();
  const { backend, plain } = setup;
  await using queue = new JobQueue({ backend, meta: () => "trace" });
  const error = Object.assign(new Error("no", { cause: "why" }), { stack: "at here" });
  await queue.work({
    fail: () => Promise.reject(error),
    parent: (_, context) =>
      steps(context).children("one", [{ name: "fail", id: "c" }]).then(() => {}),
  });
  await resultOf(queue, "parent", 1, { id: "p", dedupe: "a:b" });
  const [parent, child] = await Promise.all(["id-p", "id-c"].map((id) => plain.getJob(id)));
  assert.deepEqual(parent.data, { v: 1, payload: 1, meta: "trace" });
  assert.deepEqual(parent.opts.deduplication, { id: "key-a%003ab" });
  assert.match(parent.opts.instance, /^\w+$/);
  assert.deepEqual({ ...parent.progress, runAt: 0 }, { v: 1, steps: true, stalls: 0, runAt: 0 });
  assert.deepEqual(child.data, { v: 1, meta: "trace", parent: "p" });
  assert.equal(child.opts.ignoreDependencyOnFailure, true);
  assert.equal(
    child.failedReason,
    '{"v":1,"error":{"name":"Error","message":"no","stack":"at here","cause":{"name":"Error","message":"why"}}}',
  );
});

test("bullmqBackend() bounds the results that stay in the events", { skip }, async () => {
  await using setup = await setUp({ maxFinished: 1 });
  const { queue, client } = setup;
  await queue.work({ large: () => "x".repeat(100_000) });
  for (let count = 0; count < 120; count++) await (await queue.add("large")).result();
  await queue.close();
  const bytes = await client.memory("USAGE", "bull:test:events", "SAMPLES", 0);
  assert.ok(bytes < 6_000_000, `${bytes} bytes`);
});

test("bullmqBackend() lets no worker put off the check for dead ones", { skip }, async () => {
  await using setup = await setUp({ stallTimeout: Infinity });
  const { queue, client, redis } = setup;
  const key = "bull:test:stalled-check";
  await queue.work({ echo });
  await waitUntil(() => client.exists(key), { interval: 5 });
  assert.ok(await client.pttl(key) <= 5000);
  await queue.close();

  // What such a worker of release 1.0 leaves behind.
  await client.set(key, 0, "PX", 2 ** 31 - 1);
  const options = { url: redis.url, stallTimeout: 500 };
  const [dying, started] = [createQueue(options), defer()];
  await dying.work({ slow: () => new Promise(() => started.resolve()) });
  await using heir = createQueue(options);
  const job = await heir.add("slow");
  await started.promise;
  await assert.rejects(dying.close({ signal: AbortSignal.abort() }));
  await heir.work({ slow: () => "again" });
  assert.equal(await job.result(), "again");
});

test(
  "bullmqBackend() renews the lock of a run that outlasts another of its job",
  { skip },
  async () => {
    await using setup = await setUp({ stallTimeout: 1000 });
    const { queue, client } = setup;
    const runs = [gate(), gate()];
    let started = 0;
    const hold = (...args) => runs[Math.min(started++, 1)].handler(...args);
    await queue.work({ hold }, { concurrency: 2 });
    const job = await queue.add("hold");
    const { signal } = await runs[0].started;
    // What BullMQ's check does with the job of a worker that it takes for dead.
    const lock = `bull:test:${job.id}:lock`;
    await client.multi().del(lock, "bull:test:active").rpush("bull:test:wait", job.id)
      .zadd("bull:test:marker", 0, 0).exec();
    await runs[1].started;
    assert.match(signal.reason.message, /its worker stalled/);
    runs[0].release("stale");

    // Each renewal brings a lock that was set to last back to `stallTimeout`.
    for (let renewals = 0; renewals < 2; renewals++) {
      await client.pexpire(lock, 600_000);
      await until(async () => await client.pttl(lock) <= 1000);
    }
    runs[1].release("fresh");
    assert.equal(await job.result(), "fresh");
  },
);

test("bullmqBackend() starts afresh once Redis allows INFO", { skip }, async () => {
  // ioredis warns of the refusal.
  const { warn } = console;
  console.warn = () => {};
  try {
    await using setup = await setUp();
    const { queue, client } = setup;
    const allow = (right) => client.acl("SETUSER", "default", right);
    await allow("-info");
    await assert.rejects(queue.add("echo"), /^Error: Cannot add a job: NOPERM .*'info'/);
    await allow("+info");
    const job = await queue.add("echo", 1);
    await allow("-info");
    await assert.rejects(queue.work({ echo }), /^Error: Cannot start a worker: NOPERM/);
    await allow("+info");
    await queue.work({ echo });
    assert.equal(await job.result(), 1);
  } finally {
    console.warn = warn;
  }
});

test("bullmqBackend() needs no more rights than the manual lists", { skip }, async () => {
  await using setup = await setUp();
  const manual = readFileSync(new URL("../docs/scaling.md", import.meta.url), "utf8");
  const rule = /^ACL SETUSER .*/m.exec(manual)[0].replace("mail", "test").split(" ");
  await setup.client.call(...rule);
  const reported = [];
  const url = setup.redis.url.replace("//", "//jobs:secret@");
  await using queue = createQueue({ url, onError: (error) => reported.push(error) });
  await useEveryCall(queue);
  assert.deepEqual(reported, []);
});

test("bullmqBackend() counts no cancelled job that has been removed", { skip }, async () => {
  await using setup = await setUp({ maxFinished: 2 });
  const { queue, client } = setup;
  for (const id of ["a", "b", "c"]) await (await queue.add("echo", null, { id })).cancel();
  assert.deepEqual(await queue.counts(), counts({ cancelled: 2 }));
  await queue.work({ echo });
  for (const id of ["x", "y", "z"]) await assert.rejects(resultOf(queue, "unknown", null, { id }));
  assert.deepEqual(await queue.list({ state: "cancelled" }), []);
  assert.deepEqual(await queue.counts(), counts({ failed: 2 }));
  assert.equal(await client.exists("bull:test:cancelled"), 0);
});
