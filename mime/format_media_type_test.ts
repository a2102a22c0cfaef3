import assert from "node:assert/strict";
import { test } from "node:test";
import { MIMEType } from "node:util";
import { fc } from "../tests/support/property.ts";
import { formatMediaType } from "./format_media_type.ts";
import { parseMediaType } from "./parse_media_type.ts";

const format = (parameters) => formatMediaType({ type: "a/b", parameters });

test("formatMediaType() quotes only what needs it", () => {
  assert.equal(formatMediaType({ type: "Text/HTML" }), "text/html");
  assert.equal(
    format({ A: "B", c: "", d: undefined, e: 'f "\\' }),
    'a/b; a=B; c=""; e="f \\"\\\\"',
  );
});

test("formatMediaType() writes what parseMediaType() and the runtime read back", () => {
  const name = fc.constantFrom("a", "x-y", "__proto__", "constructor");
  const value = fc.string({ unit: fc.constantFrom(...'aZ9 \t;,="\\/é') });
  const entries = fc.uniqueArray(fc.tuple(name, value), { selector: ([key]) => key });
  fc.assert(fc.property(entries, (entries) => {
    const text = format(Object.fromEntries(entries));
    assert.deepEqual(Object.entries(parseMediaType(text).parameters), entries);
    assert.deepEqual([...new MIMEType(text).params], entries);
  }));
});

test("formatMediaType() refuses what a header cannot hold", () => {
  for (const value of ["a\r\nSet-Cookie: b", "\0", "😀", "e\u0301"]) {
    assert.throws(() => format({ name: value }), {
      name: "RangeError",
      message: /parameters\.name/,
    });
  }
  assert.throws(() => format(new Map([["a", "b"]])), /"parameters" must be an object with keys/);
  assert.throws(() => format({ q: NaN }), TypeError);
  for (const name of ["", "a=b", "a\n"]) assert.throws(() => format({ [name]: "c" }), RangeError);
  for (const type of ["", "text", "a/", "a/b/c", "a/b; c=d", "a/b\n"]) {
    assert.throws(() => formatMediaType({ type }), /"type" must be a media type/);
  }
  assert.throws(() => formatMediaType("text/html"), /"mediaType" must be an object/);
});
