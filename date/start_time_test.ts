import assert from "node:assert/strict";
import { test } from "node:test";
import { runScript } from "../tests/support/child.ts";

test("START_TIME is when the process started, however late it is imported", async () => {
  const before = Date.now();
  const { stdout } = await runScript(`
    await new Promise((resolve) => setTimeout(resolve, 50));
    const importedAt = Date.now();
    const { START_TIME } = await import("@/date/start_time.ts");
    console.log(JSON.stringify([START_TIME, importedAt]));`);
  const [start, importedAt] = JSON.parse(stdout);
  assert.ok(Number.isInteger(start));
  assert.ok(start >= before - 1000 && start <= importedAt - 40, stdout);
});
