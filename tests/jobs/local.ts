// @ts-nocheck: like a test file, this is not annotated.

import assert from "node:assert/strict";
import { JobQueue } from "../../workqueue/job_queue.ts";
import { fc } from "../support/property.ts";
import { type BackendDescription, contractOf, DAYS_30, echo, fail, until } from "./harness.ts";

const PUT_CLOCK_BACK = `const { now } = Date; Date.now = () => now() - 3_600_000;`;

/** Registers the tests of backends that go by this machine's clock alone, and answer at once. */
export function testLocalBackend(backend: BackendDescription): void {
  const contract = contractOf(backend);

  const cases = {
    "a rate limit": `await queue.addMany(Array(6).fill({ name: "count" }));
      const options = { rateLimit: { count: 1, interval: 50 } };`,
    "a schedule": `await queue.schedule("often", { every: 50 }, "count");
      const options = {};`,
    "a cron schedule": `await queue.schedule("often", { cron: "* * * * * *" }, "count");
      const options = {};`,
  };
  for (const [what, setUp] of Object.entries(cases)) {
    contract(`goes on with ${what} when the clock is put back an hour`, async (_, site) => {
      await site.start(`
        const queue = createQueue();
        ${setUp}
        let runs = 0;
        await queue.work({
          count() {
            if (++runs === 1) { ${PUT_CLOCK_BACK} }
            console.log("run", runs);
          },
        }, options);`).printed(/run 3/);
    });
  }

  if (!backend.setUp) return;

  contract("answers random calls as the memory backend does", async (queue) => {
    await using model = new JobQueue();
    const id = fc.constantFrom(..."abcdefgh");
    const options = fc.record({
      id,
      priority: fc.integer({ min: 0, max: 2 }),
      dedupe: fc.constantFrom(undefined, "x", "y"),
      isDelayed: fc.boolean(),
    });
    const call = fc.oneof(
      { arbitrary: fc.tuple(fc.constantFrom("echo", "fail"), options), weight: 3 },
      {
        arbitrary: fc.tuple(fc.constantFrom("cancel", "retry", "runNow", "remove"), id),
        weight: 5,
      },
      fc.tuple(fc.constantFrom("retryAll", "drain")),
    );
    const apply = async (to, [what, argument], turn) => {
      if (what === "echo" || what === "fail") {
        const delay = argument.isDelayed ? DAYS_30 + turn * 60_000 : 0;
        return (await to.add(what, turn, { ...argument, delay })).id;
      }
      if (what === "cancel" || what === "retry") return (await to.get(argument))?.[what]();
      if (what !== "drain") return to[what](argument);
      await to.resume();
      await until(async () => {
        const { waiting, running } = await to.counts();
        return waiting + running === 0;
      });
      await to.pause();
    };
    const view = async (of) => [
      await of.counts(),
      (await of.search()).map(({ id, state, payload, attempt }) => [id, state, payload, attempt]),
    ];
    for (const each of [queue, model]) await each.pause().then(() => each.work({ echo, fail }));
    for (const [turn, step] of fc.sample(fc.noBias(call), 300).entries()) {
      const label = `call ${turn}: ${JSON.stringify(step)}`;
      assert.equal(await apply(queue, step, turn), await apply(model, step, turn), label);
      assert.deepEqual(await view(queue), await view(model), label);
    }
  });
}
