import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { fc } from "../tests/support/property.ts";
import { sniffMime } from "./sniff_mime.ts";

const latin1 = (text) => Buffer.from(text, "latin1");

test("sniffMime() knows binary formats by their signatures", async () => {
  assert.equal(await sniffMime(gzipSync("hello")), "application/gzip");
  assert.equal(await sniffMime(latin1("\xff\xd8\xff\xe0")), "image/jpeg");
  assert.equal(await sniffMime(latin1("GIF89a\x01\0\x01\0")), "image/gif");
  assert.equal(await sniffMime(latin1("%PDF-1.4\n%\xe2\xe3\n")), "application/pdf");
});

test("sniffMime() takes text for text, in any encoding and whatever its first letters", async () => {
  const utf16 = Buffer.from("\ufeffhi", "utf16le");
  for (
    const bytes of [
      utf16,
      Buffer.from(utf16).swap16(),
      utf16.subarray(2),
      latin1("BMW café"),
      latin1("été"),
      ...["MZ notes", "ID3 tags", "G".repeat(400), '{"a": 1}', "\ufeff東京", "\x1b[1mlog"].map((
        text,
      ) => Buffer.from(text)),
    ]
  ) assert.equal(await sniffMime(bytes), "text/plain", `${bytes}`);
});

test("sniffMime() finds SVG, HTML and XML after a prolog", async () => {
  for (
    const [text, type] of [
      ['\ufeff<?xml version="1.0"?>\n<!-- a > b -->\n<svg xmlns="x"/>', "image/svg+xml"],
      ['<!DOCTYPE svg PUBLIC "x" [<!ENTITY a "b">]><svg/>', "image/svg+xml"],
      ["\n<!doctype HTML><p>", "text/html"],
      ['<?xml version="1.0"?><feed><svg/></feed>', "application/xml"],
      ["<!-- never closed <svg/>", "text/plain"],
    ]
  ) assert.equal(await sniffMime(Buffer.from(text)), type, text);
});

test("sniffMime() gives undefined for empty or unknown content, and refuses a string", async () => {
  assert.equal(await sniffMime(new Uint8Array()), undefined);
  assert.equal(await sniffMime(Uint8Array.of(1, 2, 3, 4, 5)), undefined);
  await assert.rejects(sniffMime("text"), /"bytes" must be a Uint8Array/);
});

test("sniffMime() answers for damaged files too", async () => {
  const starts = fc.constantFrom(
    "",
    "PK\x03\x04",
    "\x89PNG\r\n\x1a\n",
    "ID3",
    "II*\0",
    "\x1f\x8b\x08",
    "\x1aE\xdf\xa3",
  );
  await fc.assert(
    fc.asyncProperty(starts, fc.uint8Array({ maxLength: 64, size: "max" }), async (start, rest) => {
      assert.match(
        await sniffMime(Buffer.concat([latin1(start), rest])) ?? "a/b",
        /^\w+\/[\w.+-]+$/,
      );
    }),
  );
});
