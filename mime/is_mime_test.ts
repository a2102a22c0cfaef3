import assert from "node:assert/strict";
import { test } from "node:test";
import { tempDir } from "../tests/support/temp_dir.ts";
import { isMime } from "./is_mime.ts";

test("isMime() matches types, families, regular expressions and lists", async () => {
  using dir = tempDir({ scan: "%PDF-1.7" });
  const global = /pdf/g;
  for (
    const pattern of ["Application/PDF", "application/*", "*/*", global, global, ["a/b", /pdf/]]
  ) {
    assert.equal(await isMime(dir.at("scan"), pattern), true, `${pattern}`);
  }
  for (const pattern of ["image/*", "application/pd", []]) {
    assert.equal(await isMime(dir.at("scan"), pattern), false);
  }
  await assert.rejects(isMime(dir.at("scan"), "pdf"), /"pattern" must be a type such as/);
});
