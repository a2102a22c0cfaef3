// Joins the files of each topic in dist/ into one module under dist/node/. Node takes about half a
// millisecond to load a module however small, so this more than halves the time to import the root.
// A topic imports another's joined module and never copies from it: each class exists once.
//
// Rollup and not esbuild, which renames classes, and turns `const` into `var` at a cost in speed.

import { writeFileSync } from "node:fs";
import { readFile, rm } from "node:fs/promises";
import { join, posix, relative, resolve } from "node:path";
import { rollup } from "rollup";
import { groupBy } from "../array/group_by.ts";
import { redirectImports } from "./deno_imports.ts";
import { ENTRIES, libraryFiles } from "./files.ts";

const DOC_COMMENT = /^ *\/\*\*[^]*?\*\/\s*/gm;

const toBuilt = (source: string): string => posix.normalize(source).replace(/ts$/, "js");

/** The joined module that exports what a file of the build does. */
const homeOf = (file: string): string => posix.join(posix.dirname(file), "mod.js");

async function joinModule(dist: string, target: string): Promise<void> {
  await using bundle = await rollup({
    input: join(dist, target),
    treeshake: false,
    makeAbsoluteExternalsRelative: false,
    onwarn: ({ message }) => {
      throw new Error(message);
    },
    plugins: [redirectImports, {
      name: "import-other-topics",
      load: async (path) => (await readFile(path, "utf8")).replace(DOC_COMMENT, ""),
      resolveId(name, importer) {
        if (importer === undefined) return null;
        if (!name.startsWith(".")) return false;
        const file = relative(dist, resolve(importer, "..", name)).replaceAll("\\", "/");
        // An entry such as cache/redis takes only its topic's public files from the topic.
        if (homeOf(file) === target || /^compat\/|\/_[^/]*$/.test(file)) return null;
        const home = posix.relative(posix.dirname(target), homeOf(file));
        return { id: home.startsWith(".") ? home : `./${home}`, external: true };
      },
    }],
  });
  await bundle.write({ file: join(dist, "node", target), format: "es" });
}

/** Writes a module for each entry, and one for each folder of internal/. */
export async function joinTopics(dist: string): Promise<void> {
  for (const source of Object.values(ENTRIES)) await joinModule(dist, toBuilt(source));

  const internal = libraryFiles().filter((file) => file.startsWith("internal/")).map(toBuilt);
  for (const [home, files] of groupBy(internal, homeOf)) {
    const exports = files.map((file) => `export * from "./${posix.basename(file)}";`);
    writeFileSync(join(dist, home), exports.join("\n"));
    await joinModule(dist, home);
    await rm(join(dist, home));
  }
}
