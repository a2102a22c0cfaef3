import assert from "node:assert/strict";
import { test } from "node:test";
import { runUnderWine, windowsNode } from "../../tools/platforms/wine.ts";

/** Runs npm for Windows, which gives its scripts to cmd.exe. */
async function npm(...args) {
  const output = [];
  const script = `Z:${windowsNode()}/node_modules/npm/bin/npm-cli.js`;
  const status = await runUnderWine(
    [script, "--no-update-notifier", ...args],
    (part) => output.push(part),
  );
  const text = Buffer.concat(output).toString();
  assert.equal(status, 0, text);
  return text;
}

test("npm start needs no Unix shell", async () =>
  assert.match(await npm("start", "--", "color"), /duplicate/i));

test("npm test needs no Unix shell", async () => {
  assert.match(await npm("test", "--", "array/chunk_test.ts"), /pass [1-9]/);
});
