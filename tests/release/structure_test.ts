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
  PORTABLE_TOPICS,
  SYSTEM_TOPICS,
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
      ["fs/a.ts", "compat/guy/b.ts"],
      ["fs/a.ts", "tests/support/b.ts"],
      ["errors/a.ts", "array/b.ts"],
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
  const reached = new Set([
    ...Object.values(ENTRIES).map((file) => file.slice(2)),
    "compat/simple_guts/_script.ts",
  ]);
  for (const file of reached) for (const next of graph.get(file) ?? []) reached.add(next);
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

test("deno.json and package.json agree on name, version and entries", () => {
  const [deno, npm] = ["deno.json", "package.json"].map((name) => JSON.parse(read(name)));
  for (const key of ["name", "version", "license"]) assert.equal(npm[key], deno[key]);
  const expected = Object.entries(deno.exports).map(([name, file]) => {
    const base = file.slice(2, -3);
    const [module, node] = [`./dist/${base}.js`, `./dist/node/${base}.js`];
    return [name, { types: `./dist/${base}.d.ts`, module, node, default: module }];
  });
  assert.deepEqual(npm.exports, {
    ...Object.fromEntries(expected),
    "./package.json": "./package.json",
  });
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
