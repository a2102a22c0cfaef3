import assert from "node:assert/strict";
import { test } from "node:test";
import { pipe as toolkitPipe } from "es-toolkit/fp";
import { fc } from "../tests/support/property.ts";
import { pipe } from "./pipe.ts";

test("pipe() gives what es-toolkit's does, for any number of steps", () => {
  const steps = fc.array(fc.func(fc.anything({ maxDepth: 1 })), { maxLength: 14 });
  fc.assert(fc.property(fc.anything({ maxDepth: 1 }), steps, (value, steps) => {
    assert.equal(pipe(value, ...steps), toolkitPipe(value, ...steps));
  }));
});

test("pipe() gives each step one argument, and awaits nothing", () => {
  const promise = Promise.resolve(1);
  assert.deepEqual(pipe(promise, (...args) => args), [promise]);
  assert.equal(pipe(NaN), NaN);
});

test("pipe() names the step that is no function, and passes errors on", () => {
  const message = 'Cannot pipe: "steps[1]" must be a function, got undefined';
  assert.throws(() => pipe(1, String, undefined), { name: "TypeError", message });
  assert.throws(() => pipe("{", JSON.parse, assert.fail), SyntaxError);
});
