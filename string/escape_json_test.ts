import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { escapeJson } from "./escape_json.ts";

test("escapeJson() gives what JSON.parse reads back between quotes", () => {
  assert.equal(escapeJson('"\\\0\ud800é'), '\\"\\\\\\u0000\\ud800é');
  fc.assert(fc.property(fc.string({ unit: "binary-ascii" }), (text) => {
    assert.equal(JSON.parse(`"${escapeJson(text)}"`), text);
  }));
});

test("escapeJson() refuses what is not text", () => {
  assert.throws(() => escapeJson(123), { name: "TypeError", message: /"text" .* got 123/ });
});
