import assert from "node:assert/strict";
import { test } from "node:test";
import { runCommand } from "../tests/support/child.ts";
import { skipWithout } from "../tests/support/programs.ts";
import { fc } from "../tests/support/property.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { quoteShell } from "./quote_shell.ts";

const skip = skipWithout("sh");

async function readBack(args) {
  // The file gives a stray wildcard something to match.
  using dir = tempDir({ "file": "" });
  const input = `printf '%s\\0' ${quoteShell(args)}`;
  const { stdout, stderr } = await runCommand(["sh"], { input, cwd: dir.path });
  assert.equal(stderr, "");
  return stdout.split("\0").slice(0, -1);
}

test("quoteShell() gives sh the same arguments", { skip }, async () => {
  const args = ["it's done!", "", "*", "$(id)", "~", "#", "a\n", "{a,b}", "\\", "'", "é😀"];
  assert.deepEqual(await readBack(args), args);
});

test("quoteShell() gives sh any text unchanged", { skip }, async () => {
  const unit = fc.constantFrom(..."'\"\\$`!*?[]{}()~#&|;<>=%,.:@+- \t\r\n\x01\x7fqé😀");
  const words = fc.array(fc.string({ unit }), { minLength: 50, maxLength: 100 });
  const property = fc.asyncProperty(words, async (args) => {
    assert.deepEqual(await readBack(args), args);
  });
  await fc.assert(property, { numRuns: 20 });
});

test("quoteShell() leaves plain words, but not keywords or assignments", () => {
  assert.equal(quoteShell(["cp", "-r", "./a_b.txt", "if", "A=1"]), "cp -r ./a_b.txt 'if' 'A=1'");
  assert.equal(quoteShell("a b"), "'a b'");
  assert.equal(quoteShell([]), "");
});

test("quoteShell() refuses NUL and what is not text", () => {
  assert.throws(() => quoteShell("a\0"), { name: "RangeError", message: /NUL/ });
  assert.throws(() => quoteShell(["a", 1]), { name: "TypeError", message: /"args\[1\]" .* 1/ });
  assert.throws(() => quoteShell(new Array(1)), { name: "TypeError", message: /"args\[0\]"/ });
  assert.throws(() => quoteShell(null), { name: "TypeError", message: /"args"/ });
});
