import assert from "node:assert/strict";
import { test } from "node:test";
import { existsSync, lstatSync, readFileSync, symlinkSync } from "node:fs";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { errorOf, resultOf } from "./testdata/support.ts";
import { ZipUtil } from "./zip_util.ts";

const { zip, unzip, contents } = ZipUtil;
const FILES = { "a.txt": "A", "docs/b c.txt": "B", "docs/.hidden": "H" };

test("zip() makes an archive and adds to it, and unzip() extracts over old files", async () => {
  using dir = tempDir({ ...FILES, "out/a.txt": "old" });
  await resultOf(zip, dir.path, "all.zip", "a.txt");
  await resultOf(zip, dir.path, "all.zip", ["docs"]);
  assert.deepEqual(await resultOf(contents, dir.at("all.zip")), [
    "a.txt",
    "docs/",
    "docs/.hidden",
    "docs/b c.txt",
  ]);
  await resultOf(unzip, dir.path, "all.zip", "out");
  await resultOf(unzip, dir.at("all.zip"), dir.at("new"));
  assert.equal(readFileSync(dir.at("out/a.txt"), "utf8"), "A");
  assert.equal(readFileSync(dir.at("new/docs/b c.txt"), "utf8"), "B");
});

test("zip() takes its paths in either order, with or without a folder", async () => {
  using dir = tempDir(FILES);
  const [archive, file] = [dir.at("x.zip"), dir.at("a.txt")];
  for (
    const args of [[archive, file], [null, archive, [file]], [file, archive], [
      dir.path,
      ["a.txt"],
      "x.zip",
    ]]
  ) {
    await resultOf(zip, ...args);
    assert.deepEqual(await resultOf(contents, archive), ["a.txt"]);
    dir.write("x.zip", Uint8Array.of(0x50, 0x4b, 5, 6, ...Array(18).fill(0)));
  }
  await resultOf(zip, dir.path, "outer.zip", "x.zip");
  assert.deepEqual(await resultOf(contents, dir.at("outer.zip")), ["x.zip"]);
});

test("zip() expands a final star", async () => {
  using dir = tempDir(FILES);
  await resultOf(zip, dir.path, "x.zip", "docs/*");
  assert.deepEqual(await resultOf(contents, dir.at("x.zip")), ["docs/b c.txt"]);
});

test("ZipUtil gives its failures to the callback", async () => {
  using dir = tempDir(FILES);
  assert.equal((await errorOf(zip, dir.path, "x.zip", "none")).code, "ENOENT");
  assert.equal(existsSync(dir.at("x.zip")), false);
  assert.equal((await errorOf(unzip, dir.path, "a.txt", "out")).name, "ParseError");
  assert.equal((await errorOf(contents, dir.at("x.zip"))).code, "ENOENT");
  assert.match((await errorOf(zip, 5, "a.txt")).message, /"zipfile" must be a string/);
});

test("zip() stores what a link leads to, so that unzip() takes the archive", async () => {
  using dir = tempDir(FILES);
  symlinkSync(dir.at("a.txt"), dir.at("docs/link"));
  await resultOf(zip, dir.path, "x.zip", "docs");
  await resultOf(unzip, dir.path, "x.zip", "out");
  assert.ok(lstatSync(dir.at("out/docs/link")).isFile());
  assert.equal(readFileSync(dir.at("out/docs/link"), "utf8"), "A");
});
