import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { z } from "zod";
import { runCommand } from "../../tests/support/child.ts";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { ROOT } from "../../tools/runtime.ts";
import { loadConfig } from "../load_config.ts";

const skip = !process.versions.deno && "only Deno grants single variables";

/** Loads settings in a Deno that has only these permissions. `options` is source code. */
async function loadUnder(flags, options, env = {}) {
  const script = `
    import { loadConfig } from "@haversack/util/config";
    import { tomlFormat } from "@haversack/util/config/toml";
    import { yamlFormat } from "@haversack/util/config/yaml";
    try {
      console.log(JSON.stringify(loadConfig({ formats: [yamlFormat, tomlFormat], ${options} }).value));
    } catch (error) {
      console.log(JSON.stringify(error.name));
    }
  `;
  using dir = tempDir({
    "main.js": script,
    "config/config.yaml": "db:\n  maxPool: 1",
    "config/live.toml": "live = true",
    "config/key": "hunter2\n",
  });
  const deno = [process.execPath, "run", "--no-prompt", "--config", `${ROOT}deno.json`];
  const command = [...deno, "--allow-read=config", ...flags, "main.js"];
  const { stdout, stderr } = await runCommand(command, { cwd: dir.path, env });
  assert.equal(stderr, "");
  return JSON.parse(stdout);
}

test("under a granted prefix, the known variables are read by name", { skip }, async () => {
  const env = {
    APP_PORT: "81",
    APP_DB__MAX_POOL: "5",
    APP_KEY_FILE: "config/key",
    NODE_ENV: "live",
  };
  const options = 'envPrefix: "APP", defaults: { port: 80 }, secrets: ["key"]';
  const expected = { port: 81, db: { maxPool: 5 }, key: "hunter2" };
  assert.deepEqual(await loadUnder(["--allow-env=APP_*"], options, env), expected);
  assert.deepEqual(
    await loadUnder(["--allow-env=APP_*,NODE_ENV"], `${options}, env: Deno.env`, env),
    { ...expected, live: true },
  );
});

test("a variable that is not granted counts as unset, unless none is", { skip }, async () => {
  const [options, env] = ['defaults: { port: 80, host: "a" }', { PORT: "81", HOST: "b" }];
  const { port, host } = await loadUnder(["--allow-env=PORT"], options, env);
  assert.deepEqual([port, host], [81, "a"]);
  assert.equal(await loadUnder([], options, env), "NotCapable");
});

test("YAML needs no permission, and a missing one is reported as that", { skip }, async () => {
  assert.deepEqual(await loadUnder([], "env: {}"), { db: { maxPool: 1 } });
  const denied = '() => Deno.env.get("A")';
  for (
    const option of [
      `formats: [{ extensions: [".yaml"], parse: ${denied} }]`,
      `schema: { "~standard": { validate: ${denied} } }`,
      'dir: "elsewhere"',
    ]
  ) assert.equal(await loadUnder([], `env: {}, secrets: ["key"], ${option}`), "NotCapable", option);
});

test("reading by name finds what listing the variables does", () => {
  using dir = tempDir({ "more.json": '{"a=b": 1, "fromFile": 1}' });
  const tree = z.object({ name: z.string(), children: z.array(z.lazy(() => tree)).optional() });
  const schema = z.looseObject({ tree, hosts: z.array(z.string()), db: z.any() });
  const defaults = { hosts: ["a", "b"], db: { port: 1, user: "" }, servers: [{ tags: ["x"] }] };
  const env = {
    APP_CONFIG_FILE: dir.at("more.json"),
    APP_FROM_FILE: "2",
    APP_HOSTS__1: "y",
    APP_HOSTS__2: "z",
    APP_DB: '{"user": "ada"}',
    APP_DB_PORT: "2",
    APP_SERVERS__0__TAGS__1: "w",
    APP_TREE__NAME: "root",
    APP_TREE__CHILDREN__0__NAME: "leaf",
  };
  const get = (name) => env[name];
  const deny = () => {
    throw Object.assign(new Error("Requires env access"), { name: "NotCapable" });
  };
  const [plain, listed, named] = [env, { get, toObject: () => env }, { get, toObject: deny }].map(
    (env) => loadConfig({ schema, defaults, env, envPrefix: "APP", envSeparator: "_", args: [] }),
  );
  assert.deepEqual(plain.value.tree, { name: "root", children: [{ name: "leaf" }] });
  assert.deepEqual([listed.value, named.value], [plain.value, plain.value]);
});
