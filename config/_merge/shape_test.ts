import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod/v3";
import { loadConfig } from "../load_config.ts";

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

/** The same schema, known only through its JSON Schema. */
const viaJson = (schema, options) =>
  opaque(schema, { jsonSchema: { input: () => z.toJSONSchema(schema, options) } });

test("loadConfig() keeps text as text where the member of a union wants it so", () => {
  const members = (z) => [
    z.object({ kind: z.literal("a"), id: z.number(), on: z.boolean(), n: z.number() }),
    z.object({ kind: z.literal("b"), id: z.string(), on: z.string(), n: z.number() }),
  ];
  for (
    const schema of [
      z.discriminatedUnion("kind", members(z)),
      z3.discriminatedUnion("kind", members(z3)),
      z3.union(members(z3)),
      z.union(members(z)),
      v.variant("kind", members(v)),
      v.union(members(v)),
      viaJson(z.union(members(z))),
    ]
  ) {
    const read = (KIND) => load(schema, { env: { KIND, ID: "123", ON: "true", N: "1" } }).value;
    assert.deepEqual(read("a"), { kind: "a", id: 123, on: true, n: 1 });
    assert.deepEqual(read("b"), { kind: "b", id: "123", on: "true", n: 1 });
    assert.throws(() => read("c"), { name: "ValidationError" });
  }
});

test("loadConfig() reads each item of a long list by its own member, and reports only real faults", () => {
  const item = z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("a"), id: z.number() }),
    z.object({ kind: z.literal("b"), id: z.string() }),
  ]);
  const schema = z.object({ items: z.array(item), port: z.number().max(9).optional() });
  const items = Array.from({ length: 40 }, (_, n) => ({ kind: n % 2 ? "a" : "b", id: `${n}` }));
  const env = { ITEMS: JSON.stringify(items) };
  assert.deepEqual(
    load(schema, { env }).value.items.map(({ id }) => id),
    items.map(({ id }, n) => n % 2 ? n : id),
  );
  assert.throws(() => load(schema, { env: { ...env, PORT: "10" } }), ({ issues }) => {
    assert.deepEqual(issues.map(({ path }) => path), [["port"]]);
    return true;
  });
});

test("loadConfig() accepts any text that the schema takes as it is", () => {
  const isWidth = (text) => /px$/.test(text);
  for (
    const [a, text, expected = text, defaults] of [
      [z.union([z.number(), z.templateLiteral([z.number(), "px"])]), "3px"],
      [z.union([z.number(), z.templateLiteral([z.number(), "px"])]), "3", 3],
      [z.union([z.number(), z.custom(isWidth)]), "3px"],
      [z.union([z.number(), z.string()]), "3", 3],
      [z.union([z.number().max(9), z.string()]), "10"],
      [z.union([z.array(z.number()), z.string()]), "all"],
      [z.preprocess(parseFloat, z.number()), "3px", 3, { a: 1 }],
      [z3.number().brand("port"), "3", 3],
      [z.json(), "text"],
      [v.union([v.number(), v.custom(isWidth)]), "3px"],
    ]
  ) {
    const library = a.kind === "schema" ? v : a._zod ? z : z3;
    assert.equal(load(library.object({ a }), { env: { A: text }, defaults }).value.a, expected);
  }
  const coerced = z.object({ a: z.coerce.number() });
  assert.throws(() => load(coerced, { env: { A: "" } }), /must be a number, got ""/);
});

test("loadConfig() types the rest of a tuple", () => {
  const withZod = (z) => z.object({ t: z.tuple([z.string()]).rest(z.number()) });
  for (
    const schema of [
      withZod(z),
      withZod(z3),
      v.object({ t: v.tupleWithRest([v.string()], v.number()) }),
      viaJson(withZod(z), { target: "draft-7" }),
      viaJson(withZod(z), { target: "draft-2020-12" }),
    ]
  ) {
    for (const args of [["--t=1,2,3"], ["--t=1", "--t=2,3"]]) {
      assert.deepEqual(load(schema, { args }).value.t, ["1", 2, 3]);
    }
  }
});

test("loadConfig() follows $ref in each of its forms", () => {
  const db = { type: "object", properties: { port: { $ref: "#/$defs/port" } } };
  for (
    const [reference, more] of [
      [{ $ref: "#/definitions/db" }, { definitions: { db } }],
      [{ allOf: [{ $ref: "#/definitions/a~1b%20c" }] }, { definitions: { "a/b c": db } }],
      [{ $ref: "#db" }, { definitions: { x: { $anchor: "db", ...db } } }],
      [{ $ref: "Db" }, { definitions: { x: { $id: "Db", ...db } } }],
      [{ anyOf: [{ $ref: "#" }, { $ref: "#/properties/db" }, { $ref: "#/absent" }, db] }],
    ]
  ) {
    const document = {
      $ref: "#/$defs/root",
      $defs: { port: { type: "integer" }, root: { type: "object", properties: { db: reference } } },
      properties: { db: reference },
      ...more,
    };
    const schema = opaque(z.any(), { jsonSchema: { input: () => document } });
    assert.deepEqual(load(schema, { env: { DB__PORT: "5" } }).value, { db: { port: 5 } });
  }
  const shared = z.object({ port: z.number() });
  const schema = viaJson(z.object({ a: shared, b: shared }), { reused: "ref" });
  const env = { A__PORT: "1", B__PORT: "2" };
  assert.deepEqual(load(schema, { env }).value, { a: { port: 1 }, b: { port: 2 } });
});

test("loadConfig() puts only property keys in the path of an issue", () => {
  const schema = v.object({
    set: v.set(v.string()),
    deep: v.set(v.object({ n: v.string() })),
    map: v.map(v.any(), v.string()),
  });
  const overrides = {
    set: new Set([1]),
    deep: new Set([{ n: 1 }]),
    map: new Map([[{}, 1], ["k", 1]]),
  };
  assert.throws(() => load(schema, { overrides }), ({ issues }) => {
    assert.deepEqual(issues.map(({ path }) => path), [["set"], ["deep", "n"], ["map"], [
      "map",
      "k",
    ]]);
    return issues.every(({ message }) => message.endsWith("(from overrides)"));
  });
});
