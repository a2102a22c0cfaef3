import assert from "node:assert/strict";
import { test } from "node:test";
import { tempDir } from "../tests/support/temp_dir.ts";
import { isWindows } from "../tests/support/windows.ts";
import { findUp } from "./find_up.ts";

test("findUp() gives the nearest match, of the wanted type, up to stopAt", async () => {
  using dir = tempDir({ "mark": "", "other": "", "a/mark/x": "", "a/b/own": "" });
  const find = (name, options) => findUp(name, { cwd: dir.at("a/b"), ...options });
  assert.equal(await find("own"), dir.at("a/b/own"));
  assert.equal(await find(["other", "mark"]), dir.at("a/mark"));
  assert.equal(await find("mark", { type: "file" }), dir.at("mark"));
  assert.equal(await find("mark/x", { stopAt: dir.at("a") }), dir.at("a/mark/x"));
  assert.equal(await find("other", { stopAt: dir.at("a") }), undefined);
  assert.equal(await find(crypto.randomUUID()), undefined);
  for (const name of ["", 1, dir.path]) await assert.rejects(find(name), /"name" must be/);
});

test("findUp() stops at stopAt in any letter case, on Windows", {
  skip: !isWindows && "elsewhere paths differ by letter case",
}, async () => {
  using dir = tempDir({ "above": "", "src/sub/a": "" });
  const cwd = dir.at("src/sub");
  assert.equal(await findUp("above", { cwd }), dir.at("above"));
  for (const stopAt of [dir.at("src").toLowerCase(), dir.at("src").toUpperCase()]) {
    assert.equal(await findUp("above", { cwd, stopAt }), undefined);
  }
});
