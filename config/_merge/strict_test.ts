import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { z } from "zod";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { loadConfig } from "../load_config.ts";

const defaults = {
  port: 1,
  verbose: false,
  db: { maxPool: 1, host: "a" },
  servers: [{ host: "a" }],
  headers: {},
  extra: null,
};
const load = (more) =>
  loadConfig({ defaults, strict: true, args: [], env: {}, dir: false, ...more });

test("strict refuses an unknown flag, and suggests the nearest", () => {
  for (
    const [flag, meant] of [
      ["--prot=1", "--port"],
      ["--no-verbos", "--verbose"],
      ["--verb", "--verbose"],
      ["--db.max-pol=1", "--db.max-pool"],
      ["--db-host=b", "--db.host"],
      ["--bd.host=b", "--db.host"],
      ["--max-pool=1", "--db.max-pool"],
      ["--servers.0.hots=b", "--servers.0.host"],
      ['--db={"hots":"b"}', "db.host"],
      ["--zebra", undefined],
      ["-x", undefined],
      ["--constructor", undefined],
      ["--__proto__.a=1", undefined],
    ]
  ) {
    assert.throws(() => load({ args: [flag] }), ({ name, issues }) => {
      assert.deepEqual([name, issues.length], ["ValidationError", 1]);
      assert.ok(issues[0].message.endsWith(`flag ${flag.split("=")[0]})`), issues[0].message);
      assert.equal(/did you mean (.*)\?/.exec(issues[0].message)?.[1], meant, flag);
      return true;
    });
  }
});

test("strict reports unknown variables and keys of files together, each in its own spelling", () => {
  using dir = tempDir({
    "config.json": '{"$schema": "s.json", "db": {"max_pool": 2}, "servers": [{"hots": "b"}]}',
    "vars": "APP_PROT=1\nOTHER=1",
  });
  const options = { dir: dir.path, envFile: dir.at("vars"), envPrefix: "APP" };
  assert.throws(() => load({ ...options, env: { APP_DB_HOST: "b", PROT: "1" } }), ({ issues }) => {
    assert.deepEqual(
      issues.map(({ message }) => /mean (.*)\? \(from (.*)\)/.exec(message).slice(1)),
      [
        ["db.maxPool", `file ${dir.at("config.json")}`],
        ["servers.0.host", `file ${dir.at("config.json")}`],
        ["APP_PORT", `variable APP_PROT in file ${dir.at("vars")}`],
        ["APP_DB__HOST", "environment variable APP_DB_HOST"],
      ],
    );
    return true;
  });
});

test("strict takes any key where the names are the user's own", () => {
  using dir = tempDir({ "a.json": '{"headers": {"a": {"b": 1}}, "extra": {"c": 1}}' });
  const { value, positionals } = load({
    args: ["--headers.id=1", "--config-file", dir.at("a.json"), "in", "--", "--prot"],
    env: { UNRELATED: "1" },
    overrides: { added: 1 },
  });
  assert.deepEqual([value.headers, value.extra], [{ a: { b: 1 }, id: "1" }, { c: 1 }]);
  assert.deepEqual(positionals, ["in", "--prot"]);
});

test("strict knows the keys and records of a schema", () => {
  for (
    const schema of [
      z.object({ apiKey: z.string(), caps: z.record(z.string(), z.object({ max: z.number() })) }),
      v.object({ apiKey: v.string(), caps: v.record(v.string(), v.object({ max: v.number() })) }),
    ]
  ) {
    const read = (...args) => load({ schema, defaults: { caps: { a: { max: 1 } } }, args }).value;
    assert.deepEqual(read("--api-key=k", "--caps.b.max=2").caps, { a: { max: 1 }, b: { max: 2 } });
    assert.throws(() => read("--api-kye=k"), /did you mean --api-key\?/);
    assert.throws(() => read("--caps.b.mxa=2"), /did you mean --caps\.b\.max\?/);
  }
});

test("strict refuses a misspelt name in secrets, which would hide nothing", () => {
  load({ secrets: ["db.host", "servers.*.host", "servers.host", "headers.authorization"] });
  assert.throws(() => load({ secrets: ["db.hots"] }), {
    name: "RangeError",
    message: /"secrets\[0\]" .* did you mean db\.host\?/,
  });
});
