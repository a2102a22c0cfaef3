import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { LimitError } from "../errors/limit_error.ts";
import { ParseError } from "../errors/parse_error.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { forgeZip } from "../tests/support/zip.ts";
import { listZip } from "./list_zip.ts";

async function list(archive, options?) {
  using dir = tempDir({ "a.zip": Array.isArray(archive) ? forgeZip(archive) : archive });
  return await listZip(pathToFileURL(dir.at("a.zip")), options);
}

async function namesOf(names, options?) {
  return (await list(names.map((name) => ({ name })), options)).map(({ name }) => name);
}

test("listZip() gives name, size, time and kind, in the stored order", async () => {
  const modified = new Date(2020, 0, 1);
  assert.deepEqual(
    await list([
      { name: "z.txt", content: "x".repeat(500), method: 8 },
      { name: "a/" },
      { name: "b", mode: 0o40755 },
    ]),
    [
      { name: "z.txt", size: 500, modified, isDirectory: false },
      { name: "a/", size: 0, modified, isDirectory: true },
      { name: "b/", size: 0, modified, isDirectory: true },
    ],
  );
  assert.deepEqual(await list([]), []);
});

test("listZip() reads UTF-8 without its flag, CP437, backslashes and control codes", async () => {
  const cp437 = Buffer.from("caf\x82 \x9b.txt", "latin1");
  assert.deepEqual(
    await namesOf(["日本語/é.txt", cp437, "a\\b\\c.txt", "d\\", "Icon\r"]),
    ["日本語/é.txt", "café ¢.txt", "a/b/c.txt", "d/", "Icon\r"],
  );
});

test("listZip() takes the encoding of names that are not marked as UTF-8", async () => {
  // The second byte of 表 is that of a backslash.
  const entries = [{ name: Uint8Array.of(0x95, 0x5c) }, { name: "é", flags: 0x800 }];
  const listed = await list(entries, { encoding: "shift_jis" });
  assert.deepEqual(listed.map(({ name }) => name), ["表", "é"]);
  assert.deepEqual(await namesOf(["é"], { encoding: "CP437" }), ["├⌐"]);
});

test("listZip() shows unsafe and encrypted entries", async () => {
  assert.deepEqual(await namesOf(["../x", "/x"]), ["../x", "/x"]);
  assert.equal((await list([{ name: "secret", flags: 1 }]))[0].name, "secret");
});

test("listZip() finds all of 65,540 entries whose count has wrapped", async () => {
  const names = Array.from({ length: 65_540 }, (_, index) => String(index));
  assert.deepEqual(await namesOf(names), names);
});

test("listZip() reads an archive with other bytes before or after it", async () => {
  const archive = forgeZip([{ name: "a" }]);
  const extra = Buffer.from("#!/bin/sh\n");
  for (const parts of [[extra, archive], [archive, extra], [extra, archive, extra]]) {
    assert.equal((await list(Buffer.concat(parts)))[0].name, "a");
  }
});

test("listZip() stops at maxEntries", async () => {
  assert.equal((await namesOf(["a", "b"], { maxEntries: 2 })).length, 2);
  await assert.rejects(namesOf(["a", "b", "c"], { maxEntries: 2 }), (error) => {
    assert.ok(error instanceof LimitError);
    assert.equal(error.limit, 2);
    assert.match(error.message, /more than 2 entries; raise "maxEntries"/);
    return true;
  });
});

test("listZip() says what is wrong with a file that it cannot read", async () => {
  const good = forgeZip([{ name: "a", content: "some text" }]);
  const nested = forgeZip([{ name: "a.zip", content: good }]);
  const patched = (offset, ...bytes) => {
    const copy = Buffer.from(good);
    copy.set(bytes, offset);
    return copy;
  };
  const directory = good.readUInt32LE(good.length - 6);
  for (
    const [bytes, message] of [
      ["", /not a zip archive/],
      ["<html>Not found, and this is long enough</html>", /not a zip archive/],
      [good.subarray(0, 60), /damaged: its directory is missing/],
      [nested.subarray(0, -30), /damaged: its directory is missing/],
      [patched(directory, 0), /damaged: Central directory/],
      [patched(directory, 0x50, 0x4b, 6, 8), /is encrypted/],
      [patched(good.length - 18, 1), /split archive/],
    ]
  ) {
    await assert.rejects(list(bytes), (error) => {
      assert.ok(error instanceof ParseError);
      assert.match(error.message, message);
      assert.match(error.file, /a\.zip$/);
      return true;
    });
  }
});

test("listZip() keeps the code and path of a system error", async () => {
  using dir = tempDir();
  await assert.rejects(listZip(dir.at("none")), { code: "ENOENT", path: dir.at("none") });
  await assert.rejects(listZip(dir.path), { code: "EISDIR", path: dir.path });
});

test("listZip() rejects wrong arguments", async () => {
  await assert.rejects(listZip(5), { name: "TypeError", message: /"zipPath" must be .*got 5/ });
  await assert.rejects(listZip("a", null), { name: "TypeError", message: /"options"/ });
  await assert.rejects(listZip("a", { maxEntries: -1 }), /RangeError.*"maxEntries"/);
  await assert.rejects(listZip("a", { encoding: "klingon" }), /RangeError.*"encoding".*"klingon"/);
  await assert.rejects(listZip("a", { encoding: 437 }), /TypeError.*"encoding"/);
});
