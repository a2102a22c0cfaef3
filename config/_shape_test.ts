import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod/v3";
import { loadConfig } from "./load_config.ts";

const load = (schema, more) => loadConfig({ schema, args: [], env: {}, dir: false, ...more });

const withZod = (z) =>
  z.object({
    apiKey: z.string(),
    verbose: z.boolean().default(false),
    level: z.enum(["1", "2"]).default("1"),
    workers: z.union([z.literal("auto"), z.number().int()]).optional(),
    limit: z.number().nullable().optional(),
    ports: z.array(z.number()).optional(),
    pair: z.tuple([z.string(), z.number()]).optional(),
    caps: z.record(z.string(), z.number()).optional(),
    db: z.object({ maxPool: z.number().max(9) }).optional(),
  });

/** Hides a schema's structure, as a library that is not known by name does. */
function opaque(schema, more) {
  return { "~standard": { version: 1, validate: schema["~standard"].validate, ...more } };
}

const schemas = {
  "zod 4": withZod(z),
  "zod 3": withZod(z3),
  "JSON Schema": opaque(withZod(z), { jsonSchema: withZod(z)["~standard"].jsonSchema }),
  valibot: v.object({
    apiKey: v.string(),
    verbose: v.optional(v.boolean(), false),
    level: v.optional(v.picklist(["1", "2"]), "1"),
    workers: v.optional(v.union([v.literal("auto"), v.pipe(v.number(), v.integer())])),
    limit: v.nullish(v.number()),
    ports: v.optional(v.array(v.number())),
    pair: v.optional(v.tuple([v.string(), v.number()])),
    caps: v.optional(v.record(v.string(), v.number())),
    db: v.optional(v.strictObject({ maxPool: v.pipe(v.number(), v.maxValue(9)) })),
  }),
};

for (const [library, schema] of Object.entries(schemas)) {
  test(`loadConfig() finds and types the keys that only ${library} knows`, () => {
    const config = load(schema, {
      env: { API_KEY: "007", DB__MAX_POOL: "5", LIMIT: "null", PORTS__0: "80", WORKERS: "4" },
      args: ["--verbose", "in.txt", "--pair=1,2", "--caps.free-tier=3"],
    });
    assert.deepEqual(config.value, {
      apiKey: "007",
      verbose: true,
      level: "1",
      workers: 4,
      limit: null,
      ports: [80],
      pair: ["1", 2],
      caps: { "free-tier": 3 },
      db: { maxPool: 5 },
    });
    assert.deepEqual(config.positionals, ["in.txt"]);
    assert.equal(config.explain("level").source, "schema");
    assert.ok(Object.isFrozen(config.value.db));
  });

  test(`loadConfig() lets text take any type of a union of ${library}`, () => {
    for (const [before, text, after] of [[2, "auto", "auto"], ["auto", "2", 2]]) {
      const defaults = { apiKey: "", workers: before };
      assert.equal(load(schema, { defaults, env: { WORKERS: text } }).get("workers"), after);
    }
  });

  test(`loadConfig() names the source of each value that ${library} refuses`, () => {
    const options = { env: { DB__MAX_POOL: "10" }, args: ["--level", "3"] };
    assert.throws(() => load(schema, options), (error) => {
      assert.equal(error.name, "ValidationError");
      const found = error.issues.map((
        { path, message },
      ) => [path, /\(from (.*)\)/.exec(message)?.[1]]);
      assert.deepEqual(found, [
        [["apiKey"], undefined],
        [["level"], "command-line flag --level"],
        [["db", "maxPool"], "environment variable DB__MAX_POOL"],
      ]);
      return true;
    });
  });
}

test("loadConfig() gives a schema that converts text the text itself", () => {
  const split = (text) => text.split("/");
  for (
    const schema of [
      z.object({ a: z.string().transform(split) }),
      z.object({ a: z.preprocess(split, z.array(z.string())) }),
      z3.object({ a: z3.preprocess(split, z3.array(z3.string())) }),
      mini.object({ a: mini.pipe(mini.string(), mini.transform(split)) }),
      v.object({ a: v.pipe(v.string(), v.transform(split)) }),
    ]
  ) assert.deepEqual(load(schema, { env: { A: "1/2" } }).value, { a: ["1", "2"] });
});

test("loadConfig() follows recursive schemas and unions of objects", () => {
  const rule = z.lazy(() => z.object({ n: z.number().optional(), next: rule.optional() }));
  assert.deepEqual(load(rule, { env: { NEXT__NEXT__N: "1" } }).value, { next: { next: { n: 1 } } });
  const store = v.variant("kind", [
    v.object({ kind: v.literal("disk"), root: v.string() }),
    v.object({ kind: v.literal("redis"), port: v.number() }),
  ]);
  const { value } = load(store, { env: { KIND: "redis", PORT: "1" } });
  assert.deepEqual(value, { kind: "redis", port: 1 });
});

test("loadConfig() lets no unrelated variable through a schema that allows any key", () => {
  for (const schema of [z.looseObject({}), v.record(v.string(), v.string())]) {
    assert.deepEqual(load(schema, { env: { AWS_SECRET: "s" } }).value, {});
  }
});

test("loadConfig() leaves unknown flags for a strict schema to refuse", () => {
  assert.throws(() => load(z.strictObject({}), { args: ["--prot=1"] }), /prot/);
});

test("loadConfig() validates with a schema whose structure it cannot read", () => {
  const schema = z.object({ port: z.number(), apiKey: z.string() });
  const jsonSchema = { input: () => assert.fail("not expressible") };
  for (const hidden of [opaque(schema), opaque(schema, { jsonSchema })]) {
    const env = { APP_PORT: "2", APP_API_KEY: "k" };
    const { value } = load(hidden, { defaults: { port: 1 }, env, envPrefix: "APP" });
    assert.deepEqual(value, { port: 2, apiKey: "k" });
  }
});

test("loadConfig() does not freeze a schema's own default", () => {
  const tags = ["a"];
  const { value } = load(v.object({ tags: v.optional(v.any(), tags) }));
  assert.deepEqual([Object.isFrozen(value.tags), Object.isFrozen(tags)], [true, false]);
});

test("loadConfig() refuses an asynchronous schema", () => {
  const schema = v.pipeAsync(v.any(), v.checkAsync(() => Promise.reject(new Error("late"))));
  assert.throws(() => load(schema), { name: "TypeError", message: /synchronously/ });
});
