// @ts-nocheck: like a test file, this passes wrong arguments on purpose.

import assert from "node:assert/strict";
import { sleep } from "../../async/sleep.ts";
import { type Contract, counts, DAYS_30, echo, gate, reaches, resultOf, until } from "./harness.ts";

/** Recurring jobs. */
export function testScheduling(contract: Contract): void {
  contract("runs a schedule's job again and again, until it is ended", async (queue) => {
    const runs = [];
    await queue.work({
      echo,
      tick(payload, { id, attempt }) {
        if (attempt === 1) throw new Error("again");
        runs.push({ id, length: payload.push("changed") });
      },
    });
    await queue.schedule("often", { every: 20 }, "tick", [], { attempts: 2 });
    await until(() => runs.length >= 3);
    assert.equal(await queue.unschedule("often"), true);
    assert.equal(await queue.unschedule("often"), false);
    assert.deepEqual(await queue.schedules(), []);
    await until(async () => {
      const { delayed, waiting, running } = await queue.counts();
      return delayed + waiting + running === 0;
    });
    assert.equal(new Set(runs.map((run) => run.id)).size, runs.length);
    assert.ok(runs.every((run) => run.length === 1));
  });

  contract("runs a cron schedule, and plans the next tick", async (queue) => {
    const { handler, started } = gate();
    await queue.schedule("seconds", { cron: "* * * * * *" }, "hold");
    const [first] = await queue.schedules();
    await queue.work({ hold: handler });
    await started;
    await until(async () => (await queue.schedules())[0].next > first.next);
    assert.equal((await queue.schedules())[0].next % 1000, 0);
  });

  contract("lists schedules with their next time, soonest first", async (queue, site) => {
    const before = Date.now();
    await queue.schedule("a:b", { every: 100 * DAYS_30 }, "rare");
    const after = Date.now();
    await queue.schedule("\0\ud800", { cron: "0 9 1 1 *", timeZone: "Asia/Tokyo" }, "tokyo");
    await queue.schedule("__proto__", { cron: "0 9 1 1 *" }, "utc");
    const listed = await site.peer().schedules();
    const byName = Object.fromEntries(listed.map(({ name, next: _, ...rest }) => [name, rest]));
    assert.deepEqual(byName, {
      tokyo: { key: "\0\ud800", cron: "0 9 1 1 *", timeZone: "Asia/Tokyo" },
      utc: { key: "__proto__", cron: "0 9 1 1 *", timeZone: "UTC" },
      rare: { key: "a:b", every: 100 * DAYS_30 },
    });
    const next = (name) => listed.find((schedule) => schedule.name === name).next;
    assert.match(new Date(next("tokyo")).toISOString(), /-01-01T00:00:00.000Z$/);
    assert.match(new Date(next("utc")).toISOString(), /-01-01T09:00:00.000Z$/);
    assert.ok(next("rare") >= before + 100 * DAYS_30 && next("rare") <= after + 100 * DAYS_30);
    assert.equal(listed[2].name, "rare");
    for (const { key } of listed) assert.equal(await queue.unschedule(key), true);
    assert.deepEqual(await queue.counts(), counts());
  });

  contract("has one job for a schedule, however often it is set", async (queue, site) => {
    const set = (from, every, name) => from.schedule("report", { every }, name);
    await Promise.all([queue, site.peer(), site.peer()].map((from) => set(from, DAYS_30, "old")));
    const [first] = await queue.schedules();
    await sleep(5);
    await set(site.peer(), DAYS_30, "new");
    assert.deepEqual(await queue.schedules(), [{ ...first, name: "new" }]);
    assert.deepEqual((await queue.list()).map((job) => job.name), ["new"]);
    await set(queue, 2 * DAYS_30, "new");
    assert.ok((await queue.schedules())[0].next > first.next + DAYS_30 / 2);
    assert.deepEqual(await queue.counts(), counts({ delayed: 1 }));
  });

  contract("makes one job for all the ticks that were missed", async (queue, site) => {
    await queue.schedule("often", { every: 20 }, "hold", "old");
    const [{ next }] = await queue.schedules();
    await until(() => Date.now() > next + 100);
    // As a service does when it starts again.
    await site.peer().schedule("often", { every: 20 }, "hold", "new");
    assert.deepEqual(await queue.counts(), counts({ waiting: 1 }));
    const payloads = [];
    const restarted = Date.now();
    await queue.work({ hold: (payload) => new Promise(() => payloads.push(payload)) });
    await until(() => payloads.length > 0);
    await until(async () => (await queue.schedules())[0].next >= restarted);
    const { delayed, waiting, running } = await queue.counts();
    assert.deepEqual([payloads, running, delayed + waiting], [["new"], 1, 1]);
  });

  contract("keeps a due tick's place in line when its schedule is set again", async (queue) => {
    const set = () => queue.schedule("often", { every: 20 }, "note", "tick");
    await set();
    const [tick] = await queue.list();
    await reaches(tick, "waiting");
    // A worker would have put the tick in line by now, on a server too.
    await queue.pause();
    const order = [];
    await queue.work({ note: (label) => void order.push(label) });
    await sleep(200);
    await queue.add("note", "backlog");
    await sleep(5);
    await set();
    assert.equal((await queue.list({ state: "waiting" }))[0].id, tick.id);
    await queue.resume();
    await until(() => order.length >= 2);
    assert.deepEqual(order.slice(0, 2), ["tick", "backlog"]);
  });

  contract("skips one tick when a schedule's next job is cancelled", async (queue) => {
    await queue.schedule("monthly", { every: DAYS_30 }, "echo");
    const [{ next }] = await queue.schedules();
    const [job] = await queue.list();
    assert.equal(await job.cancel(), true);
    await assert.rejects(job.result(), { name: "AbortError" });
    assert.equal((await queue.schedules())[0].next, next + DAYS_30);
    assert.deepEqual(await queue.counts(), counts({ delayed: 1, cancelled: 1 }));
  });

  contract("refuses a bad schedule at the call, naming the value", async (queue) => {
    const cases = [
      ...[
        "",
        "* * *",
        "61 * * * *",
        "every day at noon please",
        "0 0 30 2 *",
        "H * * * *",
        "@often",
      ]
        .map((cron) => [{ cron }, RangeError, `"cron" must be`, JSON.stringify(cron)]),
      [{ cron: 5 }, TypeError, `"cron" must be`, "5"],
      [{ cron: "@daily", timeZone: "Mars/Base" }, RangeError, `"timeZone" must be`, "Mars/Base"],
      [{ every: 5, timeZone: "UTC" }, TypeError, `"timeZone" must be`, "UTC"],
      ...[0, 1.5, Infinity].map((every) => [{ every }, RangeError, `"every" must be`, `${every}`]),
      [{}, TypeError, `either "cron" or "every"`],
      [{ cron: "@daily", every: 5 }, TypeError, `either "cron" or "every"`],
      ["@daily", TypeError, `"timing" must be`, "@daily"],
    ];
    for (const [timing, type, ...parts] of cases) {
      const error = await queue.schedule("a", timing, "echo").catch(echo);
      assert.ok(error instanceof type, `${JSON.stringify(timing)} gave ${error}`);
      for (const part of parts) assert.ok(error.message.includes(part), error.message);
    }
    const daily = { cron: "@daily" };
    await assert.rejects(queue.schedule("", daily, "echo"), /"key" must be/);
    await assert.rejects(queue.schedule("a", daily, "echo", NaN), /"payload" must be/);
    await assert.rejects(queue.schedule("a", daily, "echo", 1, { id: "a" }), /"id" must be/);
    await assert.rejects(queue.schedule("a", daily, "echo", 1, { delay: 1 }), /"delay" must be/);
    assert.deepEqual(await queue.schedules(), []);
    await queue.work({ echo });
    assert.equal(await resultOf(queue, "echo", 1), 1);
  });

  contract("lets the process end after close, with schedules and timeouts", async (_, { run }) => {
    const { status, stdout, stderr } = await run(`
      const queue = createQueue();
      await queue.schedule("monthly", { every: ${DAYS_30} }, "stuck");
      await queue.add("stuck", null, { timeout: ${DAYS_30} });
      await queue.add("stuck");
      await new Promise((started) => queue.work({ stuck: () => new Promise(() => started()) }, {
        concurrency: 2,
        rateLimit: { count: 1, interval: ${DAYS_30} },
      }));
      console.log(await queue.close({ signal: AbortSignal.abort("now") }).catch(String));`);
    assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: "now\n", stderr: "" });
  });
}
