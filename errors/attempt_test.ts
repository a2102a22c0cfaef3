import assert from "node:assert/strict";
import { test } from "node:test";
import * as toolkit from "es-toolkit";
import { fc } from "../tests/support/property.ts";
import { attempt } from "./attempt.ts";

test("attempt() reports what es-toolkit's attempt and attemptAsync do", async () => {
  const anything = fc.anything({ maxDepth: 1 });
  await fc.assert(fc.asyncProperty(anything, fc.boolean(), async (outcome, ok) => {
    const fn = () => {
      if (ok) return outcome;
      throw outcome;
    };
    const later = () => Promise.resolve().then(fn);
    const named = ([error, value]) => ok ? { ok, value } : { ok, error };
    assert.deepEqual(attempt(fn), named(toolkit.attempt(fn)));
    assert.deepEqual(await attempt(later), named(await toolkit.attemptAsync(later)));
  }));
});

test("attempt() tells a rejection with nothing from a result of nothing", async () => {
  assert.deepEqual(await attempt(() => Promise.reject()), { ok: false, error: undefined });
  assert.deepEqual(attempt(() => null), { ok: true, value: null });
});

test("attempt() gives a real promise for a thenable", async () => {
  const result = attempt(() => ({ then: (resolve) => resolve(1) }));
  assert.ok(result instanceof Promise);
  assert.deepEqual(await result, { ok: true, value: 1 });
});

test("attempt() throws for what is no function, and does not hide that as a failure", () => {
  assert.throws(() => attempt(Promise.resolve()), /"fn" must be a function, got an object/);
});
