import { Redis } from "ioredis";
import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { inspect } from "node:util";
import { defer } from "../../async/defer.ts";
import { sleep } from "../../async/sleep.ts";
import { waitUntil } from "../../async/wait_until.ts";
import { TimeoutError } from "../../errors/timeout_error.ts";
import { bullmqBackend } from "../../workqueue/bullmq.ts";
import { JobQueue } from "../../workqueue/job_queue.ts";
import { startScript } from "../support/child.ts";
import { skip, startRedis } from "../support/redis.ts";

const echo = (payload) => payload;
const NUMBERS = Array.from({ length: 1000 }, (_, n) => n);

/** Long enough for a loaded machine to start Redis again. */
const PATIENT = { timeout: 60_000, stallTimeout: 1000 };

function createQueue(url, options) {
  return new JobQueue({ backend: bullmqBackend({ name: "test", url, ...PATIENT, ...options }) });
}

/** Runs `body` in another process, with a `queue`. */
function startProgram(url, body, options) {
  return startScript(`
    import process from "node:process";
    import { bullmqBackend } from "@/workqueue/bullmq.ts";
    import { JobQueue } from "@/workqueue/job_queue.ts";
    const backend = bullmqBackend(${JSON.stringify({ name: "test", url, ...PATIENT, ...options })});
    const queue = new JobQueue({ backend });
    const told = new Promise((resolve) => process.stdin.on("end", resolve).resume());
    ${body}`);
}

/** A worker that doubles numbers. After 50 jobs it holds four, until its input is closed. */
function startWorker(url) {
  return startProgram(
    url,
    `let count = 0;
    await queue.work({
      async double(n) {
        if (++count === 54) console.log("holding");
        if (count > 50) await told;
        return n * 2;
      },
    }, { concurrency: 4 });`,
  );
}

async function addNumbers(queue) {
  const jobs = await Promise.all(NUMBERS.map((n) => queue.add("double", n)));
  return { results: Promise.all(jobs.map((job) => job.result())) };
}

function connect(url) {
  const client = new Redis(url);
  return Object.assign(client, { [Symbol.asyncDispose]: () => client.quit() });
}

test("JobQueue loses none of 1,000 jobs when one of two workers is killed", { skip }, async () => {
  await using redis = await startRedis();
  await using queue = createQueue(redis.url);
  await using victim = startWorker(redis.url);
  await using survivor = startWorker(redis.url);
  const { results } = await addNumbers(queue);
  await Promise.all([victim.printed(/holding/), survivor.printed(/holding/)]);
  victim.process.kill("SIGKILL");
  survivor.process.stdin.end();
  assert.deepEqual(await results, NUMBERS.map((n) => n * 2));
});

test("JobQueue loses none of 1,000 jobs when a persisting Redis crashes", { skip }, async () => {
  await using redis = await startRedis({ persist: true });
  await using queue = createQueue(redis.url);
  await using first = startWorker(redis.url);
  await using second = startWorker(redis.url);
  const { results } = await addNumbers(queue);
  await Promise.all([first.printed(/holding/), second.printed(/holding/)]);
  await redis.kill();
  first.process.stdin.end();
  second.process.stdin.end();
  const during = queue.add("double", 21);
  await redis.restart();
  assert.deepEqual(await results, NUMBERS.map((n) => n * 2));
  assert.equal(await (await during).result(), 42);
});

test("JobQueue settles results whose events were trimmed away", { skip }, async () => {
  await using redis = await startRedis();
  await using client = connect(redis.url);
  await using queue = createQueue(redis.url);
  const [good, bad] = [await queue.add("echo", 7), await queue.add("unknown")];
  const results = Promise.allSettled([good.result(), bad.result()]);
  await waitUntil(async () => /cmd=xread/.test(await client.client("LIST")), { interval: 5 });

  // BullMQ's own scripts always send an event, so this does their bookkeeping without one.
  await client.multi()
    .del("bull:test:prioritized")
    .hset(`bull:test:${good.id}`, "returnvalue", '{"v":1,"result":7}')
    .zadd("bull:test:completed", Date.now(), good.id)
    .hset(`bull:test:${bad.id}`, "failedReason", "gave up")
    .zadd("bull:test:failed", Date.now(), bad.id)
    .exec();
  const [{ value }, { reason }] = await results;
  assert.deepEqual([value, reason.message], [7, "gave up"]);
});

test("JobQueue rejects a result when Redis comes back empty", { skip }, async () => {
  await using redis = await startRedis();
  await using queue = createQueue(redis.url);
  const lost = (await queue.add("echo", "lost")).result().catch(echo);
  await redis.restart();
  await queue.work({ echo });
  assert.equal(await (await queue.add("echo", "new")).result(), "new");
  assert.match((await lost).message, /Redis no longer has job/);
});

test("JobQueue aborts a job whose worker was taken for dead", { skip }, async () => {
  await using redis = await startRedis();
  await using queue = createQueue(redis.url);
  await using frozen = startProgram(
    redis.url,
    `await queue.work({
      async slow(_, { signal }) {
        console.log("started");
        await new Promise((resolve) => signal.addEventListener("abort", resolve));
        console.log(signal.reason.message);
        return "stale";
      },
    });`,
  );
  const job = await queue.add("slow");
  await frozen.printed(/started/);
  // By id, since on Deno `ChildProcess.kill` delivers only one signal.
  process.kill(frozen.process.pid, "SIGSTOP");
  await queue.work({ slow: (_, { attempt }) => attempt });
  assert.equal(await job.result(), 1);
  process.kill(frozen.process.pid, "SIGCONT");
  await frozen.printed(/its worker stalled/);
});

test("JobQueue runs a job again that an aborted close abandoned", { skip }, async () => {
  await using redis = await startRedis();
  await using queue = createQueue(redis.url);
  const job = await queue.add("slow");
  const leaving = createQueue(redis.url);
  const started = defer();
  await leaving.work({
    slow: (_, { signal }) =>
      new Promise((_, reject) => {
        signal.addEventListener("abort", reject);
        started.resolve();
      }),
  });
  await started.promise;
  await assert.rejects(leaving.close({ signal: AbortSignal.abort() }), { name: "AbortError" });
  await queue.work({ slow: () => "second run" });
  assert.equal(await job.result(), "second run");
});

test("JobQueue fails a job that has lost more than 10 workers", { skip }, async () => {
  await using redis = await startRedis();
  await using client = connect(redis.url);
  await using queue = createQueue(redis.url);
  const jobs = [await queue.add("slow"), await queue.add("slow")];
  // As a dead worker's jobs stand after one check, with BullMQ's count of those lost before it.
  const ids = jobs.map(({ id }) => id);
  await client.multi().del("bull:test:prioritized").rpush("bull:test:active", ...ids)
    .sadd("bull:test:stalled", ...ids).exec();
  await client.hset(`bull:test:${jobs[0].id}`, "stc", 9);
  await client.hset(`bull:test:${jobs[1].id}`, "stc", 10);

  await using worker = createQueue(redis.url, { stallTimeout: 600_000 });
  await worker.work({ slow: () => "done" });
  assert.equal(await jobs[0].result(), "done");
  await assert.rejects(jobs[1].result(), /stalled more than/);
  await jobs[1].retry();
  assert.equal(await jobs[1].result(), "done");
});

test("JobQueue lets a slow job finish that arrives during close", { skip }, async () => {
  await using redis = await startRedis();
  await using client = connect(redis.url);
  await using producer = createQueue(redis.url);
  const reported = [];
  await using queue = createQueue(redis.url, {
    timeout: 1500,
    stallTimeout: 600_000,
    onError: (error) => reported.push(error),
  });
  await producer.add("first");
  const slow = await producer.add("slow");
  await queue.work({
    // Holds up the command that stores this result, which also fetches the next job.
    first: () => client.client("PAUSE", 60_000, "WRITE"),
    slow: () => sleep(2000).then(() => "done"),
  });
  await waitUntil(async () => /flags=b .*cmd=eval/.test(await client.client("LIST")));
  await Promise.all([queue.close(), client.client("UNPAUSE")]);
  assert.equal(await client.hget(`bull:test:${slow.id}`, "returnvalue"), '{"v":1,"result":"done"}');
  assert.deepEqual(reported, []);
});

test("JobQueue fails calls to a stopped Redis, and shows no password", { skip }, async () => {
  await using redis = await startRedis();
  await redis.stop();
  const reported = [];
  await using queue = createQueue(`redis://me:hunter2@127.0.0.1:${redis.port}`, {
    timeout: 300,
    onError: (error) => reported.push(error),
  });
  const errors = await Promise.all(
    [queue.add("echo"), queue.work({ echo })].map((call) => call.catch(echo)),
  );
  const why = `Redis at 127.0.0.1:${redis.port} did not answer for 300 ms \\(.*ECONNREFUSED`;
  assert.match(errors[0].message, new RegExp(`^Cannot add a job: ${why}`));
  assert.match(errors[1].message, new RegExp(`^Cannot start a worker: ${why}`));
  assert.ok(errors.every((error) => error instanceof TimeoutError));
  assert.equal(reported[0].code, "ECONNREFUSED");
  assert.doesNotMatch(inspect([errors, reported], { depth: 9 }), /hunter2/);
});

test("JobQueue says that a password is wrong, and does not show it", { skip }, async () => {
  await using redis = await startRedis();
  await using client = connect(redis.url);
  await client.config("SET", "requirepass", "right");
  const reported = defer();
  await using queue = createQueue(`redis://:hunter2@127.0.0.1:${redis.port}`, {
    timeout: 300,
    onError: reported.resolve,
  });
  const errors = [await queue.add("echo").catch(echo), await reported.promise];
  errors.push(await queue.add("echo").catch(echo));
  assert.match(errors[2].message, /WRONGPASS/);
  assert.doesNotMatch(inspect(errors, { depth: 9 }), /hunter2/);
});

test("JobQueue recovers from an outage, and drops the adds that failed", { skip }, async () => {
  await using redis = await startRedis({ persist: true });
  await using queue = createQueue(redis.url, { timeout: 300 });
  const persistently = (call) => waitUntil(() => call().then(() => true, () => false));
  let job;
  await persistently(async () => job = await queue.add("note", "before"));
  await redis.stop();
  await assert.rejects(job.result(), TimeoutError);
  await assert.rejects(queue.add("note", "timed out"), TimeoutError);
  await assert.rejects(queue.work({ echo }), TimeoutError);
  const controller = new AbortController();
  const aborted = queue.add("note", "aborted", { signal: controller.signal });
  setTimeout(() => controller.abort("enough"));
  assert.equal(await aborted.catch(echo), "enough");

  await redis.restart();
  const ran = new Set();
  await persistently(() => queue.work({ note: (label) => void ran.add(label) }));
  await persistently(() => job.result());
  await persistently(async () => await (await queue.add("note", "after")).result());
  assert.deepEqual([...ran], ["before", "after"]);
});

for (const [fault, state] of [["kill", "gone"], ["pause", "frozen"]]) {
  test(`JobQueue settles every call and closes while Redis is ${state}`, { skip }, async () => {
    await using redis = await startRedis();
    await using program = startProgram(
      redis.url,
      `const started = new Promise((resolve) => globalThis.start = resolve);
      await queue.work({ hold: () => (start(), told), quick() {} }, { concurrency: 2 });
      await (await queue.add("quick")).result();
      const result = (await queue.add("hold")).result().catch((error) => error);
      await started;
      console.log("ready");
      await told;
      const added = queue.add("quick").catch((error) => error);
      console.log((await added).name, (await result).name);
      await queue.close();
      console.log("closed");`,
      { timeout: 1500, stallTimeout: 600_000 },
    );
    await program.printed(/ready/);
    await redis[fault]();
    program.process.stdin.end();
    const { status, stdout, stderr } = await program.done;
    assert.deepEqual(
      { status, stdout, stderr },
      { status: 0, stdout: "ready\nTimeoutError TimeoutError\nclosed\n", stderr: "" },
    );
  });
}

test("JobQueue lets the process end after Redis was never reached", { skip }, async () => {
  await using redis = await startRedis();
  await redis.stop();
  await using program = startProgram(
    redis.url,
    `console.log(await queue.work({ a() {} }).catch((error) => error.name));
    await queue.close();`,
    { timeout: 100 },
  );
  program.process.stdin.end();
  const { status, stdout, stderr } = await program.done;
  assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: "TimeoutError\n", stderr: "" });
});
