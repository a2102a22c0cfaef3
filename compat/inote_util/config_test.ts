import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import { runScript } from "../../tests/support/child.ts";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { config } from "./config.ts";

/** Gives the value of an expression in a process of its own. */
async function evaluate(expression, { env, ...options }) {
  const { stdout, stderr } = await runScript(
    `import { config } from "@/compat/inote_util/config.ts";
    console.log(JSON.stringify(${expression}));`,
    { ...options, env: { NODE_ENV: undefined, ...env } },
  );
  assert.equal(stderr, "");
  return JSON.parse(stdout);
}

test("config.init() merges all seven layers in their order", async () => {
  const layer = (name, keys) =>
    JSON.stringify({ app: Object.fromEntries([...keys].map((key) => [key, name])) });
  using dir = tempDir({
    "config/config.json": `\ufeff/* base */ ${layer("base", "abcdef")}`,
    "config/live.json": Buffer.from(`\ufeff${layer("live", "abcde")}`, "utf16le"),
    "extra.json": layer("extra", "abcd"),
  });
  const app = await evaluate(
    `config.init(${layer("default", "abcdefg")}, ${layer("override", "a")}).get("app")`,
    {
      cwd: dir.path,
      args: ["--app:a", "flag", "--app.b=flag"],
      env: {
        NODE_ENV: "live",
        config_file: "extra.json",
        app__a: "env",
        app__b: "env",
        app__c: "env",
      },
    },
  );
  assert.deepEqual(app, {
    a: "override",
    b: "flag",
    c: "env",
    d: "extra",
    e: "live",
    f: "base",
    g: "default",
  });
});

test("config.init() converts flags, and keeps every variable as text", async () => {
  using dir = tempDir({ "etc/stage.json": '{ "from": "stage", "db": { "port": 1 } }' });
  const expected = {
    from: "stage",
    retries: 0,
    offset: -2.5,
    zip: "007",
    id: "12345678901234567890",
    quiet: true,
    color: false,
    x: true,
    n: 3,
    tag: ["a", "b"],
    off: false,
    last: true,
    _: ["input", "--raw"],
    ANY_NAME: "5",
    "deep:er": "6",
    deep__er: "6",
    "db:port": 1,
    "__proto__:polluted": 1,
    polluted: null,
  };
  const flags = "input --config_dir etc --NODE_ENV=stage --retries 0 --offset -2.5 --zip 007 " +
    "--id 12345678901234567890 --quiet --no-color -xn 3 --tag a --tag b --off false " +
    "--__proto__.polluted=1 --last -- --raw";
  const values = await evaluate(`${JSON.stringify(Object.keys(expected))}.map(config.init().get)`, {
    cwd: dir.path,
    args: flags.split(" "),
    env: { ANY_NAME: "5", deep__er: "6", db: "text" },
  });
  assert.deepEqual(values, Object.values(expected));
});

test("config.init() reads afresh, and throws for a named file that is missing or wrong", () => {
  using dir = tempDir({ "config.json": '{ "round": 1 }', "list.json": "[]" });
  const { init } = config;
  const first = init(null, { config_dir: dir.path });
  dir.write("config.json", '{ "round": 2 }');
  assert.deepEqual([first.get("round"), init(null, { config_dir: dir.path }).get("round")], [1, 2]);
  assert.throws(() => init({}, { config_file: dir.at("none.json") }), { code: "ENOENT" });
  assert.throws(() => init({}, { config_file: dir.at("list.json") }), /must hold an object/);
});

test("set() wins over every layer, and changes none of the caller's objects", () => {
  const defaults = { shop: { name: "Depot", hours: [9, 17] } };
  const extra = { a: 1 };
  const { get, set } = config.init(defaults, { shop: { open: true } });
  set("shop:open", false);
  set("shop:extra", extra);
  set("shop:extra:b", null);
  assert.deepEqual(get().shop, {
    name: "Depot",
    hours: [9, 17],
    open: false,
    extra: { a: 1, b: null },
  });
  assert.deepEqual([defaults, extra], [{ shop: { name: "Depot", hours: [9, 17] } }, { a: 1 }]);
  assert.equal(get("shop:hours:1"), 17);
  for (const key of ["shop:name:length", "shop:none:deeper", "constructor"]) {
    assert.equal(get(key), undefined);
  }
});

test("config.init() takes the encoding of its files, and get() a number as a key", () => {
  using dir = tempDir({ "config.json": Buffer.from('{ "0": "Zoë" }', "latin1") });
  const overrides = { config_dir: dir.path };
  assert.throws(() => config.init(null, overrides), /"encoding".*config\.json/);
  assert.equal(config.init(null, overrides, { encoding: "windows-1252" }).get(0), "Zoë");
});
