import { TextReader, Uint8ArrayWriter, ZipWriter } from "@zip.js/zip.js";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { crc32 } from "node:zlib";
import { LimitError } from "../errors/limit_error.ts";
import { ParseError } from "../errors/parse_error.ts";
import { fc } from "../tests/support/property.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { forgeZip, numbers } from "../tests/support/zip.ts";
import { listZip } from "./list_zip.ts";
import { openZip } from "./open_zip.ts";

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
  assert.deepEqual(await namesOf([Uint8Array.of(0x80)], { encoding: "windows-1252" }), ["€"]);
  assert.deepEqual(await namesOf(["é"], { encoding: "CP437" }), ["├⌐"]);
});

test("listZip() takes a Unicode Path field only if it holds a name", async () => {
  const nameWith = async (name, unicode, options?) => {
    const field = [Uint8Array.of(1), numbers(4, crc32(name)), Buffer.from(unicode)];
    return (await list([{ name, extra: { 0x7075: Buffer.concat(field) } }], options))[0].name;
  };
  assert.equal(await nameWith("_.txt", "日.txt"), "日.txt");
  for (const useless of ["", Uint8Array.of(0xff)]) {
    assert.equal(await nameWith("é.txt", useless), "é.txt");
    assert.equal(await nameWith("a\\", useless), "a/");
    const options = { encoding: "shift_jis" };
    assert.equal(await nameWith(Uint8Array.of(0x95, 0x5c), useless, options), "表");
  }
  const high = Uint8Array.from({ length: 128 }, (_, index) => 128 + index);
  assert.equal(await nameWith(high, ""), (await namesOf([high]))[0]);
});

test("listZip() reads 32 bits of seconds in the era that the DOS year gives", async () => {
  for (const year of [1960, 2020, 2038, 2040, 2107]) {
    const modified = new Date(Date.UTC(year, 5, 1, 0, 0, 1));
    const time = numbers(4, modified / 1000 >>> 0);
    const both = Buffer.concat([time, time]);
    const fields = [{ 0x5455: Buffer.concat([Uint8Array.of(1), time]) }, { 0x5855: both }, {
      0xd: both,
    }];
    const listed = await list(
      fields.map((extra) => ({ name: "a", year: Math.max(year, 1980), extra })),
    );
    assert.deepEqual(listed.map((entry) => entry.modified), [modified, modified, modified]);
  }
  const wrongDosYear = { name: "a", year: 2098, extra: { 0x5455: Uint8Array.of(1, 0, 0, 0, 0) } };
  assert.deepEqual((await list([wrongDosYear]))[0].modified, new Date(0));
});

test("listZip() takes bytes and a Blob, and names no place in their faults", async () => {
  const padded = Buffer.concat([Buffer.alloc(5), forgeZip([{ name: "a" }]), Buffer.alloc(5)]);
  for (const wrap of [(bytes) => bytes, (bytes) => new Blob([bytes])]) {
    assert.equal((await listZip(wrap(padded.subarray(5, -5))))[0].name, "a");
    await assert.rejects(listZip(wrap(Buffer.from("text"))), {
      name: "ParseError",
      message: "Cannot list a zip: the file is not a zip archive, or is damaged",
      file: undefined,
    });
  }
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

test("listZip() is not misled by signatures in the comment, or by a misstated directory", async () => {
  const archive = forgeZip([{ name: "a" }]);
  const comment = Buffer.alloc(65_535, "PK\x05\x06");
  const commented = Buffer.concat([archive.subarray(0, -2), numbers(2, comment.length), comment]);
  const misstated = (at, value) => {
    const copy = Buffer.from(archive);
    copy.writeUInt32LE(value, copy.length - at);
    return copy;
  };
  const wrong = [misstated(6, 0), misstated(6, 9999), misstated(10, 0), misstated(10, 9999)];
  for (const bytes of [commented, ...wrong]) {
    using opened = await openZip(bytes);
    assert.equal(await opened.readText("a"), "");
  }
});

test("listZip() refuses an archive whose comment holds a second directory", async () => {
  const [outer, inner] = ["a", "b"].map((name) => forgeZip([{ name }]));
  const bytes = Buffer.concat([outer.subarray(0, -2), numbers(2, inner.length), inner]);
  await assert.rejects(listZip(bytes), /ParseError.*more than one directory/);
});

test("listZip() refuses a Zip64 field that is too short, or holds too large a number", async () => {
  for (const field of [Buffer.alloc(4), Buffer.alloc(8, 0xff)]) {
    const entries = [{ name: "a", size: 0xffffffff, extra: { 1: field } }];
    await assert.rejects(list(entries), /ParseError.*Zip64 field is invalid/);
  }
});

test("openZip() reads what zip.js writes, with any prefix, comment and kind of time", async () => {
  const entry = fc.record({
    name: fc.string({ unit: fc.constantFrom(..."ab é日😀"), minLength: 1 }).map((s) => `x${s}x`),
    text: fc.string(),
    modified: fc.integer({ min: 200_000_000, max: 2_000_000_000 }).map((n) => new Date(n * 2000)),
  });
  const entries = fc.uniqueArray(entry, { selector: ({ name }) => name, maxLength: 3 });
  const [flag, bytes] = [fc.boolean(), fc.uint8Array()];
  const options = fc.record({ zip64: flag, dataDescriptor: flag, ntfsTimestamp: flag });
  const property = fc.asyncProperty(entries, options, bytes, bytes, async (all, how, pre, note) => {
    const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, ...how });
    for (const { name, text, modified } of all) {
      await writer.add(name, new TextReader(text), { lastModDate: modified, comment: text });
    }
    using archive = await openZip(Buffer.concat([pre, await writer.close(note)]));
    const read = archive.entries.map(async ({ name, modified }) => (
      { name, text: await archive.readText(name), modified }
    ));
    assert.deepEqual(await Promise.all(read), all.map((entry) => ({ ...entry })));
  });
  await fc.assert(property, { numRuns: 40 });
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
      assert.ok(error.message.endsWith(` (${error.file})`), error.message);
      assert.ok(!error.stack.includes("a.zip:1"), error.stack);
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
