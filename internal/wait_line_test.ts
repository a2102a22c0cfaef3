import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { WaitLine } from "./wait_line.ts";

test("WaitLine keeps its order through long runs of joining, leaving and admitting", async () => {
  const run = fc.record({
    action: fc.constantFrom("join", "join with a signal", "admit", "abort"),
    times: fc.integer({ min: 1, max: 120 }),
    stride: fc.nat(50),
  });
  const property = fc.asyncProperty(fc.array(run, { minLength: 4 }), async (runs) => {
    const line = new WaitLine();
    const waiting = [];
    const [expected, seen] = [[], []];
    let joined = 0;
    for (const { action, times, stride } of runs) {
      for (let turn = 0; turn < times; turn++) {
        if (action === "admit") {
          assert.equal(line.admit(), waiting.length > 0);
          if (waiting.length > 0) expected.push(["admitted", waiting.shift().id]);
        } else if (action === "abort") {
          const at = turn * stride % waiting.length;
          if (!waiting[at]?.controller) continue;
          const [{ id, controller }] = waiting.splice(at, 1);
          controller.abort(id);
          expected.push(["left", id]);
        } else {
          const id = joined++;
          const controller = action === "join" ? undefined : new AbortController();
          waiting.push({ id, controller });
          line.join(id, controller?.signal).then(
            (value) => seen.push(["admitted", value]),
            (reason) => seen.push(["left", reason]),
          );
        }
        assert.equal(line.size, waiting.length);
      }
    }
    await Promise.resolve();
    assert.deepEqual(seen, expected);
  });
  await fc.assert(property);
});
