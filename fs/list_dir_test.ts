import assert from "node:assert/strict";
import { readdirSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { NEEDS_LINKS } from "../tests/support/file_system.ts";
import { fc } from "../tests/support/property.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { listDir } from "./list_dir.ts";

const TREE = { "b.txt": "", "a/z.txt": "", "a/deep/y.log": "", "c/x.txt": "", ".hidden": "" };

async function list(dir, options, folder = "") {
  const paths = await listDir(dir.at(folder), options);
  return paths.map((path) => relative(dir.at(folder), path)).join(" ").replaceAll("\\", "/");
}

test("listDir() lists level by level, in the order of names", async () => {
  using dir = tempDir(TREE);
  assert.equal(await list(dir), ".hidden a b.txt c");
  const all = ".hidden a b.txt c a/deep a/z.txt c/x.txt a/deep/y.log";
  assert.equal(await list(dir, { recursive: true }), all);
});

test("listDir() joins names to the folder as it was given", async () => {
  using dir = tempDir({ "a/b": "" });
  for (const folder of [`${dir.path}/./a//`, pathToFileURL(dir.at("a"))]) {
    assert.deepEqual(await listDir(folder), [dir.at("a/b")]);
  }
  assert.deepEqual(await listDir(relative(".", dir.at("a"))), [relative(".", dir.at("a/b"))]);
  assert.deepEqual((await listDir(".")).sort(), readdirSync(".").sort());
});

test("listDir() filters by type and name", async () => {
  using dir = tempDir(TREE);
  const recursive = true;
  assert.equal(await list(dir, { recursive, type: "directory" }), "a c a/deep");
  assert.equal(await list(dir, { recursive, pattern: /\.txt$/g }), "b.txt a/z.txt c/x.txt");
  assert.equal(await list(dir, { recursive, type: "file", exclude: /^[a.]/ }), "b.txt c/x.txt");
});

test(
  "listDir() ends, and lists the rest, among dangling links and loops",
  NEEDS_LINKS,
  async () => {
    using dir = tempDir({ "in/file": "", "out/far": "" });
    const links = {
      dangling: "no",
      here: ".",
      one: "../out",
      self: "self",
      to: "file",
      two: "../out",
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, dir.at("in", name));
    symlinkSync("..", dir.at("out/up"));
    const recursive = true;
    assert.equal(await list(dir, { recursive }, "in"), "dangling file here one self to two");
    assert.equal(await list(dir, { recursive, type: "directory" }, "in"), "here one two");
    const following = { recursive, type: "file", followSymlinks: true };
    assert.equal(await list(dir, following, "in"), "file to one/far two/far");
  },
);

test("listDir() ends when folders all link to one another", NEEDS_LINKS, async () => {
  const names = [..."abcdefghijkl"];
  using dir = tempDir(Object.fromEntries(names.map((name) => [`${name}/file`, ""])));
  for (const a of names) for (const b of names) symlinkSync(`../${b}`, dir.at(a, b));
  const files = await listDir(dir.path, { recursive: true, followSymlinks: true, type: "file" });
  assert.equal(files.length, 12 * 12);
});

test("listDir() finds every file of a random tree", async () => {
  const paths = fc.array(fc.array(fc.constantFrom(..."abcdé😀 "), { maxLength: 4 }), {
    maxLength: 80,
    size: "max",
  });
  await fc.assert(
    fc.asyncProperty(paths, async (paths) => {
      using dir = tempDir();
      const files = paths.map((folders, index) => dir.write(join(...folders, `${index}`), ""));
      const found = await listDir(dir.path, { recursive: true, type: "file" });
      assert.deepEqual(found.sort(), files.sort());
    }),
    { numRuns: 10 },
  );
});

test("listDir() rejects a missing folder, even with onError, and wrong arguments", async () => {
  using dir = tempDir({ a: "" });
  const path = dir.at("no");
  await assert.rejects(listDir(path, { onError() {} }), { code: "ENOENT", path });
  await assert.rejects(listDir(dir.at("a")), { code: "ENOTDIR" });
  await assert.rejects(listDir(path, { pattern: "*.txt" }), /"pattern" must be a RegExp/);
  await assert.rejects(listDir(path, { type: "dir" }), RangeError);
  await assert.rejects(listDir(path, { onError: true }), TypeError);
});
