import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { toError } from "./to_error.ts";

test("toError() returns an error as it is, from any realm", () => {
  for (const error of [new TypeError("a"), runInNewContext("new Error('b')")]) {
    assert.equal(toError(error), error);
  }
});

test("toError() describes other values and keeps them as the cause", () => {
  const cases = [["text", "text"], [null, "null"], [Symbol("s"), "Symbol(s)"], [[1], "[1]"]];
  for (const [thrown, message] of [...cases, [{ message: "m", code: 1 }, "m"]]) {
    const error = toError(thrown);
    assert.equal(error.message, message);
    assert.equal(error.cause, thrown);
  }
});

test("toError() survives cycles and revoked proxies", () => {
  const cycle = {};
  cycle.self = cycle;
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  for (const thrown of [cycle, proxy]) assert.match(toError(thrown).message, /cannot be shown/);
});
