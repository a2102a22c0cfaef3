import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { z } from "zod";
import { z as z3 } from "zod/v3";
import { fc } from "../../tests/support/property.ts";
import { loadConfig } from "../load_config.ts";

const load = (options) => loadConfig({ args: [], env: {}, dir: false, ...options });
const rows = (text) => text.split("\n").map((line) => line.split(/ {2,}/));

test("help() gives each key's flag, variable, type, default and description", () => {
  const { help } = load({
    usage: "Usage: shop [flags]",
    defaults: { port: 80, hosts: ["a"], db: { maxPool: 2n, password: "hunter2" } },
    descriptions: { "port": "Where to listen", "db:maxPool": "Most\nconnections" },
    aliases: { p: "port" },
    secrets: ["db.password"],
    envPrefix: "shop",
    args: ["--port=1"],
  });
  assert.deepEqual(rows(help()), [
    ["Usage: shop [flags]"],
    [""],
    ["Flag", "Variable", "Type", "Default", "Description"],
    ["-p, --port", "SHOP_PORT", "number", "80", "Where to listen"],
    ["--hosts", "SHOP_HOSTS", "string[]", '["a"]'],
    ["--db.max-pool", "SHOP_DB__MAX_POOL", "bigint", "2", "Most connections"],
    ["--db.password", "SHOP_DB__PASSWORD, SHOP_DB__PASSWORD_FILE", "string", "[Redacted]"],
    ["--config-file", "SHOP_CONFIG_FILE", "string", "A file of settings"],
  ]);
});

test("help() offers no variable that would not count", () => {
  assert.deepEqual(rows(load({ defaults: { user: "a" } }).help())[1], ["--user", "string", "a"]);
});

test("help() takes choices, defaults and descriptions from a schema", () => {
  const withZod = (z) => z.object({ level: z.enum(["a", "b"]).default("a").describe("How loud") });
  const { validate, jsonSchema } = withZod(z)["~standard"];
  const level = v.pipe(v.picklist(["a", "b"]), v.description("How loud"));
  for (
    const schema of [
      withZod(z),
      withZod(z3),
      { "~standard": { version: 1, validate, jsonSchema } },
      v.object({ level: v.optional(level, "a") }),
    ]
  ) {
    assert.deepEqual(rows(load({ schema }).help())[1], [
      "--level",
      "LEVEL",
      "a|b",
      "a",
      "How loud",
    ]);
  }
});

test("help() ends for recursive schemas and defaults", () => {
  const schema = z.lazy(() => z.object({ next: schema.optional(), any: z.json().optional() }));
  assert.deepEqual(rows(load({ schema }).help())[1], ["--next", "NEXT", "object"]);
  const defaults = { n: 1 };
  defaults.self = defaults;
  assert.deepEqual(rows(load({ defaults }).help())[2], ["--self", "SELF", "object"]);
});

test("help() names a flag and a variable that do set their key", () => {
  const key = fc.stringMatching(/^[a-z][a-zA-Z\d]{0,5}(?:[_-][a-zA-Z]{1,3})?$/);
  fc.assert(fc.property(key, key, fc.constantFrom("_", "__"), (outer, inner, envSeparator) => {
    const options = { defaults: { [outer]: { [inner]: 1 } }, envPrefix: "A", envSeparator };
    const [flag, variable] = rows(load(options).help())[1];
    for (const given of [{ args: [flag, "2"] }, { env: { [variable]: "2" } }]) {
      assert.deepEqual(load({ ...options, ...given }).value, { [outer]: { [inner]: 2 } });
    }
  }));
});

test("onHelp gets the text before a missing setting or file is an error", () => {
  const onHelp = (text) => assert.fail(text);
  const options = { schema: z.object({ apiKey: z.string() }), strict: true, onHelp };
  for (const flag of ["--help", "-h"]) {
    const args = ["--typo", flag];
    assert.throws(() => load({ ...options, args, file: "absent.json" }), {
      message: /--api-key +API_KEY +string\n-h, --help +Show this text$/,
    });
  }
  assert.deepEqual(load({ ...options, args: ["--api-key=k", "--", "-h"] }).positionals, ["-h"]);
  const host = { defaults: { host: "" }, aliases: { h: "host" }, args: ["-h", "a"], onHelp };
  assert.deepEqual(load(host).value, { host: "a" });
  assert.deepEqual(load({ strict: true, args: ["--help"], onHelp() {} }).value, {});
});
