import assert from "node:assert/strict";
import { test } from "node:test";
import { runScript } from "../tests/support/child.ts";
import { sequence } from "./sequence.ts";

test("sequence() feeds each result to the next step, in runs that can overlap", async () => {
  const run = sequence((n) => Promise.resolve(n + 1), (n) => n * 2, (n) => `=${n}`);
  assert.deepEqual(await Promise.all([run(1), run(10)]), ["=4", "=22"]);
  assert.equal(await sequence()("same"), "same");
});

test("sequence() ends a run at the first error", async () => {
  let reached = false;
  await assert.rejects(sequence(() => JSON.parse("{"), () => reached = true)(), SyntaxError);
  assert.equal(reached, false);
});

test("sequence() runs a million synchronous steps, from its own copy of the array", async () => {
  // In a child, where no test runner tracks each promise.
  const { stdout, stderr } = await runScript(`
    import { sequence } from "@/async/sequence.ts";
    const steps = Array(1_000_000).fill((n) => n + 1);
    const run = sequence(steps);
    steps.length = 0;
    console.log(String(await run(0)));`);
  assert.deepEqual([stdout, stderr], ["1000000\n", ""]);
});

test("sequence() names a step that is no function", () => {
  assert.throws(() => sequence(() => 1, 2), /"steps\[1\]" must be a function, got 2/);
});
