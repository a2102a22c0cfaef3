import assert from "node:assert/strict";
import { test } from "node:test";
import { releasedFile, skipWithoutRelease as skip } from "../../tests/support/released.ts";
import { JobQueue } from "../job_queue.ts";

const REWRITTEN = {
  "0 9 * * SAT-SUN": "0 9 * * 0,6",
  "0 9 * * 5-0": "0 9 * * 0,5,6",
  "0 9 * * mon-sun/2": "0 9 * * 0,1,3,5",
  "0 9 * * 0,7": "0 9 * * 0",
  "0 9 * * SUN-SUN,0": "0 9 * * 0",
  "0 9 * * 5L,1,MON": "0 9 * * 1,5L",
  "0 8-12,12-17 * * MON-FRI": "0 8,9,10,11,12,13,14,15,16,17 * * MON-FRI",
  "*/15,30 * * * *": "0,15,30,45 * * * *",
  "5,5 0 0 1,1,L JAN-MAR,2 *": "5 0 0 1,L 1,2,3 *",
  "0 0 *,5 * MON": "0 0 * * MON",
  "@midnight": "@daily",
};

async function stored(cron) {
  await using queue = new JobQueue();
  await queue.schedule("key", { cron }, "name");
  return (await queue.schedules())[0];
}

test("what crontab accepts and the parser refuses is stored in a plain form", async () => {
  for (const [cron, plain] of Object.entries(REWRITTEN)) {
    assert.equal((await stored(cron)).cron, plain);
  }
});

test("a worker of release 1.1 reads a rewritten expression alike", { skip }, async () => {
  const old = await import(releasedFile("workqueue/_jobs/ticks.ts", "1.1.0"));
  const nextTick = await old.loadNextTick();
  for (const cron of Object.keys(REWRITTEN)) {
    const schedule = await stored(cron);
    assert.equal(nextTick(schedule, schedule.next - 1), schedule.next, cron);
  }
});

test("an expression that the parser accepts is stored as it is", async () => {
  for (const cron of ["0  9 * * MON-FRI", "*/15 * * * 0-7", "0 0 L * *", "0 9 * * 1#2", "@daily"]) {
    assert.equal((await stored(cron)).cron, cron);
  }
});

test("no rewrite makes an invalid expression valid", async () => {
  const fields = ["FRI-MON", "1,,2", "1,8", "1#2,3", "*,9", "SAT-SUNDAY"];
  for (const cron of [...fields.map((field) => `0 9 * * ${field}`), "0 22-0 * * *", "@reboot"]) {
    await assert.rejects(stored(cron), (error) => {
      assert.ok(error instanceof RangeError && error.message.includes(`got "${cron}"`), cron);
      return true;
    });
  }
});
