import { buildSync } from "esbuild";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { ENTRIES, libraryFiles } from "../../tools/files.ts";
import { ROOT } from "../../tools/runtime.ts";
import {
  findCycle,
  importGraph,
  mainEntries,
  PORTABLE_TOPICS,
  reachedFrom,
  SYSTEM_TOPICS,
  systemEntries,
  wrongImports,
} from "../../tools/structure.ts";

const read = (name) => readFileSync(join(ROOT, name), "utf8");
const graph = importGraph();
const topicOf = (file) => file.split("/")[0];

test("imports run one way, and only to public files of other topics", () => {
  assert.ok(graph.get("mod.ts").includes("array/mod.ts"));
  assert.deepEqual(wrongImports(graph), []);
});

test("the check of imports finds each kind of wrong one", () => {
  for (
    const [from, to] of [
      ["array/a.ts", "fs/b.ts"],
      ["array/a.ts", "node:fs"],
      ["array/a.ts", "internal/system/b.ts"],
      ["array/a.ts", "string/mod.ts"],
      ["array/a.ts", "string/_b.ts"],
      ["array/a.ts", "workqueue/_jobs/b.ts"],
      ["cache/a.ts", "cache/sqlite.ts"],
      ["fs/a.ts", "compat/guy/b.ts"],
      ["fs/a.ts", "tests/support/b.ts"],
      ["errors/a.ts", "array/b.ts"],
      ["internal/system/a.ts", "async/b.ts"],
      ["random/a.ts", "seedrandom"],
      ["fs/a.ts", "esbuild"],
    ]
  ) assert.equal(wrongImports(new Map([[from, [to]]])).length, 1, `${from} to ${to}`);
});

test("no files and no topics import each other in a circle", () => {
  assert.deepEqual(findCycle(new Map([["a", ["b"]], ["b", ["c", "a"]]])), ["a", "b", "a"]);
  assert.equal(findCycle(graph), undefined);
  const topics = new Map();
  for (const [file, imports] of graph) {
    // These two are one layer, and may use each other.
    if (/^(internal|errors)\//.test(file)) continue;
    const others = imports.filter((to) => graph.has(to)).map(topicOf).filter((to) =>
      to !== topicOf(file)
    );
    topics.set(topicOf(file), [...topics.get(topicOf(file)) ?? [], ...others]);
  }
  assert.equal(findCycle(topics), undefined);
});

test("every source file is in use", () => {
  const entries = Object.values(ENTRIES).map((file) => file.slice(2));
  const reached = reachedFrom([...entries, "compat/simple_guts/_script.ts"], graph);
  assert.deepEqual(libraryFiles().filter((file) => !reached.has(file)), []);
});

test("the root re-exports every topic and nothing else", () => {
  const topics = [...PORTABLE_TOPICS, ...SYSTEM_TOPICS].sort();
  assert.deepEqual(graph.get("mod.ts").toSorted(), topics.map((topic) => `${topic}/mod.ts`));
  assert.deepEqual(
    Object.keys(ENTRIES).filter((name) => /^\.\/\w+$/.test(name)).map((name) => basename(name)),
    topics,
  );
});

test("a topic re-exports each of its public files but the backends, stores and formats", () => {
  assert.deepEqual(
    mainEntries().map(([entry]) => entry).filter((entry) => /^\.\/(?!compat).*\//.test(entry)),
    [
      "./cache/redis",
      "./cache/sqlite",
      "./config/toml",
      "./config/yaml",
      "./workqueue/bullmq",
      "./workqueue/dashboard",
      "./workqueue/postgres-outbox",
      "./workqueue/sqlite",
      "./workqueue/sqlite-outbox",
    ],
  );
});

test("of the portable topics, only the SQLite entries load a node: module", () => {
  assert.deepEqual(
    systemEntries().filter((file) => PORTABLE_TOPICS.includes(topicOf(file))),
    ["cache/sqlite.ts", "workqueue/sqlite.ts", "workqueue/sqlite_outbox.ts"],
  );
});

test("deno.json and package.json agree on name and version, and list every entry", () => {
  const [deno, npm] = ["deno.json", "package.json"].map((name) => JSON.parse(read(name)));
  for (const key of ["name", "version", "license"]) assert.equal(npm[key], deno[key]);
  assert.equal(ENTRIES["./object/deep-equal"], "./object/deep_equal.ts");
  assert.deepEqual(deno.exports, ENTRIES);
  assert.deepEqual(Object.keys(npm.exports), [...Object.keys(ENTRIES), "./package.json"]);
});

test("the source uses neither the Deno global nor top-level await", () => {
  // esbuild refuses top-level await in CommonJS, and drops the comments that mention Deno.
  const { outputFiles } = buildSync({
    absWorkingDir: ROOT,
    entryPoints: libraryFiles(),
    define: { Deno: "THE_DENO_GLOBAL", "globalThis.Deno": "THE_DENO_GLOBAL" },
    format: "cjs",
    logLevel: "error",
    outdir: "unused",
    write: false,
  });
  assert.deepEqual(
    outputFiles.filter(({ text }) => text.includes("THE_DENO_GLOBAL")).map(({ path }) => path),
    [],
  );
});
