import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { test } from "node:test";
import { hasModes } from "../tests/support/file_system.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { readJson } from "./read_json.ts";
import { writeJson } from "./write_json.ts";

test("writeJson() indents as asked, and ends with a newline", async () => {
  using dir = tempDir();
  for (const [indent, text] of [[undefined, "[\n  1\n]\n"], [0, "[1]\n"], ["\t", "[\n\t1\n]\n"]]) {
    await writeJson(dir.at("a"), [1], { indent, mode: 0o600 });
    assert.equal(readFileSync(dir.at("a"), "utf8"), text);
  }
  if (hasModes) assert.equal(statSync(dir.at("a")).mode & 0o777, 0o600);
  await writeJson(dir.at("a"), { at: new Date(0), gone: undefined });
  assert.deepEqual(await readJson(dir.at("a")), { at: "1970-01-01T00:00:00.000Z" });
});

test("writeJson() keeps the old file when JSON cannot carry the value", async () => {
  using dir = tempDir({ a: "old" });
  const cycle = [];
  cycle.push(cycle);
  for (const value of [undefined, cycle, 1n, [NaN], new Set(), Promise.resolve()]) {
    await assert.rejects(writeJson(dir.at("a"), value), TypeError);
  }
  await assert.rejects(writeJson(dir.at("a"), { ids: new Map() }), /a Map at the key "ids"/);
  await assert.rejects(writeJson(dir.at("a"), { id: 1n }), /got 1n at the key "id"/);
  await assert.rejects(writeJson(dir.at("a"), { at: new Date(NaN) }), /invalid Date at the key/);
  for (const indent of [-1, 11]) {
    await assert.rejects(writeJson(dir.at("a"), 1, { indent }), RangeError);
  }
  assert.equal(readFileSync(dir.at("a"), "utf8"), "old");
});
