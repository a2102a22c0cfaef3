import assert from "node:assert/strict";
import { test } from "node:test";
import { z } from "zod";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { loadConfig } from "../load_config.ts";

const load = (defaults, env, more) => loadConfig({ defaults, env, args: [], dir: false, ...more });

test("loadConfig() finds a key by each spelling of its variable", () => {
  for (const name of ["db__maxPool", "DB__MAX_POOL", "db:max_pool"]) {
    assert.deepEqual(load({ db: { maxPool: 1 } }, { [name]: "0" }).value, { db: { maxPool: 0 } });
  }
  const { value } = load({ logLevel: "", apiURL: "" }, { LOG_LEVEL: " 007 ", API_URL: "u" });
  assert.deepEqual(value, { logLevel: " 007 ", apiURL: "u" });
});

test("loadConfig() takes in no variable that matches no key", () => {
  const env = {
    AWS_SECRET: "s",
    DB__PASSWORD: "s",
    DB_PORT: "tcp://db:5432",
    _PORT: "2",
    PORT__X: "2",
    PORT: undefined,
    EXTRA__X: "s",
  };
  const defaults = { port: 1, db: { port: 1 }, extra: {} };
  assert.deepEqual(load(defaults, env).value, defaults);
});

test("loadConfig() never matches the system's own variables", () => {
  const defaults = { path: "a", home: "a", user: "a", hostName: "a", db: { user: "a" } };
  const env = { PATH: "x", Path: "x", HOME: "x", USER: "x", HOSTNAME: "x" };
  assert.deepEqual(load(defaults, env).value, defaults);
  assert.equal(load(defaults, { ...env, DB__USER: "b" }).get("db.user"), "b");
  assert.equal(load(defaults, { ...env, user: "b" }).get("user"), "b");
  assert.equal(load(defaults, { ...env, APP_PATH: "b" }, { envPrefix: "APP" }).get("path"), "b");
});

test("loadConfig() takes all variables with the prefix, and no others", () => {
  const env = { APP_PORT: "2", APP__API_KEY: "k", APP_CAPS__FREE_TIER: "1", N: "2", APPN: "2" };
  for (const envPrefix of ["APP", "APP_", "app"]) {
    const { value } = load({ port: 1, n: 1, caps: {} }, env, { envPrefix });
    assert.deepEqual(value, { port: 2, n: 1, apiKey: "k", caps: { free_tier: "1" } });
  }
});

test("loadConfig() sets the items of an array, in numeric order", () => {
  const config = load({ hosts: ["a", "b"] }, { hosts__1: "z" });
  assert.deepEqual(config.value.hosts, ["a", "z"]);
  assert.equal(config.explain("hosts.0").source, "defaults");
  assert.equal(config.explain("hosts.1").source, "environment variable hosts__1");

  const numbers = Array.from({ length: 12 }, (_, n) => n);
  const env = Object.fromEntries(numbers.toReversed().map((n) => [`N__${n}`, `${n}`]));
  assert.deepEqual(load({ n: [5] }, { ...env, n: "7, 8" }).value.n, numbers);
  assert.deepEqual(load({ s: [{ p: 1 }] }, { S__1__P: "2" }).value.s, [{ p: 1 }, { p: 2 }]);
});

test("loadConfig() converts to dates, URLs and big integers", () => {
  const defaults = { at: new Date(0), url: new URL("http://localhost/"), big: 0n, any: null };
  const env = { AT: "2024-02-29T00:00:00Z", URL: "http://localhost/b", BIG: "12\r", ANY: "5" };
  const { at, url, big, any } = load(defaults, env).value;
  assert.deepEqual([+at, url.pathname, big, any], [Date.UTC(2024, 1, 29), "/b", 12n, "5"]);
});

test("loadConfig() matches keys of files, and looks past a null for the type", () => {
  using dir = tempDir({ "config.json": '{"port": null, "ids": [], "size": 1}' });
  const env = { PORT: "2", IDS: "3", SIZE: "4" };
  const { value } = load({ port: 1, ids: [1] }, env, { dir: dir.path });
  assert.deepEqual(value, { port: 2, ids: [3], size: 4 });
});

test("loadConfig() names the variable that does not fit", () => {
  for (const sample of [false, 1, 1n, new Date(0), new URL("http://localhost/"), {}, () => {}]) {
    for (const text of ["", "what"]) {
      assert.throws(() => load({ verbose: sample }, { VERBOSE: text }), {
        name: "ValidationError",
        message: /verbose: must be .*\(from environment variable VERBOSE\)$/,
      });
    }
  }
});

test("loadConfig() gets through a megabyte-long name or value", () => {
  for (const unit of ["_", "-", "a_", "1", " ", "["]) {
    const long = `[${unit.repeat(1e6)}x`;
    assert.throws(() => load({ n: [1] }, { [long]: "1", N: long }), { name: "ValidationError" });
  }
});

test("loadConfig() passes over Kubernetes' link to a service where a number is expected", () => {
  const env = { REDIS_PORT: "tcp://10.0.0.7:6379" };
  for (const REDIS_PORT of [env.REDIS_PORT, "udp://[fd00::7]:53", "sctp://10.0.0.7:9"]) {
    assert.equal(load({ redisPort: 6379 }, { REDIS_PORT }).explain("redisPort").source, "defaults");
  }
  assert.equal(load({ redis: { port: 1 } }, env, { envSeparator: "_" }).value.redis.port, 1);
  assert.equal(load({ redisPort: "" }, env).value.redisPort, env.REDIS_PORT);
  assert.throws(() => load({ redisPort: 1 }, { REDIS_PORT: "redis://a:1" }), /must be a number/);
  for (const port of [z.coerce.number(), z.string().transform(Number).pipe(z.number())]) {
    const schema = z.object({ redisPort: port.default(1) });
    assert.equal(load({}, env, { schema }).value.redisPort, 1);
  }
  using dir = tempDir({ vars: "REDIS_PORT=2" });
  assert.equal(load({ redisPort: 1 }, env, { envFile: dir.at("vars") }).value.redisPort, 2);
});

test("loadConfig() starts beside a Kubernetes service that has the name of its prefix", () => {
  const env = {
    SHOP_PORT: "tcp://10.0.0.7:80",
    SHOP_PORT_80_TCP: "tcp://10.0.0.7:80",
    SHOP_PORT_80_TCP_ADDR: "10.0.0.7",
    SHOP_SERVICE_HOST: "10.0.0.7",
    SHOP_SERVICE_PORT_HTTP: "80",
    SHOP_DB_PORT: "tcp://10.0.0.8:5432",
    SHOP_DB_SERVICE_PORT: "5432",
  };
  for (const more of [{ strict: true }, { schema: z.strictObject({ port: z.number() }) }]) {
    const options = { envPrefix: "SHOP", ...more };
    assert.deepEqual(load({ port: 1 }, env, options).value, { port: 1 });
    assert.throws(() => load({ port: 1 }, { SHOP_SERVICE_HOST: "a" }, options), /serviceHost/);
  }
});

test("emptyAsUnset skips an empty variable, and leaves the lower layers in force", () => {
  using dir = tempDir({ vars: "PORT=2\nCITY=" });
  const options = { emptyAsUnset: true, envFile: dir.at("vars") };
  const { value } = load({ port: 1, city: "a", n: 1 }, { PORT: "", N: "0" }, options);
  assert.deepEqual(value, { port: 2, city: "a", n: 0 });
});

test("envSeparator lets one underscore go down a level", () => {
  const defaults = { logLevel: "", readDb: { maxPool: 1, port: 1 }, n: [0], headers: {} };
  const n = Array.from({ length: 12 }, (_, index) => index);
  const env = {
    A_LOG_LEVEL: "a",
    A_READ_DB_MAX_POOL: "2",
    A_READ_DB__PORT: "3",
    A_READ_DB_NEW_KEY: "b",
    A_HEADERS_X_ID: "c",
    ...Object.fromEntries(n.map((index) => [`A_N_${index}`, `${index}`])),
  };
  assert.deepEqual(load(defaults, env, { envSeparator: "_", envPrefix: "A" }).value, {
    logLevel: "a",
    readDb: { maxPool: 2, port: 3, newKey: "b" },
    n,
    headers: { x_id: "c" },
  });
  const unrelated = { READ_DB_OTHER: "1", ["N_".repeat(1e5)]: "1" };
  assert.deepEqual(load(defaults, unrelated, { envSeparator: "_" }).value, defaults);
});

test("envSeparator refuses a variable that fits two keys", () => {
  const read = (env) => load({ dbPort: 1, db: { port: 1 } }, env, { envSeparator: "_" }).value;
  assert.throws(() => read({ DB_PORT: "2" }), /both db\.port and dbPort.*variable DB_PORT/);
  assert.deepEqual(read({ DB__PORT: "2" }), { dbPort: 1, db: { port: 2 } });
});
