import assert from "node:assert/strict";
import { test } from "node:test";
import { runScript, startScript } from "../../tests/support/child.ts";
import { process } from "./mod.ts";

const PROGRAM = `
  import process from "node:process";
  import guy from "@/compat/guy/mod.ts";
  const { on_exit } = guy.process;
  on_exit((...args) => console.log("closed with " + args.length));
  on_exit(() => console.log("cancelled"))();
`;

test("process.on_exit() calls its function when the program ends", async () => {
  for (const [ending, expected] of [["", 0], ["process.exit(3);", 3]]) {
    const { stdout, status } = await runScript(PROGRAM + ending);
    assert.deepEqual([stdout, status], ["closed with 0\n", expected]);
  }
});

test("process.on_exit() calls its function on a signal", async () => {
  await using child = startScript(`${PROGRAM} setInterval(() => {}, 1000); console.log("up");`);
  await child.printed(/up/);
  child.process.kill("SIGTERM");
  const { stdout, signal } = await child.done;
  assert.deepEqual([stdout, signal], ["up\nclosed with 0\n", "SIGTERM"]);
});

test("process.on_exit() refuses what is not a function", () => {
  assert.throws(() => process.on_exit(), /"fn" must be a function/);
});
