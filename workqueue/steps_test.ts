import assert from "node:assert/strict";
import { test } from "node:test";
import { counts, echo, resultOf } from "../tests/jobs/harness.ts";
import { JobQueue } from "./job_queue.ts";
import { MemoryConnection } from "./_memory/connection.ts";
import { describeSteps } from "./_steps/records.ts";
import { steps } from "./steps.ts";

test("steps() just calls its functions for a context that a test wrote", async () => {
  const { signal } = new AbortController();
  const flow = steps({ id: "order 7", attempt: 1, signal, progress: async () => {} });
  assert.deepEqual(await flow.run("charge", (step) => [step.key, step.signal === signal]), [
    "order%00207.charge",
    true,
  ]);
  await flow.sleep("a week", 7 * 86_400_000);
  await assert.rejects(flow.run("charge", echo), /"charge" is used twice/);
  await assert.rejects(flow.run("date", () => new Date()), /must be a JSON value/);
  await assert.rejects(flow.children("parts", []), /run the handler in a JobQueue/);
});

test("steps() refuses what is no context", () => {
  assert.throws(() => steps(), /^TypeError: .*"context" must be an object, got undefined$/);
  assert.throws(() => steps({ order: 7 }), /^TypeError: .*"context.id" must be a string/);
});

test("steps() finds its job through a copy of the context", async () => {
  await using queue = new JobQueue();
  let calls = 0;
  await queue.work({
    async copied(_, context) {
      const { run, sleep } = steps({ ...context, user: "Ada" });
      assert.equal(steps(context).run, run);
      await run("once", () => ++calls);
      await sleep("nap", 5);
      return calls;
    },
  });
  assert.equal(await resultOf(queue, "copied"), 1);
});

test("steps() finds its job through a context that was rebuilt from its parts", async () => {
  await using queue = new JobQueue();
  let calls = 0;
  await queue.work({
    async rebuilt(_, { id, attempt, signal }) {
      await steps({ id, attempt, signal }).run("once", () => ++calls);
      if (attempt === 1) throw new Error("Try again");
      return calls;
    },
  });
  for (const timeout of [undefined, 60_000]) {
    calls = 0;
    const job = await queue.add("rebuilt", undefined, { attempts: 2, timeout });
    assert.equal(await job.result(), 1);
  }
});

test("steps() ends a sleep in the same run where another step takes longer", async () => {
  await using queue = new JobQueue();
  await queue.work({
    async nested(_, context) {
      const flow = steps(context);
      return await flow.run(
        "outer",
        () => Promise.resolve().then(() => flow.sleep("nap", 5)).then(() => 1),
      );
    },
  });
  assert.equal(await resultOf(queue, "nested"), 1);
});

/** A queue whose runs fail once, at the given call of their step store. */
function interrupted(when: "before" | "after", call: number) {
  const connection = new MemoryConnection();
  const work = connection.work.bind(connection);
  let calls = 0;
  const wrap = (method) => async (...args) => {
    const isChosen = ++calls === call;
    if (isChosen && when === "before") throw new Error("interrupted");
    const result = await method(...args);
    if (isChosen) throw new Error("interrupted");
    return result;
  };
  connection.work = (run, concurrency) =>
    work((name, payload, job) => {
      const steps = () =>
        Object.fromEntries(Object.entries(job.steps()).map(([key, each]) => [key, wrap(each)]));
      return run(name, payload, { ...job, signal: job.signal, steps });
    }, concurrency);
  return new JobQueue({ backend: { connect: () => connection }, keep: { count: 0 } });
}

test("steps() adds each child once, wherever its parent is interrupted", async () => {
  for (const when of ["before", "after"]) {
    for (let call = 1; call <= 8; call++) {
      await using queue = interrupted(when, call);
      const ran = [];
      await queue.work({
        child: (n) => (ran.push(n), n),
        async parent(_, context) {
          const jobs = [1, 2].map((payload) => ({ name: "child", payload }));
          const results = await steps(context).children("parts", jobs);
          return [context.attempt, ...results.map(({ value }) => value)];
        },
      });
      assert.deepEqual(await resultOf(queue, "parent", null, { attempts: 2 }), [2, 1, 2]);
      assert.deepEqual([ran, await queue.counts()], [[1, 2], counts()], `${when} call ${call}`);
    }
  }
});

test("steps() refuses another number of children than an interrupted run had", async () => {
  await using queue = interrupted("before", 3);
  await queue.work({
    parent: (_, context) =>
      steps(context).children("parts", Array(context.attempt).fill({ name: "a" })),
  });
  await assert.rejects(resultOf(queue, "parent", null, { attempts: 5 }), /stored it as 1 children/);
});

test("version 1 of the step records reads as it was written", () => {
  const records = [
    '{"v":1,"type":"run","name":"charge","at":10,"result":{"receipt":7}}',
    "a line from another program",
    '{"v":1,"type":"run","name":"charge","at":11,"result":"from a run that had lost its job"}',
    '{"v":1,"type":"sleep","name":"nap","at":20,"until":8640000000000000}',
    '{"v":1,"type":"wake","at":30}',
    '{"v":1,"type":"children","name":"parts","at":40,"count":2,"token":"t","ids":{"1":"own"}}',
    '{"v":1,"type":"added","name":"parts","taken":[]}',
    '{"v":1,"type":"joined","name":"parts","outcomes":[{"ok":true},{"ok":true,"result":1}]}',
  ];
  assert.deepEqual(describeSteps(records), [
    { name: "charge", type: "run", state: "done", storedAt: 10, result: { receipt: 7 } },
    { name: "nap", type: "sleep", state: "done", storedAt: 20, until: 30 },
    { name: "parts", type: "children", state: "done", storedAt: 40, children: ["t-0", "own"] },
  ]);
});
