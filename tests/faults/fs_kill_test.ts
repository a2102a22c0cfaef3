// Kills a process just before each of its renames in turn, and checks what the manual says is left.

import assert from "node:assert/strict";
import { test } from "node:test";
import { snakeCase } from "../../string/snake_case.ts";
import { runScript } from "../support/child.ts";
import { otherDevice, skipOtherDevice } from "../support/faults.ts";
import { tempDir, treeOf } from "../support/temp_dir.ts";

const SOURCE = { "in/a": "new", "in/b": "new", "in/sub/c": "new" };
const TARGET = { "out/a": "old", "out/b": "old" };
const TEMPORARY = /^(?:out\/)?\.[\da-f-]{36}\.tmp/;

/** The file of the function that a call names. Loading only that makes the children start sooner. */
const moduleOf = (call) => snakeCase(/^fs\.(\w+)/.exec(call)[1]);

/** Gives the source's and the destination's folders as each kill leaves them. */
async function afterEachKill(call, makeSource = tempDir) {
  const outcomes = [];
  for (let renames = 0;; renames++) {
    using from = makeSource(SOURCE);
    using to = tempDir(TARGET);
    const { status, stdout, stderr } = await runScript(
      `import nodeFs from "node:fs";
      import { syncBuiltinESMExports } from "node:module";
      import process from "node:process";
      let left = ${renames};
      for (const [owner, name] of [[nodeFs, "renameSync"], [nodeFs.promises, "rename"]]) {
        const real = owner[name];
        owner[name] = (...args) => {
          if (left-- > 0) return real(...args);
          nodeFs.writeSync(1, "killed");
          process.kill(process.pid, "SIGKILL");
        };
      }
      syncBuiltinESMExports();
      const fs = await import("@/fs/${moduleOf(call)}.ts");
      const [from, to] = process.argv.slice(2);
      const overwrite = true;
      await ${call};`,
      { args: [from.at("in"), to.at("out")] },
    );
    if (stdout !== "killed") {
      assert.equal(status, 0, stderr);
      return outcomes;
    }
    outcomes.push({ from: treeOf(from.path), to: treeOf(to.path) });
  }
}

/** The contents of the files whose paths match. */
const contents = (tree, pattern) =>
  Object.keys(tree).sort().filter((path) => pattern.test(path) && tree[path] !== "/")
    .map((path) => tree[path]).join();

test("a killed copy() leaves each file whole under its name, old or new", async () => {
  const outcomes = await afterEachKill("fs.copy(from, to, { overwrite })");
  assert.equal(outcomes.length, 3);
  for (const { to } of outcomes) {
    assert.match(contents(to, /^out\/[ab]$/), /^(old|new),(old|new)$/);
    assert.match(contents(to, /^out\/sub/), /^(new)?$/);
    for (const path of Object.keys(to)) {
      assert.ok(/^out(\/\w|$)/.test(path) || TEMPORARY.test(path));
    }
  }
});

for (const [where, makeSource] of [["on one device", tempDir], ["across devices", otherDevice]]) {
  test(`a killed move() ${where} leaves the source whole, and the old folder whole or replaced`, {
    skip: makeSource === otherDevice && skipOtherDevice(),
  }, async () => {
    const outcomes = await afterEachKill("fs.move(from, to, { overwrite })", makeSource);
    const states = outcomes.map(({ from, to }) => {
      assert.equal(contents(from, /^in\//), "new,new,new");
      const state = contents(to, /^out\//);
      if (state === "") assert.match(contents(to, TEMPORARY), /old,old/);
      return state;
    });
    const late = makeSource === otherDevice ? ["new,new,new"] : [];
    assert.deepEqual([...new Set(states)], ["old,old", "", ...late]);
  });
}

test("killed writers of one file leave the old file whole", async () => {
  for (
    const call of [
      'fs.writeJson(to + "/a", 1)',
      'fs.writeJsonLines(to + "/a", [1])',
      'fs.copyFile(from + "/a", to + "/a", { overwrite })',
    ]
  ) {
    const outcomes = await afterEachKill(call);
    assert.deepEqual(outcomes.map(({ to }) => to["out/a"]), ["old"], call);
  }
});
