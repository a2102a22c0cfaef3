import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, symlinkSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { NEEDS_LINKS } from "../tests/support/file_system.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { remove } from "./remove.ts";

test("remove() removes files and trees, and takes no notice of what is missing", async () => {
  using dir = tempDir({ file: "", "tree/a/b/c": "", "tree/d": "", keep: "" });
  for (const name of ["file", "tree", "no", "keep/no"]) await remove(dir.at(name));
  assert.deepEqual(readdirSync(dir.path), ["keep"]);
});

test("remove() never follows a link, even with a final slash", NEEDS_LINKS, async () => {
  using dir = tempDir({ "keep/a": "", "tree/b": "" });
  symlinkSync("keep", dir.at("link"));
  symlinkSync("../keep", dir.at("tree/link"));
  await remove(`${dir.at("link")}/`);
  await remove(dir.at("tree"));
  assert.deepEqual([readdirSync(dir.path), readdirSync(dir.at("keep"))], [["keep"], ["a"]]);
});

test(
  "remove() copes with names that are not UTF-8",
  { skip: process.platform !== "linux" },
  async () => {
    using dir = tempDir({ "tree/a": "" });
    spawnSync("sh", ["-c", "touch \"$(printf 'caf\\351')\""], { cwd: dir.at("tree") });
    assert.equal(readdirSync(dir.at("tree")).length, 2);
    await remove(dir.at("tree"));
    assert.deepEqual(readdirSync(dir.path), []);
  },
);

test("remove() without recursion takes only an empty folder", async () => {
  using dir = tempDir({ "a/b": "" });
  await assert.rejects(remove(dir.at("a"), { recursive: false }), { code: "ENOTEMPTY" });
  for (const name of ["a/b", "a"]) await remove(dir.at(name), { recursive: false });
  assert.deepEqual(readdirSync(dir.path), []);
});

test("remove() refuses a path that ends in dots", async () => {
  using dir = tempDir({ "a/b/c": "" });
  for (const end of [".", "..", "../"]) {
    await assert.rejects(remove(`${dir.at("a/b")}/${end}`), RangeError);
  }
  await assert.rejects(remove(dir.at("a"), { recursive: "false" }), TypeError);
  assert.ok(existsSync(dir.at("a/b/c")));
});
