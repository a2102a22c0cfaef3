import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { formatBytes } from "./format_bytes.ts";
import { parseBytes } from "./parse_bytes.ts";

test("parseBytes() reads decimal and binary units in any case", () => {
  const sizes = {
    "0": 0,
    "-0.1": 0,
    "12 bytes": 12,
    "1B": 1,
    " 1.1 mb\n": 1_100_000,
    "1KB": 1000,
    ".5k": 500,
    "+1\u00a0KiB": 1024,
    "512Mi": 2 ** 29,
    "-1.5 B": -2,
    "8.2 PB": 8.2e15,
    "1 YiB": 2 ** 80,
  };
  for (const [text, size] of Object.entries(sizes)) assert.equal(parseBytes(text), size, text);
  assert.equal(parseBytes("1 MB", { binary: true }), 2 ** 20);
});

test("parseBytes() undoes formatBytes()", () => {
  fc.assert(fc.property(fc.integer({ min: -1e13, max: 1e13 }), fc.boolean(), (size, binary) => {
    assert.equal(parseBytes(formatBytes(size, { binary, digits: 15 })), size);
  }));
});

test("parseBytes() says where text is not a size", () => {
  const columns = {
    "": 1,
    " MB": 2,
    "NaN": 1,
    "1,5 MB": 2,
    "1 iB": 3,
    "1 MB 2 kB": 3,
    "1e3": 2,
    "0x10": 2,
    "1 __proto__": 3,
    ["9".repeat(400)]: 1,
  };
  for (const [text, column] of Object.entries(columns)) {
    assert.throws(() => parseBytes(text), { name: "ParseError", column }, text);
  }
  assert.throws(() => parseBytes(5), /^TypeError: .*"text" .* got 5/);
  assert.throws(() => parseBytes("5", { binary: "no" }), /^TypeError: .*"binary"/);
});
