import dotenv from "dotenv";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { parseEnv } from "./parse_env.ts";

test("parseEnv() reads export, quotes, several lines and comments, and expands nothing", () => {
  for (
    const [text, value] of [
      ["export\tA = b c  # d", "b c"],
      ["A: b", "b"],
      ["A=", ""],
      ["A=# b", ""],
      ["A=b#c", "b"],
      ["A=1\nA=2", "2"],
      ['A={"b": "c=d"}', '{"b": "c=d"}'],
      ["A=$B ${C}", "$B ${C}"],
      ["A=' #b\\n' # c", " #b\\n"],
      ['A="b\\nc\\t\\"d\\""', 'b\nc\\t\\"d\\"'],
      ["A=`'b'\r\n\"c\"`", "'b'\n\"c\""],
      ['A="C:\\temp\\"', "C:\\temp\\"],
    ]
  ) assert.deepEqual([parseEnv(text), dotenv.parse(text)], [{ A: value }, { A: value }], text);
});

test("parseEnv() agrees with dotenv on well-formed files", () => {
  const text = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 });
  const space = text(" \t");
  const common = [..."an=$: \té東", "\\n", "\\r", "\\t"];
  const quoted = (quote) =>
    text([...common, ..."#\n\"'`".replace(quote, ""), `\\${quote}`]).map((s) => quote + s + quote);
  const bare = text([...common, ..."\"'`"]).filter((value) => !/^\s*["'`]/.test(value));
  const comment = text([...common, ..."#\"'`"]).map((words) => `#${words}`);
  const assignment = fc.tuple(
    space,
    fc.constantFrom("", "export ", "export\t "),
    fc.constantFrom("A", "b_2", "c.d-e", "export", "exported", "9"),
    fc.constantFrom("=", " = ", "=\t", ": "),
    fc.oneof(bare, ...[..."\"'`"].map(quoted)),
    space,
    fc.oneof(fc.constant(""), comment),
  ).map((parts) => parts.join(""));
  const lines = fc.array(fc.oneof(assignment, assignment, comment, space));
  fc.assert(
    fc.property(lines, fc.constantFrom("\n", "\r\n", "\r"), (lines, end) => {
      const file = lines.join("\n").replaceAll("\n", end);
      assert.deepEqual(parseEnv(file), dotenv.parse(file));
    }),
    { numRuns: 2000 },
  );
});

test("parseEnv() gives the place of a line that is not well-formed", () => {
  for (
    const [text, line, column, message] of [
      ["A=1\r\nB\r\nC=1", 2, 2, /expected "="/],
      ["A='a\nb'\nMY KEY=1", 3, 3, /expected "="/],
      ["=1", 1, 1, /expected a name/],
      ["[section]", 1, 1, /expected a name/],
      ['A=1\nB="open\nC="c"', 2, 3, /quote is not closed/],
      ['A="a" B="b"', 1, 3, /more than a comment/],
    ]
  ) {
    const expected = { name: "ParseError", file: ".env", line, column, message };
    assert.throws(() => parseEnv(text, { file: ".env" }), expected);
  }
  assert.throws(() => parseEnv(new Uint8Array()), { name: "TypeError", message: /"text"/ });
});

test("parseEnv() treats __proto__ and constructor as data", () => {
  assert.equal(
    JSON.stringify(parseEnv("__proto__=a\nconstructor=b")),
    '{"__proto__":"a","constructor":"b"}',
  );
});
