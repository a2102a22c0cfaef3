import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { runCommand } from "../tests/support/child.ts";
import { RUNTIME } from "../tools/runtime.ts";
import { runtimeVersion } from "./runtime_version.ts";

test("runtimeVersion() gives the version that the runtime itself prints", async () => {
  const { stdout } = await runCommand([process.execPath, "--version"]);
  assert.deepEqual(runtimeVersion(), { name: RUNTIME, version: /\d+\.\d+\.\d+/.exec(stdout)[0] });
});
