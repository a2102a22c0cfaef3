import assert from "node:assert/strict";
import { test } from "node:test";
import { existsSync, readdirSync, readFileSync, symlinkSync, utimesSync } from "node:fs";
import { relative } from "node:path";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { FileUtil } from "./file_util.ts";
import { errorOf, resultOf } from "./testdata/support.ts";

test("is_file() and is_dir() tell files, folders and nothing apart", async () => {
  using dir = tempDir({ "a.txt": "" });
  const ask = (method) =>
    Promise.all(["a.txt", ".", "none"].map((name) => resultOf(method, dir.at(name))));
  assert.deepEqual(await ask(FileUtil.is_file), [true, false, false]);
  assert.deepEqual(await ask(FileUtil.is_dir), [false, true, false]);
  assert.deepEqual(await ask(FileUtil.is_directory), [false, true, false]);
});

test("ls() lists by depth, base name and kind", async () => {
  using dir = tempDir({ "a.txt": "", "sub/a.md": "", "sub/b.txt": "" });
  const ls = async (...options) =>
    (await resultOf(FileUtil.ls, dir.path, ...options)).map((path) => relative(dir.path, path))
      .join(" ");
  assert.equal(await ls(), "a.txt sub");
  assert.equal(await ls(null), "a.txt sub");
  assert.equal(await ls({ recurse: true, pattern: /^a/g }), "a.txt sub/a.md");
  assert.equal(await ls({ recurse: true, types: "file", pattern: "txt$" }), "a.txt sub/b.txt");
  assert.equal(await ls({ type: "dir" }), "sub");
  assert.equal(await ls({ types: ["directory", "file"] }), "a.txt sub");
  assert.equal((await errorOf(FileUtil.ls, dir.at("none"))).code, "ENOENT");
  assert.match(
    (await errorOf(FileUtil.ls, dir.path, { types: "pipe" })).message,
    /"types" must be/,
  );
});

test("sanitize_filename() changes only the last name", () => {
  const { sanitize_filename } = FileUtil;
  assert.equal(sanitize_filename("/my docs/año 1.v2.p f"), "/my docs/a-o-1-v2.p-f");
  assert.deepEqual(["..", "a b/", "ok_1-2", ""].map(sanitize_filename), [
    "--",
    "a-b/",
    "ok_1-2",
    "",
  ]);
  assert.equal(sanitize_filename(`${"y".repeat(999)}.md`), `${"y".repeat(260)}.md`);
});

test("uniquify_filename() numbers a name that is taken", () => {
  using dir = tempDir({ "log.txt": "", "log-001.txt": "", bare: "" });
  const uniquify = (...args) => FileUtil.uniquify_filename(dir.path, ...args);
  assert.equal(uniquify("new", ".txt"), "new.txt");
  assert.equal(uniquify("log", "txt"), "log-002.txt");
  assert.equal(uniquify("bare"), "bare-001");
  for (let n = 1; n <= 9; n++) dir.write(`bare-${n}`, "");
  assert.equal(uniquify("bare", "", 1, 2), "bare-10");
  assert.throws(() => uniquify("bare", null, 1, 1), { name: "LimitError" });
});

test("mkdir(), rm() and rmdir() tell whether all went well, and go on past a failure", () => {
  using dir = tempDir({ a: "", b: "", c: "", "tree/deep/leaf": "", "kept/file": "" });
  const { mkdir, rm, rmdir } = FileUtil;
  assert.deepEqual([mkdir(dir.at("x/y")), mkdir(dir.at("x/y")), mkdir(dir.at("a/y"))], [
    true,
    true,
    false,
  ]);
  symlinkSync(dir.at("kept"), dir.at("tree/link"));
  assert.equal(rm([dir.at("a")]), true);
  assert.equal(rm(dir.at("none"), dir.at("tree"), dir.at("b")), false);
  assert.equal(rmdir(dir.at("tree"), dir.at("c")), true);
  assert.equal(rmdir(dir.at("none"), "", null, dir.at("x")), false);
  assert.deepEqual(readdirSync(dir.path, { recursive: true }).sort(), ["kept", "kept/file"]);
});

test("file times are milliseconds or null, and touch() renews them", async () => {
  using dir = tempDir({ old: "content" });
  const { file_age, file_age_sync, file_mtime, file_mtime_sync, touch } = FileUtil;
  const both = async (later, now, name) => [await resultOf(later, dir.at(name)), now(dir.at(name))];
  utimesSync(dir.at("old"), 1000, 1000);
  assert.deepEqual(await both(file_mtime, file_mtime_sync, "old"), [1e6, 1e6]);
  const start = Date.now();
  for (const age of await both(file_age, file_age_sync, "old")) {
    assert.ok(age >= start - 1e6 && age <= Date.now() - 1e6);
  }
  assert.deepEqual(await both(file_mtime, file_mtime_sync, "none"), [null, null]);
  assert.deepEqual(await both(file_age, file_age_sync, "old/none"), [null, null]);
  touch(dir.at("old"));
  assert.ok(file_mtime_sync(dir.at("old")) >= start - 2000);
  assert.equal(readFileSync(dir.at("old"), "utf8"), "content");
  await resultOf(touch, dir.at("new"));
  assert.ok(existsSync(dir.at("new")));
  assert.throws(() => touch(dir.at("none/new")), { code: "ENOENT" });
});

test("copy_file() and move_file() overwrite, and a failed move keeps its source", async () => {
  using dir = tempDir({ a: "new", b: "old", c: "old" });
  await resultOf(FileUtil.copy_file, dir.at("a"), dir.at("b"));
  await resultOf(FileUtil.move_file, dir.at("b"), dir.at("c"));
  assert.equal((await errorOf(FileUtil.move_file, dir.at("c"), dir.at("none/c"))).code, "ENOENT");
  assert.equal((await errorOf(FileUtil.copy_file, dir.at("b"), dir.at("c"))).code, "ENOENT");
  assert.deepEqual(readdirSync(dir.path).sort(), ["a", "c"]);
  assert.equal(readFileSync(dir.at("c"), "utf8"), "new");
});

test("the extension functions take bare extensions and null", () => {
  const names = ["x/y.min.js", ".env", "css", "v1.0/run", null];
  for (const ext of ["ext", "extension"]) {
    assert.deepEqual(names.map(FileUtil[`get_${ext}`]), ["js", "env", "css", "", null]);
    assert.deepEqual(names.map(FileUtil[`strip_${ext}`]), [
      "x/y.min",
      ".env",
      "css",
      "v1.0/run",
      null,
    ]);
    assert.deepEqual(["ts", ".ts", null].map((to) => FileUtil[`replace_${ext}`]("y.js", to)), [
      "y.ts",
      "y.ts",
      "y",
    ]);
  }
});

test("an empty or missing path is no file, no folder, and has no times", async () => {
  for (const path of ["", null, undefined]) {
    assert.equal(await resultOf(FileUtil.is_file, path), false);
    assert.equal(await resultOf(FileUtil.is_dir, path), false);
    assert.equal(await resultOf(FileUtil.file_age, path), null);
    assert.equal(await resultOf(FileUtil.file_mtime, path), null);
    assert.deepEqual([FileUtil.file_age_sync(path), FileUtil.file_mtime_sync(path)], [null, null]);
  }
});
