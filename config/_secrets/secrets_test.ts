import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { inspect } from "node:util";
import * as v from "valibot";
import { z } from "zod";
import { z as z3 } from "zod/v3";
import { createLogger } from "../../log/create_logger.ts";
import { fc } from "../../tests/support/property.ts";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { loadConfig } from "../load_config.ts";

const SECRET = "Zq7xWv9k";
const defaults = { db: { user: "shop", password: "" } };
const load = (more) =>
  loadConfig({ defaults, secrets: ["db.password"], args: [], env: {}, dir: false, ...more });

/** The error of a load, after a search of all its properties for any part of the secret. */
function refusal(options) {
  try {
    load(options);
  } catch (error) {
    assert.doesNotMatch(inspect(error, { depth: 9, showHidden: true }), /Zq7|Wv9|WnE3/i);
    return error;
  }
  assert.fail("The settings were accepted");
}

test("a secret is read from the file that its _FILE variable names, less one newline", () => {
  using dir = tempDir();
  for (
    const [content, expected] of [
      ["pä ss ", "pä ss "],
      ["pä\n", "pä"],
      ["\ufeffpä\r\n", "pä"],
      [Buffer.from("\ufeffpä\r\n", "utf16le"), "pä"],
      ["a\nb\n\n", "a\nb\n"],
      ["", ""],
    ]
  ) {
    const file = dir.write("pw", content);
    const config = load({ env: { DB__PASSWORD_FILE: file } });
    assert.equal(config.value.db.password, expected);
    assert.deepEqual(config.explain("db.password"), {
      value: "[Redacted]",
      source: `file ${file}`,
    });
  }
});

test("a _FILE variable works in each spelling, without a default, and only for secrets", () => {
  using dir = tempDir({ pw: "1234\n" });
  const file = dir.at("pw");
  for (
    const options of [
      { env: { APP_DB__PASSWORD_FILE: file }, envPrefix: "APP", strict: true },
      { env: { DB_PASSWORD_FILE: file }, envSeparator: "_" },
      { env: { DB__PASSWORD_FILE: file }, defaults: {} },
      { env: { DB__PASSWORD: "1234" }, defaults: {} },
      { env: { DB__PASSWORD_FILE: file }, secrets: ["db"] },
      { env: { DB__PASSWORD_FILE: "", DB__PASSWORD: "1234", DB__USER_FILE: "absent" } },
    ]
  ) assert.equal(load(options).value.db.password, "1234");
  const pin = { defaults: { pin: 0 }, env: { PIN_FILE: file } };
  assert.deepEqual([load({ ...pin, secrets: ["pin"] }).value.pin, load(pin).value.pin], [1234, 0]);
});

test("a secret's file and variable exclude each other, unless one ranks higher", () => {
  using dir = tempDir({ pw: "file", a: "DB__PASSWORD_FILE=absent", b: "DB__PASSWORD=dotenv" });
  const [direct, indirect] = [{ DB__PASSWORD: SECRET }, { DB__PASSWORD_FILE: dir.at("pw") }];
  assert.match(
    refusal({ env: { ...direct, ...indirect } }).message,
    /is also set by DB__PASSWORD; .*DB__PASSWORD_FILE/,
  );
  assert.equal(load({ env: direct, envFile: dir.at("a") }).value.db.password, SECRET);
  assert.equal(load({ env: indirect, envFile: dir.at("b") }).value.db.password, "file");
  const path = dir.at("absent");
  assert.throws(() => load({ env: { DB__PASSWORD_FILE: path } }), { code: "ENOENT", path });
});

test("text that does not fit a secret, or an object around one, is not quoted", () => {
  using dir = tempDir({ "a.json": `{"db": {"password": "${SECRET}"}}`, "pw": SECRET });
  const numeric = { defaults: { port: 1, db: { password: 1 } } };
  for (
    const [options, message] of [
      [{ ...numeric, env: { DB__PASSWORD: SECRET } }, /must be a number \(from env/],
      [{ ...numeric, env: { DB__PASSWORD_FILE: dir.at("pw") } }, /number \(from file .*pw\)/],
      [{ ...numeric, file: dir.at("a.json") }, /must be a number \(from file/],
      [{ env: { DB: `{"password": "${SECRET}"` } }, /db: must be a JSON object \(/],
      [{ args: ["--db.password", `-${SECRET}`], strict: true }, /starts with a dash/],
      [{ defaults: { ...defaults, n: 1 }, env: { N: SECRET, DB__PASSWORD: SECRET } }, /n: must/],
      [{ ...numeric, env: { PORT: "x" } }, /port: must be a number, got "x"/],
    ]
  ) assert.match(refusal(options).message, message);
});

test("a secret that is joined to its flag by a space or a colon is not taken for a name", () => {
  for (const joint of [" ", "\t", ":", ": "]) {
    for (const strict of [true, false]) {
      assert.match(
        refusal({ args: [`--db.password${joint}${SECRET}.a=b`], strict }).message,
        /: db\.password: needs its value after "=".*flag --db\.password\)$/,
      );
    }
  }
  const { value } = load({ args: ["--db:password=a b:c", "--db:user", "d"], secrets: ["db"] });
  assert.deepEqual(value.db, { user: "d", password: "a b:c" });
});

test("whatever a schema says of a secret stays out of the error", () => {
  const inDb = (library, password) => library.object({ db: library.object({ password }) });
  const objection = (say, path) => ({
    "~standard": {
      version: 1,
      validate: ({ db }) => ({ issues: [{ message: say(db.password), path }] }),
    },
  });
  const sayings = [
    (text) => text.slice(0, 3),
    (text) => text.toUpperCase(),
    (text) => btoa(text),
    (text) => {
      throw new Error(text, { cause: text });
    },
  ];
  for (
    const schema of [
      inDb(v, v.pipe(v.string(), v.email())),
      inDb(v, v.pipe(v.string(), v.transform((text) => new URL(text)))),
      inDb(z3, z3.enum(["a"])),
      inDb(z, z.string().refine(() => false, { error: ({ input }) => input })),
      ...sayings.flatMap((say) =>
        [[], ["db"], ["db", "user"], ["db", "password"]].map((path) => objection(say, path))
      ),
    ]
  ) assert.equal(refusal({ schema, env: { DB__PASSWORD: SECRET } }).name, "ValidationError");
});

test("the keys within a secret object stay out of the error", () => {
  const env = { TOKENS: `{"${SECRET}": "a"}` };
  for (const tokens of [z.strictObject({}), z.record(z.string(), z.email())]) {
    const { issues } = refusal({ schema: z.object({ tokens }), secrets: ["tokens"], env });
    assert.deepEqual(issues[0].path, ["tokens"]);
  }
});

test("a schema's messages that do not depend on a secret are kept", () => {
  const schema = z.object({ db: z.object({ password: z.string().min(12) }), port: z.number() });
  assert.match(
    refusal({ schema, env: { DB__PASSWORD: SECRET } }).message,
    /db\.password: Too small.*12.*\(from environment variable DB__PASSWORD\); port: .*number/,
  );
});

test("no secret, however it is written, comes through valibot's messages", () => {
  const schema = v.object({ db: v.object({ password: v.pipe(v.string(), v.literal("\0")) }) });
  fc.assert(fc.property(fc.string({ unit: "grapheme", minLength: 1 }), (password) => {
    assert.throws(
      () => load({ schema, overrides: { db: { password } } }),
      /^ValidationError: [\w ]+: db\.password: is refused by the schema[\w, ]+ \(from overrides\)$/,
    );
  }));
});

test("redacted() and explain() hide secrets, also where a schema has copied them", () => {
  const schema = z.any().transform((all) => ({
    ...all,
    dsn: `postgres://shop:${all.db.password}@db`,
    url: new URL(`http://localhost/?key=${encodeURIComponent(all.db.password)}`),
  }));
  const config = load({
    schema,
    defaults: { ...defaults, servers: [{ host: "a", pin: 1 }], keys: { a: "b" }, unset: undefined },
    secrets: ["db:password", "servers.*.pin", ["keys"], "unset"],
    env: { DB__PASSWORD: `${SECRET} &` },
  });
  const hidden = "[Redacted]";
  assert.deepEqual(config.redacted(), {
    db: { user: "shop", password: hidden },
    servers: [{ host: "a", pin: hidden }],
    keys: hidden,
    unset: undefined,
    dsn: hidden,
    url: hidden,
  });
  assert.deepEqual(config.explain("db").value, { user: "shop", password: hidden });
  assert.deepEqual(config.explain("keys.a"), { value: hidden, source: "defaults" });
  assert.equal(config.get("db.password"), `${SECRET} &`);
  assert.ok(Object.isFrozen(config.redacted().db));
});

test("redacted() finds a secret in any part of a URL, and in collections and instances", () => {
  class Client {
    constructor(password) {
      this.options = { password, owner: this };
    }
  }
  const makers = [
    (text) => Object.assign(new URL("postgres://shop@localhost"), { password: text }),
    (text) => Object.assign(new URL("http://localhost"), { search: `a=${text}` }).href,
    (text) => `${new URLSearchParams({ text })}`,
    (text) => new URLSearchParams({ text }),
    (text) => new Map([["a", { text }]]),
    (text) => new Set([text]),
    (text) => new Headers({ authorization: `Bearer ${text}` }),
    (text) => new Client(text),
  ];
  const schema = z.any().transform(({ db }) => ({
    built: makers.map((make) => make(db.password)),
    harmless: makers.map((make) => make(db.user)),
  }));
  const unit = fc.constantFrom(..."Z $!=é+&@:/\"'~");
  fc.assert(fc.property(fc.string({ unit }), (middle) => {
    const config = load({ schema, env: { DB__PASSWORD: `Zq${middle}9k` } });
    assert.deepEqual(config.redacted().built, makers.map(() => "[Redacted]"));
    assert.ok(!config.redacted().harmless.includes("[Redacted]"));
  }));
});

test("redacted() is the whole value where there are no secrets", () => {
  assert.deepEqual(load({ secrets: undefined }).redacted(), defaults);
});

test("a logger hides the secrets in settings that it is handed", () => {
  const config = load({ env: { DB__PASSWORD: SECRET } });
  const lines = [];
  const log = createLogger({ format: "json", sink: (line) => lines.push(JSON.parse(line)) });
  log.info(config.value);
  log.info({ db: config.value.db });
  log.child(config.value).info("a");
  log.info(config);
  assert.deepEqual(
    lines.map((line) => line.db ?? line.value.db),
    Array(4).fill({ user: "shop", password: "[Redacted]" }),
  );
});

test("of an unknown flag such as -phunter2, only the letter is shown", () => {
  const db = z.object({ user: z.string(), password: z.string() });
  for (const rest of [SECRET, `${SECRET}.a`, `a-${SECRET}`, `${SECRET}=${SECRET}`, `(${SECRET}`]) {
    const args = [`-p${rest}`];
    assert.match(refusal({ args, strict: true }).message, /p: is not a known .*flag -p\)$/);
    assert.match(refusal({ args, schema: z.strictObject({ db }) }).message, /"p"/);
    const config = load({ args });
    assert.deepEqual(config.redacted(), { db: { user: "shop", password: "[Redacted]" } });
  }
  const bundle = { defaults: { ...defaults, verbose: false }, aliases: { v: "verbose" } };
  assert.match(refusal({ ...bundle, args: [`-vp${SECRET}`], strict: true }).message, /flag -p\)$/);
});

test("a long flag with one dash still works where there are secrets", () => {
  const config = load({ args: ["-db.user", "ada", "-color", "red"] });
  assert.deepEqual([config.value.db.user, config.explain("color").value], ["ada", "red"]);
  assert.match(refusal({ args: ["-db.usre=a"], strict: true }).message, /flag -db\.usre/);
});

test("a * in secrets stands for any part of a name", () => {
  const defaults = { accessToken: SECRET, api: { refresh_token: "a", tokens: 1 } };
  const config = load({ defaults, secrets: ["*token", "api.*_token"], strict: true });
  assert.deepEqual(config.redacted(), {
    accessToken: "[Redacted]",
    api: { refresh_token: "[Redacted]", tokens: 1 },
  });
  assert.throws(() => load({ defaults, secrets: ["*tokne"], strict: true }), /must be a known/);
});
