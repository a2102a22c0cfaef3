import assert from "node:assert/strict";
import { test } from "node:test";
import { findNameFault } from "./names.ts";

test("findNameFault() refuses on Windows alone what is special there", () => {
  for (
    const name of [
      "c:x",
      "a/b:stream",
      ".. /x",
      "a./b",
      "a/NUL",
      "com1.txt",
      "what?.txt",
      "COM¹",
      "lpt³.c",
      "CONIN$",
      "conout$.a",
      "nul .txt",
      ...'<>"|*\x01\x1f',
    ]
  ) {
    assert.match(findNameFault(name, "file", true), /Windows/);
    assert.equal(findNameFault(name, "file", false), undefined);
  }
  assert.equal(findNameFault("./console/com10/nul x/.null", "file", true), undefined);
});

test("findNameFault() copes with a name of a megabyte", () => {
  for (const piece of [".", " ", "a/", "co"]) {
    assert.equal(findNameFault(`${piece.repeat(2 ** 20)}x`, "file", true), undefined);
  }
});
