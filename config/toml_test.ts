import assert from "node:assert/strict";
import { test } from "node:test";
import { tempDir } from "../tests/support/temp_dir.ts";
import { loadConfig } from "./load_config.ts";
import { tomlFormat } from "./toml.ts";

const { parse } = tomlFormat;

test("tomlFormat gives plain objects, and loses no digit", () => {
  assert.deepEqual(parse("id = 9007199254740993\n[db]\na.b = 1_000\n[[hosts]]\nname = 'x'"), {
    id: 9007199254740993n,
    db: { a: { b: 1000 } },
    hosts: [{ name: "x" }],
  });
  assert.equal(JSON.stringify(parse("[__proto__]\na = 1")), '{"__proto__":{"a":1}}');
});

test("tomlFormat makes a Date of an instant, and text of a local date or time", () => {
  const text =
    "a = 2024-02-29T01:00:00+01:00\nb = 2024-02-29\nc = 07:30:00\nd = 2024-02-29 07:30:00";
  const a = new Date("2024-02-29T00:00:00Z");
  assert.deepEqual(parse(text), { a, b: "2024-02-29", c: "07:30:00", d: "2024-02-29T07:30:00" });
  using dir = tempDir({ "config.toml": text });
  const defaults = { a: new Date(0), b: new Date(0) };
  const { value } = loadConfig({
    defaults,
    dir: dir.path,
    formats: [tomlFormat],
    args: [],
    env: {},
  });
  assert.deepEqual([value.a, value.b], [a, a]);
});

test("tomlFormat gives the place and the cause of a fault", () => {
  assert.throws(() => parse("a = 1\r\nb = c"), {
    name: "ParseError",
    message: "Cannot parse TOML: invalid value; text needs straight quotes (line 2, column 5)",
  });
  assert.throws(() => parse("a =\u00a01"), /no-break space/);
  assert.throws(() => parse("a = 1\nb = 2023-02-29T00:00:00Z"), { line: 2, message: /date/ });
  assert.deepEqual(parse("a = '2023-02-30' # 2023-04-31"), { a: "2023-02-30" });
  assert.throws(() => parse("a = 1\na = 2"), { line: 2, message: /redefine/ });
  assert.throws(() => parse(`${"a.".repeat(20_000)}a = 1`), { name: "LimitError" });
});
