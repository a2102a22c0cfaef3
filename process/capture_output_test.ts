import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { runScript } from "../tests/support/child.ts";
import { captureOutput } from "./capture_output.ts";

test("captureOutput() collects the console and both streams, in order", () => {
  const captured = captureOutput(() => {
    console.log("%s is", "a", { n: 1 });
    process.stdout.write("b");
    process.stdout.write("63", "hex");
    console.group("d");
    console.info("e");
    console.groupEnd();
    console.error("f");
    process.stderr.write(Uint8Array.of(0xc3));
    process.stderr.write(Uint8Array.of(0xa9));
    return 7;
  });
  assert.deepEqual(captured, { result: 7, stdout: "a is { n: 1 }\nbcd\n  e\n", stderr: "f\né" });
});

test("captureOutput() awaits an async function, and calls back its writes", async () => {
  const captured = await captureOutput(async () => {
    await new Promise((resolve) => process.stdout.write("a", resolve));
    await setTimeout(1);
    console.log("b");
    return "done";
  });
  assert.deepEqual(captured, { result: "done", stdout: "ab\n", stderr: "" });
});

test("captureOutput() keeps overlapping and nested captures apart", async () => {
  const talk = (word, ms) =>
    captureOutput(async () => {
      console.log(word);
      await setTimeout(ms);
      console.log(captureOutput(() => console.log("inner")).stdout.length, word);
    });
  const outputs = await Promise.all([talk("a", 1), talk("b", 5)]);
  assert.deepEqual(outputs.map(({ stdout }) => stdout), ["a\n6 a\n", "b\n6 b\n"]);
});

test("captureOutput() puts everything back, after a failure too", async () => {
  const methods = () => [console.log, console.error, process.stdout.write, process.stderr.write];
  const before = methods();
  assert.throws(() => captureOutput(() => assert.fail("sync")), { message: "sync" });
  await assert.rejects(captureOutput(() => Promise.reject(new Error("async"))), /async/);
  assert.deepEqual(methods(), before);
  assert.throws(() => captureOutput(), { name: "TypeError", message: /"fn"/ });
});

test("captureOutput() hides what it captures, and nothing else", async () => {
  const { stdout, stderr } = await runScript(`
    import { captureOutput } from "@/process/capture_output.ts";
    const pending = captureOutput(async () => {
      await null;
      console.log("hidden");
      console.error("hidden");
      setTimeout(() => console.log("late"), 1);
    });
    console.log("beside");
    console.log(JSON.stringify(await pending));
  `);
  assert.equal(stdout, 'beside\n{"stdout":"hidden\\n","stderr":"hidden\\n"}\nlate\n');
  assert.equal(stderr, "");
});
