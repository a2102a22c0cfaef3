import assert from "node:assert/strict";
import { test } from "node:test";
import { runCommand } from "../../tests/support/child.ts";
import { denoPath, ROOT, RUNTIME } from "../../tools/runtime.ts";
import * as entry from "./mod.ts";

const { default: all, ...named } = entry;

test("the default export holds just the named exports", () => {
  assert.deepEqual(Object.keys(all).sort(), Object.keys(named).sort());
  for (const [name, value] of Object.entries(named)) assert.equal(all[name], value);
});

test("programs can add to every exported object", () => {
  for (const value of [all, ...Object.values(all)]) assert.ok(Object.isExtensible(value));
});

test(
  "importing is silent, and needs no Deno permission",
  { skip: RUNTIME !== "deno" },
  async () => {
    const command = [denoPath(), "run", "--no-prompt", "compat/inote_util/mod.ts"];
    const { status, stdout, stderr } = await runCommand(command, { cwd: ROOT });
    assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: "", stderr: "" });
  },
);
