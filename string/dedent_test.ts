import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { dedent } from "./dedent.ts";

test("dedent() removes only the white space that all lines share", () => {
  const texts = {
    "": "",
    "  ": "",
    "\n": "",
    "  😀": "😀",
    "a\n  b": "a\n  b",
    "\n\n  a\n \n    b \n\n  ": "\na\n\n  b \n",
    "\r\n  a\r\n \r\n   b\r\n ": "a\r\n\r\n b",
    "\t a\n\t\tb": " a\n\tb",
  };
  for (const [text, expected] of Object.entries(texts)) {
    assert.equal(dedent(text), expected, JSON.stringify(text));
  }
  assert.equal(dedent("  a\n".repeat(1e6)).length, 2e6 - 1);
});

test("dedent() inserts a template's values as they are", () => {
  assert.equal(dedent`\n    a\n  ${"$&\nb"} ${NaN}\n  ${""}`, "  a\n$&\nb NaN\n");
  assert.equal(dedent`a\n    b${1}\n  `, "a\nb1");
  assert.equal(dedent`${1} ${2} `, "1 2 ");
});

test("dedent() refuses what is not text", () => {
  assert.throws(() => dedent(null), /^TypeError: .*"text" .* got null/);
  assert.throws(() => dedent`C:\users`, /^TypeError: .*valid escapes/);
});

test("dedent() agrees with es-toolkit on lines indented with spaces", () => {
  const line = fc.tuple(fc.nat(4), fc.constantFrom("", "a", "b ", "$", "$ c$")).map((
    [width, text],
  ) => " ".repeat(width) + text);
  fc.assert(fc.property(fc.array(line), (lines) => {
    const text = lines.join("\n");
    assert.equal(dedent(text), toolkit.dedent(text));
    const parts = `\n${text}\n  `.split("$");
    const values = parts.slice(1).map((_, index) => `${index}\n x`);
    assert.equal(dedent(parts, ...values), toolkit.dedent(parts, ...values));
  }));
});

test("dedent() takes the margin of a template from its source lines", () => {
  const opened = dedent`\
    a
      b
  `;
  assert.equal(opened, "a\n  b");
  const escaped = dedent`
    a\nb ${1}\n  c
    \td \
    e\\
    f\
  `;
  assert.equal(escaped, "a\nb 1\n  c\n\td e\\\nf");
});

test("dedent() gives each escape the meaning that it has in any template", () => {
  const text = dedent`
    \0\b\f\r\t\v\x41\u00e9\u{1F600}\ud83d\ude00\`\${}\\n\'é😀
  `;
  assert.equal(text, "\0\b\f\r\t\vAé😀😀`${}\\n'é😀");
});
