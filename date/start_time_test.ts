import assert from "node:assert/strict";
import { test } from "node:test";
import { runScript } from "../tests/support/child.ts";

test("START_TIME is when the process started, however late it is imported", async () => {
  const { stdout } = await runScript(`
    Date.now = performance.now = () => 1e15;
    const { START_TIME } = await import("@/date/start_time.ts");
    console.log(JSON.stringify([START_TIME, performance.timeOrigin]));`);
  const [start, origin] = JSON.parse(stdout);
  assert.equal(start, Math.floor(origin));
});
