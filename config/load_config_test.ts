import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { z } from "zod";
import { runScript } from "../tests/support/child.ts";
import { fc } from "../tests/support/property.ts";
import { releasedFile, skipWithoutRelease } from "../tests/support/released.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { loadConfig } from "./load_config.ts";

const load = (options) => loadConfig({ args: [], env: {}, dir: false, ...options });

test("loadConfig() ranks the seven layers, merges them, and explains each", () => {
  const from = (layer, keys) => ({ s: Object.fromEntries([...keys].map((key) => [key, layer])) });
  using dir = tempDir({
    "config.json": JSON.stringify(from("base", "bcdefg")),
    "live.json": JSON.stringify(from("live", "cdefg")),
    "extra.json": JSON.stringify(from("file", "defg")),
  });
  const config = loadConfig({
    defaults: from("default", "abcdefg"),
    dir: dir.path,
    file: dir.at("extra.json"),
    env: { NODE_ENV: "live", S__E: "env", S__F: "env", S__G: "env" },
    args: ["--s.f", "flag", "--s:g=flag"],
    overrides: { s: { a: undefined, g: "override" } },
  });
  assert.deepEqual([..."abcdefg"].map((key) => config.explain(`s.${key}`)), [
    { value: "default", source: "defaults" },
    { value: "base", source: `file ${dir.at("config.json")}` },
    { value: "live", source: `file ${dir.at("live.json")}` },
    { value: "file", source: `file ${dir.at("extra.json")}` },
    { value: "env", source: "environment variable S__E" },
    { value: "flag", source: "command-line flag --s.f" },
    { value: "override", source: "overrides" },
  ]);
  assert.equal(config.explain("s").source, "overrides");
  assert.deepEqual(config.explain("s.h"), { value: undefined, source: undefined });
});

test("loadConfig() reads the arguments, variables and folder of the process", async () => {
  using dir = tempDir({ "config/config.json": '{"a": 1, "b": 1}', "config/qa.json": '{"c": 1}' });
  const { stdout, stderr } = await runScript(
    `import { loadConfig } from "@/config/load_config.ts";
    const { value, positionals } = loadConfig();
    console.log(JSON.stringify([value, positionals]));`,
    { cwd: dir.path, args: ["x", "--a", "2"], env: { NODE_ENV: "qa", B: "3", SECRET: "s" } },
  );
  assert.equal(stdout, '[{"a":2,"b":3,"c":1},["x"]]\n', stderr);
});

test("get() and has() take dots, colons or a list, and find only data", () => {
  const defaults = { db: { port: 0, user: null }, hosts: ["a"], caps: { "a.com": 1 } };
  const { get, has } = load({ defaults });
  assert.deepEqual([get("db.port"), get("db:port"), get("hosts.0")], [0, 0, "a"]);
  assert.equal(get(["caps", "a.com"]), 1);
  assert.deepEqual(["db", "db.port", "db.user"].map(has), [true, true, true]);
  for (const key of ["x.y", "constructor", "db.__proto__", "hosts.1"]) {
    assert.equal(has(key), false);
  }
  assert.throws(() => get(5), { name: "TypeError", message: /"key"/ });
});

test("loadConfig() freezes its value deeply, and none of its inputs", () => {
  const agent = new (class Agent {})();
  const shared = { n: 1 };
  const defaults = { list: [{ n: 1 }], agent, a: shared, b: shared };
  const overrides = { extra: { n: 1 } };
  const { value } = load({ defaults, overrides, args: ["--a.n=2"] });
  for (const part of [value, value.list, value.list[0], value.extra]) {
    assert.ok(Object.isFrozen(part));
  }
  for (const input of [defaults, defaults.list[0], overrides.extra, agent]) {
    assert.ok(!Object.isFrozen(input));
  }
  assert.equal(value.agent, agent);
  assert.deepEqual([value.a.n, value.b.n, shared.n], [2, 1, 1]);
});

test("loadConfig() treats __proto__ and constructor as data in every layer", () => {
  using dir = tempDir({ "config.json": '{"__proto__": {"b": 1}}' });
  const { value } = load({
    dir: dir.path,
    args: ["--__proto__.a=1", "--constructor.prototype.a=1"],
    envPrefix: "APP",
    env: { APP_CONSTRUCTOR__PROTOTYPE__C: "1" },
  });
  assert.equal(
    JSON.stringify(value),
    '{"__proto__":{"b":1,"a":"1"},"constructor":{"prototype":{"c":"1","a":"1"}}}',
  );
  assert.equal(Object.getPrototypeOf(value), Object.prototype);
  assert.deepEqual([{}.a, {}.b, {}.c], [undefined, undefined, undefined]);
});

test("loadConfig() finds the named file by option, then flag, then variable", () => {
  using dir = tempDir({ "a.json": '{"n": "a"}', "b.json": '{"n": "b"}' });
  const [a, b] = [dir.at("a.json"), dir.at("b.json")];
  for (
    const options of [
      { file: pathToFileURL(a), args: ["--config-file", b] },
      { args: ["--config_file", a], env: { CONFIG_FILE: b } },
      { args: [`--config-file=${a}`, "--", "--config-file", b] },
      { env: { config_file: a } },
      { env: { APP_CONFIG_FILE: a, CONFIG_FILE: b }, envPrefix: "APP" },
    ]
  ) assert.deepEqual(load(options).value, { n: "a" });
  assert.deepEqual(load({ env: { CONFIG_FILE: "" } }).value, {});
  assert.throws(() => load({ args: ["--config-file"] }), /path of a file .*--config-file/);
});

test("loadConfig() needs a named file, but neither the folder nor its files", () => {
  using dir = tempDir({ "plain": "" });
  const file = dir.at("none.json");
  for (const options of [{ file }, { env: { CONFIG_FILE: file } }]) {
    assert.throws(() => load(options), { code: "ENOENT", path: file });
  }
  for (const folder of [dir.path, dir.at("none"), dir.at("plain")]) {
    assert.deepEqual(load({ dir: folder, environment: "qa" }).value, {});
  }
});

test("loadConfig() prefers the environment option to NODE_ENV", () => {
  using dir = tempDir({ "a.json": '{"n": "a"}', "b.json": '{"n": "b"}' });
  assert.equal(load({ dir: dir.path, environment: "a", env: { NODE_ENV: "b" } }).get("n"), "a");
});

test("loadConfig() ignores white space around NODE_ENV", () => {
  using dir = tempDir({ "live.json": '{"n": 1}' });
  for (const NODE_ENV of ["live ", "live\r"]) {
    assert.equal(load({ dir: dir.path, env: { NODE_ENV } }).get("n"), 1);
  }
});

test("loadConfig() reads files as people save them", () => {
  const text = '// réglages\n{\n  "city": "Zürich 東京", /* x//y */\n}\n\n';
  for (
    const content of [
      `\ufeff${text}`,
      text.replaceAll("\n", "\r\n"),
      text.replaceAll("\n", "\r"),
      Buffer.from(`\ufeff${text}`, "utf16le"),
      Buffer.from(text, "utf16le").swap16(),
    ]
  ) {
    using dir = tempDir({ "мои настройки/config.json": content });
    assert.deepEqual(load({ dir: dir.at("мои настройки") }).value, { city: "Zürich 東京" });
  }
});

test("loadConfig() names the file, the place and the cause of a bad file", () => {
  using dir = tempDir();
  const legacy = Buffer.from('{\n"a": "café"}', "latin1");
  for (
    const [content, line, message] of [
      ["", 1, /empty/],
      ['{\n"a": “b”}', 2, /curly quote/],
      ["[1]", 1, /must hold an object, got an array/],
      [legacy, 2, /"encoding"/],
    ]
  ) {
    const file = dir.write("config.json", content);
    assert.throws(() => load({ dir: dir.path }), { name: "ParseError", file, line, message });
  }
  assert.equal(load({ dir: dir.path, encoding: "windows-1252" }).get("a"), "café");
});

test("loadConfig() gives quoted numbers and booleans in a file the type of their default", () => {
  const defaults = { db: { port: 1, ssl: true }, ids: [1], zip: "" };
  const file = { db: { port: "5432", ssl: "false" }, ids: ["2", 3], zip: "007", more: "1" };
  using dir = tempDir({ "config.json": JSON.stringify(file) });
  const expected = { ...file, db: { port: 5432, ssl: false }, ids: [2, 3] };
  assert.deepEqual(load({ defaults, dir: dir.path }).value, expected);
  dir.write("config.json", '{"db": {"port": "n/a"}}');
  assert.throws(() => load({ defaults, dir: dir.path }), {
    name: "ValidationError",
    message: /db\.port: must be a number, got "n\/a" \(from file .*config\.json\)$/,
  });
});

test("loadConfig() holds a file to the types of the defaults", () => {
  const defaults = { zip: "", ssl: true, hosts: ["a"], quota: 1n, db: { port: 1 }, caps: {} };
  using dir = tempDir();
  const read = (file) => load({ defaults, file: dir.write("a.json", JSON.stringify(file)) }).value;
  const kept = { ssl: null, caps: { "a.com": [1] }, "x.y": 1 };
  assert.deepEqual(
    read({ ...kept, hosts: "b", quota: 5 }),
    { ...defaults, ...kept, hosts: ["b"], quota: 5n },
  );
  for (
    const [file, message] of [
      [{ zip: 1234 }, /zip: must be text, got 1234 \(from file .*a\.json\)$/],
      [{ ssl: 0 }, /ssl: must be true or false, got 0/],
      [{ hosts: [{}] }, /hosts\.0: must be text, got an object/],
      [{ quota: 2 ** 60 }, /quota: must be an integer/],
      [{ db: "local" }, /db: must be a JSON object, got "local"/],
      [{ db: { port: [1] } }, /db\.port: must be a number, got an array/],
      [{ "db:port": 2 }, /db\.port: must be in nested objects, got "db:port"/],
    ]
  ) assert.throws(() => read(file), { name: "ValidationError", message });
});

test("loadConfig() refuses an unknown encoding even where there is no file", () => {
  assert.throws(() => load({ encoding: "ansi" }), { name: "RangeError", message: /"encoding"/ });
});

test("loadConfig() refuses wrong options by name", () => {
  for (
    const [name, value] of [
      ["defaults", []],
      ["overrides", null],
      ["schema", {}],
      ["args", "--a"],
      ["args", [1]],
      ["env", "production"],
      ["envPrefix", ""],
      ["dir", 1],
      ["file", ""],
      ["environment", "../x"],
      ["formats", [{ extensions: [".a"] }]],
      ["formats", [{ extensions: ["a/b"], parse() {} }]],
      ["envFile", [1]],
      ["envSeparator", "-"],
      ["emptyAsUnset", 1],
      ["secrets", "password"],
      ["secrets", [""]],
      ["strict", "yes"],
      ["aliases", { "-p": "port" }],
      ["aliases", { p: "--port" }],
      ["descriptions", { port: 1 }],
      ["usage", 1],
      ["onHelp", true],
    ]
  ) {
    const expected = new RegExp(`Error: Cannot load the configuration: "${name}`);
    assert.throws(() => load({ dir: "none", [name]: value }), expected);
  }
  assert.throws(() => load({ dir: "none", env: { NODE_ENV: "a/b" } }), /"NODE_ENV"/);
});

test("loadConfig() gives what release 1.0.0 gave", { skip: skipWithoutRelease }, async () => {
  const released = await import(releasedFile("config/load_config.ts"));
  const defaults = {
    n: 1,
    on: false,
    list: [1],
    db: { maxPool: 1, user: "" },
    caps: {},
    any: null,
  };
  const schema = z.looseObject({
    n: z.union([z.number(), z.string()]),
    list: z.array(z.union([z.number(), z.boolean()])),
  });
  const name = fc.constantFrom(
    ..."n on no-on list list.1 db db.max-pool db.user db_user caps.a-b any new n_file h".split(" "),
  );
  const text = fc.constantFrom("", "1", " 2", "true", "a", "1,2", "[3]", '{"user":"b"}', "-x");
  const pairs = fc.array(fc.tuple(name, text), { maxLength: 2 });
  const more = fc.constantFrom({}, { envPrefix: "A" }, { schema });
  fc.assert(
    fc.property(pairs, pairs, more, (flags, variables, more) => {
      const args = flags.flatMap(([name, text]) => [`--${name}`, text]);
      const env = Object.fromEntries(variables.map(([name, text]) => [
        (more.envPrefix ? "A_" : "") + name.toUpperCase().replace(".", "__"),
        text,
      ]));
      const outcome = (load) => {
        try {
          const config = load({ defaults, args, env, dir: false, ...more });
          return [config.value, config.positionals, Object.keys(defaults).map(config.explain)];
        } catch (error) {
          // The release numbered the items of each repeated flag from 0.
          return error.message.replace(/list\.\d+/g, "list.n");
        }
      };
      const before = outcome(released.loadConfig);
      // A schema may accept text that was refused.
      if (!more.schema || typeof before !== "string") assert.deepEqual(outcome(loadConfig), before);
    }),
    { numRuns: 1000 },
  );
});
