import assert from "node:assert/strict";
import { test } from "node:test";
import { stringify } from "yaml";
import { runScript } from "../tests/support/child.ts";
import { fc } from "../tests/support/property.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { loadConfig } from "./load_config.ts";
import { yamlFormat } from "./yaml.ts";

const { parse } = yamlFormat;

test("yamlFormat reads YAML 1.2, whatever version the file claims", () => {
  const text = "on: [no, NO, yes, 2024-02-29, 22:22, 0o17, 1e3, true, ~, 9007199254740993]";
  const on = ["no", "NO", "yes", "2024-02-29", "22:22", 15, 1000, true, null, 9007199254740993n];
  for (const head of ["", "---\n", "%YAML 1.1\n---\n"]) {
    assert.deepEqual(parse(head + text), { on });
  }
});

test("yamlFormat follows anchors and merge keys", () => {
  const text = "a: &a {x: 1, y: &n 2}\nb: {y: 3, <<: *a}\nc: {<<: [{x: 0}, *a]}\nd: [*n, &n 4, *n]";
  assert.deepEqual(parse(text), {
    a: { x: 1, y: 2 },
    b: { x: 1, y: 3 },
    c: { x: 0, y: 2 },
    d: [2, 4, 4],
  });
  assert.equal(parse(`a: &a {x: 1}\nb: [${"*a,".repeat(500)}]`).b.length, 500);
});

test("yamlFormat bounds what aliases stand for", () => {
  using dir = tempDir();
  for (const [seed, wrap] of [["x", "[%]"], ["[]", "[%]"], ["{}", "{<<: [%]}"]]) {
    let text = `a0: &a0 ${seed}\n`;
    for (let n = 1; n < 30; n++) {
      text += `a${n}: &a${n} ${wrap.replace("%", `*a${n - 1},`.repeat(9))}\n`;
    }
    const options = { file: dir.write("a.yaml", text), formats: [yamlFormat], args: [] };
    assert.throws(() => loadConfig(options), {
      name: "LimitError",
      limit: 100_000,
      message: /line \d+, column \d+.*a\.yaml/,
    });
  }
});

test("yamlFormat gives the place and the cause of a fault", () => {
  for (
    const [text, line, message] of [
      ["a:\n\tb: 1", 2, /tab cannot indent/],
      ["a: 1\nb: 2\n'a': 3", 3, /given twice/],
      ["1: a\n'1': b", 2, /given twice/],
      ["a:\n\u00a0\u00a0b: 1", 2, /no-break space/],
      ["a: 1\nb:\u00a02\nc: 3", 2, /no-break space/],
      ["a: 1\n---\nb: 2", 2, /second document/],
      ["a: 1\nb: *c", 2, /no anchor/],
      ["a: &a\n  b: *a", 2, /its own anchor/],
      ["a: 1\n<<: 2", 2, /needs a mapping/],
      ["a: 1\nb: !secret c", 2, /tag is unknown/],
      ["a: 1\nb: {c: 1, d:e}", 2, /needs a space/],
      ["a: 1\nb: {{ c }}", 2, /key must be text/],
      ['a: 1\nb: "c', 2, /missing closing/],
      [`a: ${"[".repeat(20_000)}`, 1, /YAML/],
    ]
  ) assert.throws(() => parse(text), { name: "ParseError", line, message });
});

test("yamlFormat treats __proto__ as data", () => {
  assert.equal(
    JSON.stringify(parse("__proto__: &a {__proto__: 1}\nb: {<<: *a}")),
    '{"__proto__":{"__proto__":1},"b":{"__proto__":1}}',
  );
});

test("yamlFormat reads back what was written", () => {
  const scalar = fc.oneof(fc.string(), fc.integer(), fc.boolean(), fc.constant(null));
  const key = fc.string().filter((text) => text !== "<<");
  const settings = fc.dictionary(key, fc.oneof(scalar, fc.array(scalar)), {
    noNullPrototype: true,
  });
  fc.assert(fc.property(settings, (given) => assert.deepEqual(parse(stringify(given)), given)));
});

test("a YAML section with all its keys commented out keeps its defaults, and null does not", () => {
  const text =
    "a:\n  # x: 2\nb: null\nc: ~\nd: &d\n  in:\ne: {<<: *d}\nf:\ng:\nh: [{i: }]\n__proto__:";
  using dir = tempDir({ "config.yaml": text });
  const section = { x: 1 };
  const [a, b, c, d, e] = [section, section, section, { in: section }, { in: section }];
  const options = { dir: dir.path, formats: [yamlFormat], args: [], env: {} };
  const config = loadConfig({ ...options, defaults: { a, b, c, d, e, f: 1 } });
  const nulls = { b: null, c: null, f: null, g: null, h: [{ i: null }], ["__proto__"]: null };
  assert.deepEqual(config.value, { a, d, e, ...nulls });
  assert.equal(config.explain("a.x").source, "defaults");
  assert.deepEqual(parse(text), { a: null, d: { in: null }, e: { in: null }, ...nulls });
});

test("the parser's debugging variables print nothing, and stay set", async () => {
  const source = `
    import process from "node:process";
    import { yamlFormat } from "@/config/yaml.ts";
    yamlFormat.parse("password: hunter2");
    console.log(process.env.LOG_STREAM);
  `;
  const { stdout } = await runScript(source, { env: { LOG_STREAM: "out", LOG_TOKENS: "1" } });
  assert.equal(stdout.trim(), "out");
});
