import assert from "node:assert/strict";
import { test } from "node:test";
import { runCommand } from "../tests/support/child.ts";
import { skip, startRedis } from "../tests/support/redis.ts";
import { commandFor, ROOT } from "../tools/runtime.ts";

const COUNTS = "168 primes below 1000\n78498 primes below 1000000\n168 primes below 1000\n";

async function run(args, env) {
  const { status, stdout, stderr } = await runCommand(commandFor(`${ROOT}examples/jobs.ts`), {
    args,
    env: { JOBS_REDIS_URL: undefined, ...env },
  });
  return [status, stdout, stderr];
}

test("the jobs example runs in memory, with one job for equal questions", async () => {
  assert.deepEqual(await run([]), [0, `${COUNTS}3 answers from 2 jobs, in memory\n`, ""]);
});

test("the jobs example reports a job that failed", async () => {
  const message = "Cannot count primes below 2.5: give an integer from 0 to 1e8\n";
  assert.deepEqual(await run(["10", "2.5"]), [1, "", message]);
});

test("the jobs example runs on Redis, where a second run finds the answers", { skip }, async () => {
  await using redis = await startRedis();
  const env = { JOBS_TIMEOUT: "30000" };
  const first = await run(["--redis-url", redis.url], env);
  assert.deepEqual(first, [0, `${COUNTS}3 answers from 2 jobs, on Redis\n`, ""]);
  const second = await run([], { ...env, JOBS_REDIS_URL: redis.url });
  assert.deepEqual(second, [0, `${COUNTS}3 answers from 0 jobs, on Redis\n`, ""]);
});

test("the jobs example says in one line that Redis is down", { skip }, async () => {
  await using redis = await startRedis();
  await redis.stop();
  const [status, stdout, stderr] = await run(["--redis-url", redis.url, "--timeout", "200"]);
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, /^Cannot start a worker: Redis at 127\.0\.0\.1:\d+ did not answer .*\n$/);
});
