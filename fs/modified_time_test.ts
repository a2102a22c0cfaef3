import assert from "node:assert/strict";
import { utimesSync } from "node:fs";
import { test } from "node:test";
import { tempDir } from "../tests/support/temp_dir.ts";
import { modifiedTime } from "./modified_time.ts";

test("modifiedTime() gives the time, and rejects for a missing file", async () => {
  using dir = tempDir({ a: "" });
  utimesSync(dir.at("a"), 1, 1_700_000_000);
  assert.deepEqual(await modifiedTime(dir.at("a")), new Date(1.7e12));
  await assert.rejects(modifiedTime(dir.at("no")), { code: "ENOENT", path: dir.at("no") });
});
