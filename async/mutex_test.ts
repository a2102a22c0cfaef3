import assert from "node:assert/strict";
import { test } from "node:test";
import { Mutex as ToolkitMutex } from "es-toolkit";
import { fc } from "../tests/support/property.ts";
import { Mutex } from "./mutex.ts";

test("Mutex keeps callers apart, in the order that es-toolkit's does", async () => {
  async function trace(lengths, run) {
    const log = [];
    await Promise.all(lengths.map((ticks, id) =>
      run(async () => {
        log.push(`in ${id}`);
        for (let tick = 0; tick < ticks; tick++) await null;
        log.push(`out ${id}`);
      })
    ));
    return log;
  }
  await fc.assert(fc.asyncProperty(fc.array(fc.nat(5)), async (lengths) => {
    const [ours, theirs] = [new Mutex(), new ToolkitMutex()];
    assert.deepEqual(
      await trace(lengths, (fn) => ours.run(fn)),
      await trace(lengths, (fn) => theirs.acquire().then(fn).finally(() => theirs.release())),
    );
  }));
});

test("Mutex is not unlocked by a permit that is closed again, or by an abort", async () => {
  const mutex = new Mutex();
  const first = await mutex.acquire();
  first.close();
  {
    using _second = await mutex.acquire();
    const controller = new AbortController();
    const { signal } = controller;
    const calls = [mutex.acquire({ signal }), mutex.run(() => "ran", { signal })];
    first.close();
    assert.deepEqual([mutex.locked, mutex.pending], [true, 2]);
    controller.abort("stop");
    assert.deepEqual((await Promise.allSettled(calls)).map(({ reason }) => reason), [
      "stop",
      "stop",
    ]);
    assert.deepEqual([mutex.locked, mutex.pending], [true, 0]);
  }
  assert.equal(mutex.locked, false);
});
