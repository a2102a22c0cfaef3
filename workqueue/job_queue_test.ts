import assert from "node:assert/strict";
import { test } from "node:test";
import { testJobBackend } from "../tests/jobs/suite.ts";
import { JobQueue } from "./job_queue.ts";

testJobBackend({ name: "in memory" });

test("JobQueue refuses a backend that is not one", () => {
  assert.throws(() => new JobQueue({ backend: "redis" }), {
    name: "TypeError",
    message: 'Cannot create a job queue: "backend" must be a job backend, got "redis"',
  });
  assert.throws(() => new JobQueue({ backend: null }), TypeError);
  assert.throws(() => new JobQueue(null), TypeError);
  assert.throws(() => new JobQueue({ connect() {} }), /^TypeError: .*not a bare backend/);
});

test("JobQueue in memory runs 50,000 jobs that finish at once", async () => {
  await using queue = new JobQueue();
  let last;
  for (let index = 0; index < 50_000; index++) last = await queue.add("count", null);
  let count = 0;
  await queue.work({ count: () => ++count });
  assert.equal(await last.result(), 50_000);
});

test("JobQueue gives a context that keeps its signal and progress when spread", async () => {
  await using queue = new JobQueue();
  let copy;
  await queue.work({ look: (_, context) => void (copy = { ...context }) });
  const job = await queue.add("look");
  await job.result();
  const { signal, progress, ...rest } = copy;
  assert.equal(typeof progress, "function");
  assert.ok(signal instanceof AbortSignal);
  assert.deepEqual(rest, { id: job.id, attempt: 1 });
});
