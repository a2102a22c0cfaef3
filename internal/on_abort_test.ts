import assert from "node:assert/strict";
import { test } from "node:test";
import { getEventListeners } from "node:events";
import { onAbort, signalOf } from "./on_abort.ts";

test("onAbort() uses one listener for all callbacks, and removes it with the last", () => {
  const { signal } = new AbortController();
  const stops = Array.from({ length: 50 }, () => onAbort(signal, () => {}));
  assert.equal(getEventListeners(signal, "abort").length, 1);
  for (const stop of stops) stop();
  assert.equal(getEventListeners(signal, "abort").length, 0);
});

test("onAbort() calls in order, and skips what an earlier callback cancels", () => {
  const controller = new AbortController();
  const calls: string[] = [];
  onAbort(controller.signal, () => calls.push("gone"))();
  onAbort(controller.signal, () => {
    calls.push("a");
    stopB();
  });
  const stopB = onAbort(controller.signal, () => calls.push("b"));
  onAbort(controller.signal, () => calls.push("c"));
  controller.abort();
  assert.deepEqual(calls, ["a", "c"]);
  assert.equal(getEventListeners(controller.signal, "abort").length, 0);
});

test("signalOf() refuses what is no signal, and a signal in place of the options", () => {
  const controller = new AbortController();
  assert.equal(signalOf("go", { signal: controller.signal }), controller.signal);
  assert.equal(signalOf("go", {}), undefined);
  assert.throws(() => signalOf("go", { signal: controller }), /"signal" must be an AbortSignal/);
  assert.throws(() => signalOf("go", controller.signal), /not a bare signal/);
  assert.throws(() => signalOf("go", null), /"options" must be an object, got null/);
});
