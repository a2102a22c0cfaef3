import { parse as parseWithPeer } from "jsonc-parser";
import assert from "node:assert/strict";
import { test } from "node:test";
import { ParseError } from "../errors/parse_error.ts";
import { fc } from "../tests/support/property.ts";
import { parseJsonc } from "./parse_jsonc.ts";

test("parseJsonc() passes comments, trailing commas and a byte-order mark", () => {
  for (
    const [text, value] of [
      ['\ufeff{"a": "", "b": "x//y"} // note', { a: "", b: "x//y" }],
      ['/* a */ { /**/ "a" /***/ : // b\n 1 /* c */ , /* d */ } /* e */', { a: 1 }],
      ["[1, // one\r2, // two\r\n[3,],\n]", [1, 2, [3]]],
      ['["/* kept */", ",]", "\\\\", "\\"//", ]', ["/* kept */", ",]", "\\", '"//']],
      ['[ // it\'s "quoted\n 1 /* " */ ]', [1]],
      ["// \u2028 still a comment\n1", 1],
      ["/*/ 1 */ 2", 2],
    ]
  ) assert.deepEqual(parseJsonc(text), value, text);
});

test("parseJsonc() keeps __proto__ as data", () => {
  const value = parseJsonc('{"__proto__": {"a": 1},}');
  assert.deepEqual(Object.keys(value), ["__proto__"]);
  assert.equal(Object.getPrototypeOf(value), Object.prototype);
});

test("parseJsonc() gives the place and the cause of a fault", () => {
  for (
    const [text, line, column, cause] of [
      ["", 1, 1, /the document is empty/],
      ["\ufeff \n// nothing\n", 1, 1, /the document is empty/],
      ["{\n  “a”: 1\n}", 2, 3, /curly quote \(“\)/],
      ['{"a": "b”,\n"c": 1}', 1, 9, /curly quote cannot close/],
      ["{\"a\": 'b'}", 1, 7, /single quote/],
      ['{\n"a": 1 // one\n"b": 2}', 2, 7, /comma is missing/],
      ["[1/**/2]", 1, 3, /comma is missing/],
      ["{a: 1}", 1, 2, /a key in double quotes, got "a"/],
      ['{"a" = 1}', 1, 6, /":" after the key, got "="/],
      ['{"a" "b"}', 1, 6, /got a string/],
      ['{"a": yes}', 1, 7, /text needs double quotes\), got "yes"/],
      ["[True]", 1, 2, /"True" must be in lower case/],
      ["[007]", 1, 2, /"007" is not a valid number/],
      ["[1.]", 1, 2, /not a valid number/],
      ["[,]", 1, 2, /expected a value, got ","/],
      ["{/**/,}", 1, 6, /expected a key/],
      ["[1,,]", 1, 4, /expected a value/],
      ['{"a":,}', 1, 6, /expected a value/],
      ["[1}", 1, 3, /expected "," or "]", got "}"/],
      ['{"a": [1,\n2', 1, 7, /this "\[" is never closed/],
      ['["a\n"]', 1, 2, /string is not closed/],
      ['"a', 1, 1, /string is not closed/],
      ['"a\tb"', 1, 3, /U\+0009 must be written \\t/],
      ['"\\n C:\\Users"', 1, 7, /write \\\\ for a backslash/],
      ["[1] /* open", 1, 5, /comment is not closed/],
      ["[1] / 2", 1, 5, /expected the end of the document, got "\/"/],
      ["# note\n{}", 1, 1, /comments start with \/\//],
      ["{}\n{}", 2, 1, /expected the end of the document/],
      ["[\u00a01]", 1, 2, /invisible character U\+00A0/],
      ['\ufeff["😀", ?]', 1, 7, /got "\?"/],
    ]
  ) {
    assert.throws(() => parseJsonc(text), { name: "ParseError", line, column, message: cause });
  }
});

test("parseJsonc() counts lines that end with LF, CRLF or CR alike, and names the file", () => {
  for (const end of ["\n", "\r\n", "\r"]) {
    const text = ["[ // list", "", "  1,", "  ?", "]"].join(end);
    const expected = { file: "a.json", line: 4, column: 3, message: /\(a\.json:4:3\)$/ };
    assert.throws(() => parseJsonc(text, { file: "a.json" }), expected);
  }
});

test("parseJsonc() takes only strict JSON with comments: false", () => {
  const strictly = (text) => parseJsonc(text, { comments: false });
  assert.deepEqual(strictly('\ufeff{"a": "//"}'), { a: "//" });
  assert.throws(() => strictly("[1] // one"), { column: 5, message: /allows no comments/ });
  assert.throws(() => strictly("[1, ]"), { column: 3, message: /allows no trailing comma/ });
});

test("parseJsonc() refuses wrong arguments", () => {
  assert.throws(() => parseJsonc(new Uint8Array()), { name: "TypeError", message: /"text"/ });
  assert.throws(() => parseJsonc("1", "a.json"), { name: "TypeError", message: /"options"/ });
});

test("parseJsonc() reads and diagnoses 100,000 levels of nesting", () => {
  const open = "[".repeat(100_000);
  let depth = 0;
  for (let value = parseJsonc(`${open}0${",]".repeat(100_000)}`); value; value = value[0]) depth++;
  assert.equal(depth, 100_000);
  assert.throws(() => parseJsonc(open), { name: "ParseError", column: 100_000 });
});

test("parseJsonc() gets through a megabyte of any one thing", () => {
  for (
    const unit of ["/*", "//\r", "/**/", "\\", '\\"', '"', ",", ", ", " ", "1", "a", "1.", "“"]
  ) {
    for (const start of ["[", '["', "[1"]) {
      assert.throws(() => parseJsonc(`${start}${unit.repeat(1e6 / unit.length)}x`), ParseError);
    }
  }
});

const blank = fc.constantFrom("", " ", "\n", "\t", '/* ,] " */', "/**/", '// "a\r', "// /*\r\n");

test("parseJsonc() gives what JSON.parse gives for the same document without comments", () => {
  fc.assert(fc.property(fc.json(), fc.infiniteStream(blank), fc.boolean(), (json, gaps, comma) => {
    const tokens = json.match(/"(?:[^"\\]|\\.)*"|[\w.+-]+|\S/gs);
    const text = tokens.map((token, i) => {
      const trails = comma && /^[\]}]/.test(token) && !/^[[{]/.test(tokens[i - 1]);
      return `${trails ? "," : ""}${gaps.next().value}${token}${gaps.next().value}`;
    }).join("");
    assert.deepEqual(parseJsonc(text), JSON.parse(json));
  }));
});

test("parseJsonc() accepts and refuses the same text as jsonc-parser and JSON.parse", () => {
  const piece = fc.constantFrom(
    ...'[]{},:"\\/*\n\r -0.e1',
    "",
    "",
    "//",
    "/*",
    "*/",
    '"a"',
    "null",
  );
  const sound = fc.constantFrom(
    '{"a": [1, {"b": "c\\""},], /* d */ "e": {}}',
    "[[], 1.5e3] //",
    "",
  );
  const edits = fc.array(fc.tuple(fc.nat(45), fc.nat(2), piece), { maxLength: 4 });
  const outcome = (parse, Refusal) => {
    try {
      return JSON.stringify(parse());
    } catch (error) {
      assert.ok(error instanceof Refusal, error);
      return "refused";
    }
  };
  const property = fc.property(sound, edits, (text, edits) => {
    for (const [at, cut, added] of edits) text = text.slice(0, at) + added + text.slice(at + cut);
    const errors = [];
    const value = parseWithPeer(text, errors, { allowTrailingComma: true });
    assert.equal(
      outcome(() => parseJsonc(text), ParseError),
      errors.length > 0 ? "refused" : JSON.stringify(value),
    );
    assert.equal(
      outcome(() => parseJsonc(text, { comments: false }), ParseError),
      outcome(() => JSON.parse(text), SyntaxError),
    );
  });
  fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns * 10 });
});
