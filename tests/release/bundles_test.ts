import { buildSync } from "esbuild";
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { ENTRIES } from "../../tools/files.ts";
import { ROOT } from "../../tools/runtime.ts";
import { importGraph, PORTABLE_TOPICS, reachedFrom } from "../../tools/structure.ts";

/** The package's own source files that contribute code to a bundle of these names. */
function bundledFiles(names, entry) {
  const { metafile } = buildSync({
    stdin: { contents: `export { ${names} } from "./${entry}";`, resolveDir: join(ROOT, "dist") },
    absWorkingDir: join(ROOT, "dist"),
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    metafile: true,
    write: false,
  });
  return Object.entries(Object.values(metafile.outputs)[0].inputs)
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([file]) => file.replace(/js$/, "ts")).sort();
}

test("a bundle of chunk or deepEqual holds only that function and its helpers", () => {
  const checks = ["internal/check.ts", "internal/show.ts"];
  assert.deepEqual(bundledFiles("chunk", "mod.js"), [
    "array/_arguments.ts",
    "array/chunk.ts",
    ...checks,
  ]);
  const publicFiles = bundledFiles("deepEqual", "mod.js").filter((file) => !/\/_/.test(file));
  assert.deepEqual(publicFiles, [...checks, "object/deep_equal.ts", "object/is_plain_object.ts"]);
});

test("a bundle of one export of a portable topic holds no module that it does not import", async () => {
  const graph = importGraph({ types: false });
  for (const topic of PORTABLE_TOPICS) {
    for (const file of graph.get(ENTRIES[`./${topic}`].slice(2))) {
      const names = Object.keys(await import(`../../${file}`));
      if (names.length === 0) continue;
      const related = reachedFrom([file], graph);
      const unrelated = bundledFiles(names, `${topic}/mod.js`).filter((each) => !related.has(each));
      assert.deepEqual(unrelated, [], file);
    }
  }
});
