// @ts-nocheck: like a test file, this passes wrong arguments on purpose.

import assert from "node:assert/strict";
import { defer } from "../../async/defer.ts";
import { sleep } from "../../async/sleep.ts";
import { steps } from "../../workqueue/steps.ts";
import {
  aborted,
  type Contract,
  counts,
  DAYS_30,
  echo,
  fail,
  gate,
  reaches,
  resultOf,
  until,
} from "./harness.ts";

/** Makes a handler that gets its steps in place of its context. */
const withSteps = (handler) => (payload, context) => handler(steps(context), payload, context);

/** The values of fulfilled results, and the messages of rejected ones. */
const summary = (results) => results.map(({ value, reason }) => reason?.message ?? value);

/** Steps, sleeps and children. */
export function testSteps(contract: Contract): void {
  testRun(contract);
  testSleep(contract);
  testChildren(contract);
}

function testRun(contract: Contract): void {
  contract("runs a stored step once, through attempts and retry()", async (queue, site) => {
    const [calls, keys] = [[], new Set()];
    const values = [undefined, null, "\0\ud800", { z: 1, a: [2] }];
    await queue.work({
      order: withSteps(async (flow) => {
        const results = [];
        for (const [index, value] of values.entries()) {
          results.push(await flow.run(`é\n${index}`, () => (calls.push(index), value)));
        }
        assert.deepEqual(results, values);
        results[3].a.push("changed");
        return await flow.run("flaky", ({ key }) => {
          keys.add(key);
          return calls.push("flaky") < 7 ? fail() : Object.keys(results[3]);
        });
      }),
    });
    const job = await queue.add("order", null, { attempts: 2 });
    await assert.rejects(job.result(), { message: "no" });
    const stored = (await site.peer().inspect(job.id)).steps;
    assert.deepEqual(
      stored.map(({ name, type, state, result }) => [name, type, state, result]),
      values.map((value, index) => [`é\n${index}`, "run", "done", value]),
    );
    assert.deepEqual((await queue.search({ state: "failed" }))[0].steps, stored);
    await job.retry();
    assert.deepEqual(await job.result(), ["z", "a"]);
    assert.deepEqual([calls, keys.size], [[0, 1, 2, 3, "flaky", "flaky", "flaky"], 1]);
  });

  contract("gives each step of each job a key of its own, and its own steps", async (queue) => {
    await queue.work({
      keys: withSteps((flow) => Promise.all(["a\né", "b"].map((n) => flow.run(n, (s) => s.key)))),
    });
    const keys = await resultOf(queue, "keys");
    for (let n = 0; n < 2; n++) {
      keys.push(...await resultOf(queue, "keys", null, { id: "sa me" }));
      await queue.remove("sa me");
    }
    assert.equal(new Set(keys).size, 6);
    for (const key of keys) assert.match(key, /^[\w.%-]+$/);
  });

  contract("fails a job for good that misuses a step, and keeps the others", async (queue) => {
    const cases = [
      [
        (flow) => flow.run("b", () => new Date()),
        /step "b": "result" must be a JSON value, got an/,
      ],
      [(flow) => flow.run("a", echo), /the name "a" is used twice in one run/],
      [(flow) => flow.sleep("a", 1), /the name "a" is used twice in one run/],
      [(flow) => flow.run("", echo), /"name" must be a non-empty string, got ""/],
      [(flow) => flow.run("b", 5), /"fn" must be a function, got 5/],
      [(flow) => flow.sleep("b", "1h"), /"ms" must be .*, got "1h"/],
      [(flow) => flow.run("b", () => flow.sleep("c", 5)), /"c" is inside the function of step "b"/],
      [(flow) => flow.children("b", {}), /"children" must be an array/],
      [(flow) => flow.children("b", [{ name: "x" }, { name: "x", payload: NaN }]), /children\[1\]/],
      [(flow) => flow.children("b", [{ name: "x", dedupe: "k" }]), /"dedupe" must be left out/],
      [(flow) => flow.children("b", Array(2).fill({ name: "x", id: "i" })), /has the id "i"/],
    ];
    await queue.work({
      misuse: withSteps(async (flow, index) => {
        await flow.run("a", () => "kept");
        await cases[index][0](flow);
      }),
    });
    for (const [index, [, message]] of cases.entries()) {
      const job = await queue.add("misuse", index, { attempts: 3 });
      await assert.rejects(job.result(), { message });
      const { attempt, steps } = await queue.inspect(job.id);
      assert.deepEqual([attempt, steps.map((step) => step.result)], [1, ["kept"]]);
    }
    assert.deepEqual(await queue.counts(), counts({ failed: cases.length }));
  });

  contract("goes on when a deploy adds, removes or renames steps", async (queue) => {
    const calls = [];
    let release = ["kept", "removed", "old name"];
    await queue.work({
      order: withSteps(async (flow, changesType) => {
        for (const name of release) await flow.run(name, () => calls.push(name));
        if (changesType && release.includes("added")) await flow.run("wait", echo);
        else await flow.sleep("wait", DAYS_30);
      }),
    });
    const jobs = await queue.addMany([{ name: "order" }, { name: "order", payload: true }]);
    for (const job of jobs) await reaches(job, "delayed");
    [release, calls.length] = [["added", "new name", "kept"], 0];
    await queue.runNow(jobs[0].id);
    await jobs[0].result();
    assert.deepEqual(calls, ["added", "new name"]);
    await queue.runNow(jobs[1].id);
    await assert.rejects(jobs[1].result(), /step "wait": an earlier run stored it as "sleep"/);
  });

  contract("stores a step that is under way when another one fails", async (queue) => {
    let charges = 0;
    await queue.work({
      both: withSteps((flow, _, { attempt }) =>
        Promise.all([
          flow.run("charge", () => sleep(20).then(() => ++charges)),
          flow.run("flaky", () => attempt === 1 ? fail() : "ok"),
        ])
      ),
    });
    assert.deepEqual(await resultOf(queue, "both", null, { attempts: 2 }), [1, "ok"]);
  });

  for (const how of ["timed out", "was cancelled"]) {
    contract(`stores and starts no step for a run that ${how}`, async (queue) => {
      const [started, ended] = [defer(), defer()];
      await queue.work({
        late: withSteps(async (flow) => {
          const slow = ({ signal }) => (started.resolve(), aborted(signal).then(() => "late"));
          const first = await flow.run("slow", slow).catch((error) => error.name);
          ended.resolve([first, await flow.run("next", () => "ran").catch((error) => error.name)]);
        }),
      });
      const job = await queue.add("late", null, { timeout: how === "timed out" ? 50 : DAYS_30 });
      if (how === "was cancelled") await started.promise.then(() => job.cancel());
      const { name } = await job.result().catch(echo);
      assert.deepEqual(await ended.promise, [name, name]);
      assert.equal((await queue.inspect(job.id)).steps, undefined);
    });
  }
}

function testSleep(contract: Contract): void {
  contract("sleeps with no slot, attempt or timeout, unseen by try and catch", async (queue) => {
    const events = [];
    await queue.work({
      echo,
      nap: withSteps(async (flow, _, { attempt }) => {
        try {
          await flow.sleep("long", DAYS_30);
          return attempt;
        } catch {
          events.push("caught");
        } finally {
          events.push("finally");
        }
      }),
    }, {
      around: async ({ name }, next) => events.push(`${name} gave ${await next()}`),
      onError: (error) => events.push(error),
    });
    const job = await queue.add("nap", null, { timeout: 20_000 });
    await reaches(job, "delayed");
    assert.equal(await resultOf(queue, "echo", "free"), "free");
    const { steps: [step], runAt, error } = await queue.inspect(job.id);
    const until = step.storedAt + DAYS_30;
    assert.deepEqual(step, { ...step, name: "long", type: "sleep", state: "waiting", until });
    assert.ok(runAt >= until && runAt <= Date.now() + DAYS_30 + 2 && !error);
    assert.deepEqual(await queue.counts(), counts({ delayed: 1, done: 1 }));
    assert.equal(await queue.runNow(job.id), true);
    assert.equal(await job.result(), 1);
    assert.deepEqual(events, ["nap gave undefined", "echo gave free", "finally", "nap gave 1"]);
    assert.equal((await queue.inspect(job.id)).steps[0].state, "done");
  });

  contract("counts a sleep from when it was first reached", async (queue) => {
    let runs = 0;
    await queue.work({
      nap: withSteps(async (flow) => {
        const start = await flow.run("start", () => Date.now());
        await flow.sleep("none", 0);
        await flow.sleep("first", runs++ === 0 ? 150 : DAYS_30);
        await flow.sleep("second", 150);
        return Date.now() - start;
      }),
    });
    assert.ok(await resultOf(queue, "nap") >= 300);
  });

  contract("finishes the steps beside a sleep before it suspends the job", async (queue) => {
    const calls = [];
    await queue.work({
      both: withSteps((flow) => {
        const step = (name) => flow.run(name, () => sleep(10).then(() => calls.push(name)));
        return Promise.all([flow.sleep("long", Infinity), step("a").then(() => step("b"))]);
      }),
    });
    const job = await queue.add("both");
    await reaches(job, "delayed");
    assert.deepEqual(calls, ["a", "b"]);
    assert.deepEqual((await queue.inspect(job.id)).steps.map(({ name }) => name), [
      "long",
      ...calls,
    ]);
  });
}

function testChildren(contract: Contract): void {
  contract("adds children once, and gives their outcomes though none is kept", async (_, site) => {
    const queue = site.create({ keep: { count: 0 }, meta: () => "traced" });
    const [ran, done] = [[], defer()];
    await queue.work({
      parent: withSteps(async (flow, _, { attempt }) => {
        const results = await flow.children("parts", [
          { name: "part", payload: { n: 1 }, delay: 20 },
          { name: "broken", attempts: 2 },
          { name: "part" },
          { name: "part", payload: "\0", priority: 9 },
        ]);
        if (attempt === 1) throw new Error("again");
        done.resolve([results, await flow.children("none", [])]);
      }),
      part: echo,
      broken: () => Promise.reject(new TypeError("no", { cause: new Error("why") })),
    }, { around: ({ name, meta }, next) => (name !== "parent" && ran.push(meta), next()) });
    await queue.add("parent", null, { attempts: 2 });
    const [[first, { status, reason }, ...rest], none] = await done.promise;
    const fulfilled = (value) => ({ status: "fulfilled", value });
    assert.deepEqual([first, ...rest], [{ n: 1 }, undefined, "\0"].map(fulfilled));
    assert.ok(status === "rejected" && reason instanceof Error);
    assert.deepEqual([reason.name, reason.message, reason.cause.message], [
      "TypeError",
      "no",
      "why",
    ]);
    assert.deepEqual([ran, none], [Array(5).fill("traced"), []]);
  });

  contract(
    "shows a waiting parent, and takes a cancelled child as rejected",
    async (queue, site) => {
      const later = { name: "echo", delay: DAYS_30 };
      await queue.add("echo", null, { ...later, id: "taken" });
      await queue.work({
        echo,
        parent: withSteps(async (flow) => {
          const jobs = [{ ...later, payload: 1 }, { ...later, id: "own" }, {
            ...later,
            id: "taken",
          }];
          return summary(await flow.children("parts", jobs));
        }),
      });
      const job = await queue.add("parent");
      await reaches(job, "delayed", 1);
      const other = site.peer();
      const { steps: [{ children, type, state }], runAt } = await other.inspect(job.id);
      assert.deepEqual([type, state, children[1], runAt], [
        "children",
        "waiting",
        "own",
        undefined,
      ]);
      assert.equal((await other.inspect("own")).parent, job.id);
      assert.equal((await other.inspect("taken")).parent, undefined);
      assert.deepEqual(await other.counts(), counts({ delayed: 4 }));
      assert.equal((await other.list({ state: "delayed" })).at(-1).id, job.id);
      assert.equal((await other.search({ state: "delayed", name: "parent" }))[0].id, job.id);
      assert.equal(await other.runNow(job.id), false);
      await other.runNow(children[0]);
      await (await other.get(children[0])).result();
      assert.equal(await other.remove(children[0]), true);
      assert.equal(await (await other.get("own")).cancel(), true);
      assert.deepEqual(await job.result(), [
        1,
        "The job was cancelled",
        'Cannot add a child: another job has the id "taken"',
      ]);
      assert.equal((await other.inspect(job.id)).steps[0].state, "done");
    },
  );

  contract("cancels a parent's unfinished children, and theirs", async (queue, site) => {
    const { handler, started } = gate();
    await queue.work({
      echo,
      hold: handler,
      top: withSteps((flow) => flow.children("a", [{ name: "echo" }, { name: "middle" }])),
      middle: withSteps((flow) =>
        flow.children("b", [{ name: "hold" }, { name: "echo", delay: DAYS_30 }])
      ),
    }, { concurrency: 2 });
    const job = await queue.add("top");
    const { signal } = await started;
    await until(async () => {
      const { delayed, done } = await queue.counts();
      return delayed === 3 && done === 1;
    });
    assert.equal(await (await site.peer().get(job.id)).cancel(), true);
    assert.deepEqual(await queue.counts(), counts({ done: 1, cancelled: 4 }));
    assert.equal((await aborted(signal)).name, "AbortError");
    await assert.rejects(job.result(), { name: "AbortError" });
  });

  contract("waits for a failed child again once it is retried", async (queue) => {
    const { handler, started, release } = gate();
    let runs = 0;
    await queue.work({
      echo,
      flaky: (payload, context) => ++runs === 1 ? fail() : handler(payload, context),
      parent: withSteps(async (flow) =>
        summary(
          await flow.children("parts", [
            { name: "flaky", id: "flaky" },
            { name: "echo", payload: 2, id: "slow", delay: DAYS_30 },
          ]),
        )
      ),
    }, { concurrency: 2 });
    const job = await queue.add("parent");
    await until(async () => (await queue.counts()).failed === 1);
    assert.equal(await queue.retryAll(), 1);
    await started;
    await (await queue.get("slow")).cancel();
    await reaches(job, "delayed");
    release("mended");
    assert.deepEqual(await job.result(), ["mended", "The job was cancelled"]);
  });

  contract("finishes no job before its children, though it does not await them", async (queue) => {
    await queue.work({
      echo,
      parent: withSteps((flow) => {
        flow.children("parts", [{ name: "echo", id: "child", delay: DAYS_30 }]);
        return "returned";
      }),
    });
    const job = await queue.add("parent");
    await reaches(job, "delayed", 1);
    await queue.runNow("child");
    assert.equal(await job.result(), "returned");
  });

  contract("finishes a job whose children step a deploy has removed", async (queue) => {
    let isOld = true;
    await queue.work({
      async parent(_, context) {
        if (!isOld) return "new";
        const flow = steps(context);
        const child = { name: "parent", id: "child", delay: DAYS_30 };
        await Promise.all([flow.children("parts", [child]), flow.sleep("nap", DAYS_30)]);
      },
    });
    const job = await queue.add("parent");
    await reaches(job, "delayed", 1);
    isOld = false;
    await queue.runNow(job.id);
    await until(async () => (await job.status()).state !== "waiting");
    await queue.runNow("child");
    assert.equal(await job.result(), "new");
  });

  contract("finishes fifty families on one worker with one slot", async (queue) => {
    await queue.work({
      sum: withSteps(async (flow, { n, depth }) => {
        if (depth === 2) return n;
        const parts = [0, 1].map((k) => ({ name: "sum", payload: { n: n + k, depth: depth + 1 } }));
        const [a, b] = summary(await flow.children("parts", parts));
        return a + b;
      }),
    });
    const numbers = Array.from({ length: 50 }, (_, n) => n);
    const jobs = await queue.addMany(
      numbers.map((n) => ({ name: "sum", payload: { n, depth: 0 } })),
    );
    const results = await Promise.all(jobs.map((job) => job.result()));
    assert.deepEqual(results, numbers.map((n) => 4 * n + 4));
    assert.deepEqual(await queue.counts(), counts({ done: 350 }));
  });
}
