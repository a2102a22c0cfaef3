import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { tempDir, treeOf } from "../../tests/support/temp_dir.ts";
import { renameAll } from "./rename_all.ts";

const FILES = { "a": "old", "c": "old", "a.new": "new", "b.new": "new", "c.new": "new" };
const REPLACING = { action: "test", overwrite: true };

function renamings(dir, names = "abc") {
  return [...names].map((name) => ({ draft: dir.at(`${name}.new`), to: dir.at(name) }));
}

/** Makes the calls of `fs[name]` fail for which `fails` is true. */
function failing(name, fails) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (fails(...args)) throw Object.assign(new Error("I/O error"), { code: "EIO" });
    return real(...args);
  };
  return { [Symbol.dispose]: () => void (fs[name] = real) };
}

for (const hasLinks of [true, false]) {
  const where = hasLinks ? "with hard links" : "without hard links";

  test(`renameAll() replaces every file and leaves no backup, ${where}`, async () => {
    using dir = tempDir(FILES);
    using _ = failing("linkSync", () => !hasLinks);
    await renameAll(renamings(dir), REPLACING);
    assert.deepEqual(treeOf(dir.path), { a: "new", b: "new", c: "new" });
  });

  test(`renameAll() restores the old files whichever rename fails, ${where}`, async () => {
    for (const name of "abc") {
      using dir = tempDir(FILES);
      using _links = failing("linkSync", () => !hasLinks);
      using _renames = failing("renameSync", (from) => from === dir.at(`${name}.new`));
      await assert.rejects(renameAll(renamings(dir), REPLACING), {
        code: "EIO",
        path: dir.at(name),
      });
      const left = Object.entries(treeOf(dir.path)).filter(([file]) => !file.endsWith(".new"));
      assert.deepEqual(Object.fromEntries(left), { a: "old", c: "old" });
    }
  });
}

test("renameAll() without overwrite takes back files and folders when a name is taken", async () => {
  using dir = tempDir({ ...FILES, "d.new/inner": "new" });
  const before = treeOf(dir.path);
  delete before["b.new"];
  await assert.rejects(renameAll(renamings(dir, "bdc"), { action: "test", overwrite: false }), {
    code: "EEXIST",
    path: dir.at("c"),
  });
  assert.deepEqual(treeOf(dir.path), before);
});
