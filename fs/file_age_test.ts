import assert from "node:assert/strict";
import { utimesSync } from "node:fs";
import { test } from "node:test";
import { tempDir } from "../tests/support/temp_dir.ts";
import { fileAge } from "./file_age.ts";

test("fileAge() counts milliseconds since the last change, and is never negative", async () => {
  using dir = tempDir({ a: "" });
  utimesSync(dir.at("a"), 1, 1000);
  const before = Date.now();
  const now = await fileAge(dir.at("a")) + 1e6;
  assert.ok(before <= now && now <= Date.now());
  utimesSync(dir.at("a"), 1, new Date(before + 1e9));
  assert.equal(await fileAge(dir.at("a")), 0);
  await assert.rejects(fileAge(dir.at("no")), { code: "ENOENT" });
});
