import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../../tests/support/property.ts";
import { loadConfig } from "../load_config.ts";

const defaults = {
  retries: 3,
  name: "x",
  verbose: false,
  color: true,
  noCache: false,
  logLevel: "info",
  hosts: ["a", "b"],
  ports: [80],
  servers: [{ host: "a", port: 1 }],
  headers: {},
  db: { port: 1, maxPool: 2 },
};
const load = (args) => loadConfig({ defaults, args, env: {}, dir: false });

test("loadConfig() reads flags in each spelling, typed like what they override", () => {
  for (
    const [line, changes, positionals = []] of [
      ["--retries 0 --name 007", { retries: 0, name: "007" }],
      ["--retries -5 -1.5 -", { retries: -5 }, ["-1.5", "-"]],
      ["--retries=Infinity --name=", { retries: Infinity, name: "" }],
      ["--name=--a=b", { name: "--a=b" }],
      ["--db:port=5 --db.max-pool 6", { db: { port: 5, maxPool: 6 } }],
      ['--db={"port":"5"}', { db: { port: 5, maxPool: 2 } }],
      ["--log-level a --logLevel b --log_level c", { logLevel: "c" }],
      ["a --verbose b --no-color c", { verbose: true, color: false }, ["a", "b", "c"]],
      ["--color False --verbose TRUE", { color: false, verbose: true }],
      ["--verbose 1", { verbose: true }, ["1"]],
      ["--color false --verbose=yes", { color: false, verbose: true }],
      ["--verbose --no-verbose --no-cache", { noCache: true }],
      ["-verbose -- --name y --", { verbose: true }, ["--name", "y", "--"]],
      ["--hosts c d", { hosts: ["c"] }, ["d"]],
      ["--hosts c --hosts d,e", { hosts: ["c", "d", "e"] }],
      ["--hosts= --ports 1,2", { hosts: [], ports: [1, 2] }],
      ['--hosts ["a,b"] --hosts [::1]:80', { hosts: ["a,b", "[::1]:80"] }],
      ["--hosts.1 z --ports.1 81", { hosts: ["a", "z"], ports: [80, 81] }],
      ['--servers {"host":"b","port":2}', { servers: [{ host: "b", port: 2 }] }],
      ["--headers.x-api-key 1", { headers: { "x-api-key": "1" } }],
      ["--dry-run --id 007 --no-x -h", { dryRun: true, id: "007", x: false, h: true }],
    ]
  ) {
    const config = load(line.split(" "));
    assert.deepEqual(config.value, { ...defaults, ...changes }, line);
    assert.deepEqual(config.positionals, positionals, line);
  }
});

test("loadConfig() names the flag that does not fit", () => {
  for (
    const [line, message] of [
      ["--retries x", /retries: must be a number, got "x" \(from command-line flag --retries\)$/],
      ["--retries=", /must be a number, got ""/],
      ["--retries 9007199254740993", /must be a number/],
      ["--retries --verbose", /got no value/],
      ["--name -- a", /got no value/],
      ["--no-name", /name: must be text, got false/],
      ["--no-color=1", /takes no value/],
      ["--verbose=maybe", /must be true or false/],
      ["--db 5", /must be a JSON object/],
      ["--retries.max 5", /retries: must be a number, and so has no key "max"/],
      ["--ports 1,x", /ports\.1: must be a number/],
      ["--ports [true]", /ports\.0: must be a number, got true/],
      ['--hosts ["a","b"', /a JSON array/],
      ["--hosts.4000000000 z", /hosts: has no item 2/],
      ["--hosts.length 0", /has no key "length"/],
      [`--${"a.".repeat(50_000)}a`, /over 100 parts/],
    ]
  ) assert.throws(() => load(line.split(" ")), { name: "ValidationError", message });
});

test("loadConfig() reports all the flags that do not fit at once", () => {
  assert.throws(() => load(["--retries=x", "--db.port=y"]), ({ issues }) => {
    assert.deepEqual(issues.map(({ path }) => path), [["retries"], ["db", "port"]]);
    return true;
  });
});

test("loadConfig() reads back any values that were written as flags", () => {
  const settings = fc.record({
    retries: fc.integer(),
    name: fc.string({ unit: "grapheme" }),
    verbose: fc.boolean(),
    hosts: fc.array(fc.string()),
  });
  fc.assert(fc.property(settings, (given) => {
    const args = Object.entries(given).map(([key, value]) =>
      `--${key}=${Array.isArray(value) ? JSON.stringify(value) : value}`
    );
    assert.deepEqual(load(args).value, { ...defaults, ...given });
  }));
});

test("loadConfig() gives the declared types or a ValidationError for any command line", () => {
  const piece = fc.constantFrom(...Object.keys(defaults), ..."-.:=,01[]{}", "no-", "__proto__");
  const arg = fc.tuple(fc.constantFrom("--", "--", ""), fc.array(piece, { maxLength: 3 }));
  fc.assert(fc.property(fc.array(arg, { maxLength: 3 }), (args) => {
    let value;
    try {
      ({ value } = load(args.map((parts) => parts.flat().join(""))));
    } catch (error) {
      return assert.equal(error.name, "ValidationError");
    }
    for (const [key, sample] of Object.entries(defaults)) {
      assert.equal(Object.getPrototypeOf(value[key]), Object.getPrototypeOf(sample));
    }
  }));
});

test("aliases stand for flags, alone or in a bundle", () => {
  const aliases = { p: "db.port", v: "verbose", c: "color", H: "hosts", level: "logLevel" };
  const read = (line) =>
    loadConfig({ defaults, aliases, args: line.split(" "), env: {}, dir: false });
  const db = { port: 5, maxPool: 2 };
  for (
    const [line, changes, positionals = []] of [
      ["-p 5 -v a", { db, verbose: true }, ["a"]],
      ["-p=5 --no-c --level x", { db, color: false, logLevel: "x" }],
      ["-vp 5", { db, verbose: true }],
      ["-vp5", { db, verbose: true }],
      ["-vc=false", { verbose: true, color: false }],
      ["-H c --hosts d", { hosts: ["c", "d"] }],
      ["-ports 1 -vx -- -v", { ports: [1], vx: true }, ["-v"]],
    ]
  ) {
    assert.deepEqual(read(line).value, { ...defaults, ...changes }, line);
    assert.deepEqual(read(line).positionals, positionals, line);
  }
  assert.throws(() => read("-p x"), /db\.port: must be a number.*flag -p\)/);
  const file = { aliases: { f: "config-file" }, args: ["-f", "absent.json"] };
  assert.throws(() => loadConfig(file), { code: "ENOENT" });
});
