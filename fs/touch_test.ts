import assert from "node:assert/strict";
import { readFileSync, utimesSync } from "node:fs";
import { test } from "node:test";
import { tempDir } from "../tests/support/temp_dir.ts";
import { isWindows } from "../tests/support/windows.ts";
import { modifiedTime } from "./modified_time.ts";
import { touch } from "./touch.ts";

test("touch() makes an empty file, or renews one and keeps its content", async () => {
  using dir = tempDir({ old: "text" });
  utimesSync(dir.at("old"), 1, 1);
  const before = Date.now();
  for (const [name, content] of [["old", "text"], ["new", ""]]) {
    await touch(dir.at(name));
    assert.equal(readFileSync(dir.at(name), "utf8"), content);
    assert.ok(await modifiedTime(dir.at(name)) >= before);
  }
});

test("touch() sets a given time to the millisecond, on a folder too", async () => {
  using dir = tempDir();
  // Node for Windows reads a time before 1970 as one after 2038.
  for (
    const time of [isWindows ? 1 : -86_400_000, 0, 1_700_000_000_001, new Date(1_700_000_000_999)]
  ) {
    await touch(dir.path, { time });
    assert.deepEqual(await modifiedTime(dir.path), new Date(time));
  }
});

test("touch() rejects an invalid date and a missing folder", async () => {
  using dir = tempDir({ file: "" });
  await assert.rejects(touch(dir.at("a"), { time: new Date(NaN) }), RangeError);
  await assert.rejects(touch(dir.at("a"), { time: 1.7e18 }), RangeError);
  await assert.rejects(touch(dir.at("no/a")), { code: "ENOENT" });
  await assert.rejects(touch(dir.at("file/a")), { code: isWindows ? "ENOENT" : "ENOTDIR" });
});
