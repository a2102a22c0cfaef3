import assert from "node:assert/strict";
import { test } from "node:test";
import { runScript } from "../tests/support/child.ts";
import { startTimer } from "./timer.ts";

test("startTimer() does not fire early for 30 days or Infinity", async () => {
  const fired = [];
  const cancels = [30 * 86_400_000, Infinity].map((ms) => startTimer(() => fired.push(ms), ms));
  await new Promise((resolve) => startTimer(resolve, 20));
  for (const cancel of cancels) cancel();
  assert.deepEqual(fired, []);
});

test("startTimer() in the background lets the process end", async () => {
  const { status, stdout } = await runScript(`
    import { startTimer } from "@/internal/timer.ts";
    startTimer(() => console.log("late"), 60_000, true);
    startTimer(() => console.log("soon"), 1);
  `);
  assert.deepEqual({ status, stdout }, { status: 0, stdout: "soon\n" });
});
