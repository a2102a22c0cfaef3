import assert from "node:assert/strict";
import {
  existsSync,
  linkSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  symlinkSync,
} from "node:fs";
import { test } from "node:test";
import { NEEDS_LINKS } from "../tests/support/file_system.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { moveFile } from "./move_file.ts";

const read = (path) => readFileSync(path, "utf8");

test("moveFile() overwrites only when told to", async () => {
  using dir = tempDir({ a: "new", c: "old" });
  await moveFile(dir.at("a"), dir.at("b"));
  await assert.rejects(moveFile(dir.at("b"), dir.at("c")), { code: "EEXIST", path: dir.at("c") });
  assert.equal(read(dir.at("c")), "old");
  await moveFile(dir.at("b"), dir.at("c"), { overwrite: true });
  assert.deepEqual([readdirSync(dir.path), read(dir.at("c"))], [["c"], "new"]);
});

test("moveFile() lets one of several files take a name, and keeps the others", async () => {
  const names = [..."abcdefgh"];
  using dir = tempDir(Object.fromEntries(names.map((name) => [name, name])));
  const moves = await Promise.allSettled(names.map((name) => moveFile(dir.at(name), dir.at("z"))));
  assert.equal(moves.filter(({ status }) => status === "fulfilled").length, 1);
  assert.deepEqual(readdirSync(dir.path).map((name) => read(dir.at(name))).sort(), names);
});

test("moveFile() onto itself, under any name, keeps the content", NEEDS_LINKS, async () => {
  using dir = tempDir({ a: "text" });
  symlinkSync(".", dir.at("here"));
  symlinkSync("a", dir.at("soft"));
  linkSync(dir.at("a"), dir.at("hard"));
  for (const name of ["a", "here/a"]) {
    for (const overwrite of [false, true]) await moveFile(dir.at("a"), dir.at(name), { overwrite });
  }
  const overwrite = true;
  await assert.rejects(moveFile(dir.at("soft"), dir.at("a"), { overwrite }), { code: "EINVAL" });
  await moveFile(dir.at("hard"), dir.at("a"));
  assert.deepEqual([read(dir.at("a")), existsSync(dir.at("hard"))], ["text", false]);
});

test("moveFile() moves a link itself", NEEDS_LINKS, async () => {
  using dir = tempDir();
  symlinkSync("nowhere", dir.at("a"));
  await moveFile(dir.at("a"), dir.at("b"));
  assert.deepEqual([readdirSync(dir.path), readlinkSync(dir.at("b"))], [["b"], "nowhere"]);
});

test("moveFile() keeps the source when it fails", async () => {
  using dir = tempDir({ a: "text", "folder/b": "" });
  await assert.rejects(moveFile(dir.at("a"), dir.at("no/a")), { code: "ENOENT" });
  await assert.rejects(moveFile(dir.at("a"), dir.at("folder")), { code: "EISDIR" });
  await assert.rejects(moveFile(dir.at("folder"), dir.at("c")), { code: "EISDIR" });
  await assert.rejects(moveFile(dir.at("a"), dir.at("c"), { overwrite: "no" }), TypeError);
  assert.deepEqual(readdirSync(dir.path).sort(), ["a", "folder"]);
});
