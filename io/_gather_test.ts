import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { setImmediate } from "node:timers";
import { fc } from "../tests/support/property.ts";
import { gather } from "./_gather.ts";

test("gather() gives all bytes in a plain buffer, whatever length was promised", async () => {
  const MIB = 2 ** 20;
  const noise = randomBytes(9 * MIB);
  const size = fc.constantFrom(0, 1, 70_000, 4 * MIB - 1, 4 * MIB, 9 * MIB);
  const promised = fc.constantFrom("exact", 0, 3, 5 * MIB, 2 ** 53);
  await fc.assert(
    fc.asyncProperty(fc.array(size, { maxLength: 4 }), promised, async (sizes, expected) => {
      const chunks = sizes.map((length) => noise.subarray(noise.length - length));
      const whole = Buffer.concat(chunks);
      const bytes = await gather(chunks, expected === "exact" ? whole.length : expected);
      assert.ok(whole.equals(bytes));
      assert.deepEqual([bytes.buffer.byteLength, bytes.buffer.resizable], [whole.length, false]);
    }),
    { numRuns: 30 },
  );
});

test("gather() lets the event loop run while it joins a large body", async () => {
  let hasRun = false;
  async function* chunks() {
    for (let n = 0; n < 4; n++) yield new Uint8Array(4 * 2 ** 20);
    setImmediate(() => hasRun = true);
  }
  await gather(chunks());
  assert.ok(hasRun);
});
