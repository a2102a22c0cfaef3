import assert from "node:assert/strict";
import { chmodSync, linkSync, readFileSync, symlinkSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { quoteShell } from "../string/quote_shell.ts";
import { runCommand } from "../tests/support/child.ts";
import { skipUnprivileged, UNPRIVILEGED } from "../tests/support/faults.ts";
import { skipWithout } from "../tests/support/programs.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { commandFor, ROOT } from "../tools/runtime.ts";

const command = commandFor(`${ROOT}examples/inventory.ts`);
const FILES = {
  "in/a": "x".repeat(2000),
  "in/sub/b": "x".repeat(2000),
  "in/c": "yy",
  "in/d": "yy",
  "in/e": "z",
};

test("the inventory lists duplicates, largest first, and writes them as JSON", async () => {
  using dir = tempDir(FILES);
  symlinkSync("a", dir.at("in/link"));
  linkSync(dir.at("in/e"), dir.at("in/hard"));
  const args = ["in", "--top", "1", "--json", "report.json"];
  const { status, stdout, stderr } = await runCommand(command, {
    args,
    env: { INIT_CWD: dir.path },
  });
  assert.deepEqual([status, stderr], [0, ""]);
  assert.match(
    stdout,
    /^2 kB wasted by 2 copies\n {2}a\n {2}sub\/b\n6 files of 4 kB: .* 2 groups .* Took \d/,
  );
  assert.deepEqual(JSON.parse(readFileSync(dir.at("report.json"), "utf8")).groups, [
    { wasted: 2000, paths: ["a", "sub/b"] },
    { wasted: 2, paths: ["c", "d"] },
  ]);
});

test("the inventory describes its flags for --help and -h, and does nothing else", async () => {
  for (const flag of ["--help", "-h"]) {
    const { status, stdout, stderr } = await runCommand(command, { args: ["absent", flag] });
    assert.deepEqual([status, stderr], [0, ""]);
    assert.match(stdout, /^Usage: /);
    assert.match(stdout, /^-n, --top +INVENTORY_TOP +number +10 +How many groups/m);
  }
});

test("the inventory refuses a mistyped flag or variable, and a second folder", async () => {
  for (
    const [options, message] of [
      [{ args: ["--concurency", "2"] }, /did you mean --concurrency\?/],
      [{ env: { INVENTORY_TOPP: "2" } }, /did you mean INVENTORY_TOP\?/],
      [{ args: ["a", "b"] }, /one folder, got also "b"/],
    ]
  ) {
    const { status, stdout, stderr } = await runCommand(command, options);
    assert.deepEqual([status, stdout], [1, ""]);
    assert.match(stderr, message);
  }
});

test("the inventory fails in one line for a missing folder", async () => {
  using dir = tempDir();
  const { status, stdout, stderr } = await runCommand(command, { args: [dir.at("absent")] });
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, /^inventory: .*absent.*\n$/);
});

test(
  "the inventory reports an unreadable file and goes on",
  { skip: skipUnprivileged() },
  async () => {
    using dir = tempDir(FILES);
    chmodSync(dir.at("in/e"), 0);
    const { status, stdout, stderr } = await runCommand(command, {
      args: [dir.at("in")],
      wrapper: UNPRIVILEGED,
    });
    assert.equal(status, 0);
    assert.match(stderr, /^Skipped: .*in\/e.*\n$/);
    assert.match(stdout, /^4 files/m);
  },
);

const noTerminal = process.platform === "linux"
  ? skipWithout("script")
  : "needs the script of util-linux";

test("the inventory draws a progress bar on a terminal", { skip: noTerminal }, async () => {
  using dir = tempDir(FILES);
  const { stdout } = await runCommand([
    "script",
    "-qec",
    quoteShell([...command, dir.at("in")]),
    "/dev/null",
  ]);
  assert.match(stdout, /\r[█░]{30} 1\/\d/);
});
