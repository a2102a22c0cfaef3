import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { sep } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { ParseError } from "../../errors/parse_error.ts";
import { runScript } from "../../tests/support/child.ts";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { loadConfig } from "../load_config.ts";
import { tomlFormat } from "../toml.ts";
import { yamlFormat } from "../yaml.ts";

const formats = [yamlFormat, tomlFormat];
const load = (options) => loadConfig({ args: [], env: {}, dir: false, ...options });

/** The value and the source of `a`, `b` and `c`, in a process whose working directory is `cwd`. */
async function loadIn(cwd, options, env) {
  const { stdout, stderr } = await runScript(
    `import { loadConfig } from "@/config/load_config.ts";
    const config = loadConfig({ defaults: { a: 0, b: 0, c: 0 }, ...${JSON.stringify(options)} });
    console.log(JSON.stringify(["a", "b", "c"].map(config.explain)));`,
    { cwd, env: { NODE_ENV: undefined, ...env } },
  );
  assert.equal(stderr, "");
  return JSON.parse(stdout).map(({ value, source }) =>
    `${value} ${source.replace(cwd + sep, "").replaceAll(sep, "/")}`
  );
}

// Bun puts the variables of .env files into the environment by itself.
const skip = process.versions.bun && "Bun reads .env files on its own";

test("formats lets each layer have a format of its own", () => {
  using dir = tempDir({
    "config.yml": "a: 1\nb: 1",
    "qa.toml": "b = 2\nc = 2",
    "X.YAML": "c: '3'",
  });
  const options = { formats, dir: dir.path, environment: "qa", file: dir.at("X.YAML") };
  const config = load({ ...options, defaults: { c: 0 } });
  assert.deepEqual(config.value, { a: 1, b: 2, c: 3 });
  assert.equal(config.explain("b").source, `file ${dir.at("qa.toml")}`);
});

test("two files for one layer are an error that names both", () => {
  using dir = tempDir({ "config.json": "{}", "config.yaml": "" });
  assert.throws(() => load({ formats, dir: dir.path }), /config\.json and .*config\.yaml are/);
});

test("a YAML or TOML file without its format names the import, unless it holds JSON", () => {
  using dir = tempDir({ "a.yml": "a: 1", "a.toml": "a = 1", "json.yaml": '{"a": 1}' });
  assert.throws(() => load({ file: dir.at("a.yml") }), /yamlFormat .*util\/config\/yaml/);
  assert.throws(() => load({ file: dir.at("a.toml") }), /tomlFormat .*util\/config\/toml/);
  assert.deepEqual(load({ file: dir.at("json.yaml") }).value, { a: 1 });
});

test("files that merely lie nearby are not read", { skip }, async () => {
  using dir = tempDir({
    ".env": "A=1\n???",
    "config/config.json": '{"b": 2}',
    "config/config.yaml": "c: 3",
  });
  assert.deepEqual(await loadIn(dir.path, {}), [
    "0 defaults",
    "2 file config/config.json",
    "0 defaults",
  ]);
});

test("a format of the user's own is used, and its errors get the file's name", () => {
  using dir = tempDir({ "config.list": "a" });
  const file = dir.at("config.list");
  const read = (parse, more) =>
    load({ dir: dir.path, formats: [{ extensions: ["list"], parse }], ...more }).value;
  const failing = (error) => () => {
    throw error;
  };
  assert.deepEqual(read((text) => ({ [text]: true })), { a: true });
  assert.throws(() => read(failing(new ParseError("Bad", { line: 2, column: 3 }))), {
    message: `Bad (${file}:2:3)`,
  });
  const foreign = failing(Object.assign(new Error("near hunter2"), { lineNumber: 4 }));
  assert.throws(() => read(foreign), { name: "ParseError", file, line: 4, message: /near/ });
  assert.throws(() => read(foreign, { secrets: ["a"] }), (e) => !inspect(e).includes("hunter2"));
  assert.throws(() => read(() => Promise.resolve({})), /must hold an object, got a promise/);
});

test("each format is read as people save it", () => {
  const defaults = { city: "", poem: "" };
  for (
    const [name, text] of Object.entries({
      "a.yaml": "# é\ncity:\tZürich 東京\t# x\npoem: |-\n  a\n  b\n",
      "a.toml": '# é\n\tcity\t=\t"Zürich 東京"\t# x\npoem = """\na\nb"""\n',
      "a.env": '# é\n\tCITY\t=\tZürich 東京\t# x\nPOEM="a\nb"\n',
    })
  ) {
    using dir = tempDir();
    const option = name === "a.env" ? "envFile" : "file";
    const read = (content) => load({ defaults, formats, [option]: dir.write(name, content) }).value;
    for (
      const content of [
        text.trimEnd(),
        `\ufeff${text}`,
        text.replaceAll("\n", "\r\n"),
        text.replaceAll("\n", "\r"),
        Buffer.from(`\ufeff${text}`, "utf16le"),
        Buffer.from(text, "utf16le").swap16(),
      ]
    ) assert.deepEqual(read(content), { city: "Zürich 東京", poem: "a\nb" }, name);
    for (const content of ["", "\ufeff", "\n \n", "# a\n# b"]) {
      assert.deepEqual(read(content), defaults);
    }
    assert.throws(() => read(Buffer.from(text, "latin1")), { line: 1, message: /"encoding"/ });
  }
});

test("a parse error gives the file, the line and the column, and no value", () => {
  using dir = tempDir();
  const broken = {
    "json": ["Zq7x", "7Zq7x", "'Zq7x'", '"Zq7x', '"a" Zq7x', '"\\Zq7x"', "-Zq7x"]
      .map((value) => `{"a": 1,\n"b": ${value}}`),
    "yaml": [
      "*Zq7x",
      "!Zq7x",
      "!!int Zq7x",
      "|Zq7x",
      "@Zq7x",
      '"\\UZq7xZq7x"',
      "Zq7x: Zq7x",
      "]Zq7x",
    ]
      .map((value) => `a: 1\nb: ${value}`),
    "toml": ["Zq7x", '"Zq7x', '"\\Zq7x"', "1Zq7x", '"a" Zq7x'].map((value) =>
      `a = 1\nb = ${value}`
    ),
    "env": ["Zq7x", 'B="Zq7x', "B='a'Zq7x", "Zq7x+=a"].map((line) => `A=1\n${line}`),
  };
  for (const [extension, texts] of Object.entries(broken)) {
    for (const text of texts) {
      const file = dir.write(`a.${extension}`, text);
      assert.throws(
        () => load({ formats, [extension === "env" ? "envFile" : "file"]: file }),
        (e) => {
          assert.deepEqual([e.name, e.file, e.line], ["ParseError", file, 2], text);
          assert.ok(e.message.endsWith(`(${file}:2:${e.column})`) && !/line \d/.test(e.message));
          assert.doesNotMatch(inspect(e, { showHidden: true }), /Zq7/);
          return true;
        },
      );
    }
  }
  for (const name of ["a.json", "a.yaml"]) {
    assert.throws(() => load({ formats, file: dir.write(name, '"Zq7x"') }), /got a single value/);
  }
});

test("envFile ranks between the environment and the files, and leaves process.env alone", () => {
  using dir = tempDir({
    "config.json": '{"a": 1, "b": 1, "c": 1, "d": 1}',
    "one": "B=2\nC=bad\nD=bad\nUSER=ada\nHAVERSACK_UNSEEN=1",
    "two": "C=3",
  });
  const config = load({
    defaults: { user: "" },
    dir: dir.path,
    envFile: [dir.at("one"), dir.at("absent"), pathToFileURL(dir.at("two"))],
    env: { D: "4", USER: "root" },
  });
  assert.deepEqual(config.value, { user: "ada", a: 1, b: 2, c: 3, d: 4 });
  assert.equal(config.explain("c").source, `file ${dir.at("two")}`);
  assert.equal(process.env.HAVERSACK_UNSEEN, undefined);
  assert.throws(
    () => load({ defaults: { c: 1 }, envFile: dir.at("one") }),
    /got "bad" \(from variable C in file .*one\)/,
  );
});

test("envFile: true reads .env, that of the environment and .env.local", { skip }, async () => {
  using dir = tempDir({
    ".env": "A=1\nB=1\nC=1\nNODE_ENV=qa",
    ".env.qa": "B=2\nC=2",
    ".env.live": "B=4",
    ".env.local": "C=3",
  });
  assert.deepEqual(await loadIn(dir.path, { envFile: true }), [
    "1 file .env",
    "2 file .env.qa",
    "3 file .env.local",
  ]);
  const [, b] = await loadIn(dir.path, { envFile: true, dir: false }, { NODE_ENV: "live" });
  assert.equal(b, "4 file .env.live");
});

test("envFile: true passes over a folder, and finds what a file names", { skip }, async () => {
  using dir = tempDir({ ".env/bin/python": "", ".env.local": "CONFIG_FILE=x", "x": '{"a": 1}' });
  assert.equal((await loadIn(dir.path, { envFile: true }))[0], "1 file x");
});

test("a file above maxBytes is a LimitError that names the option", () => {
  using dir = tempDir({ "config.json": '{"a": 1}' });
  const load = (maxBytes) => loadConfig({ dir: dir.path, maxBytes, args: [], env: {} });
  assert.throws(() => load(7), { name: "LimitError", option: "maxBytes", limit: 7 });
  assert.deepEqual(load(8).value, { a: 1 });
  assert.throws(() => load(-1), /^RangeError: Cannot load the configuration: "maxBytes"/);
});
