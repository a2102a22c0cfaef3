// Joins the files of each topic in dist/ into one module under dist/node/. Node takes about half a
// millisecond to load a module however small, so this more than halves the time to import the root.
// A topic imports another's joined module and never copies from it: each class exists once.

import { build } from "esbuild";
import { readFileSync, writeFileSync } from "node:fs";
import { join, posix, relative } from "node:path";
import { ENTRIES, libraryFiles } from "./files.ts";

const toBuilt = (source: string): string => posix.normalize(source).replace(/ts$/, "js");

/** The joined module that exports what a file of the build does. */
const homeOf = (file: string): string => posix.join(posix.dirname(file), "mod.js");

/** esbuild names a class that mentions itself `_Name`, which would show in logs and traces. */
function restoreClassNames(code: string): string {
  const renamed = new Set([...code.matchAll(/^var (\w+) = class _\1\b/gm)].map(([, name]) => name));
  return code.replace(/\b_(\w+)/g, (whole, name) => renamed.has(name) ? name : whole);
}

async function joinModule(dist: string, target: string, files: readonly string[]): Promise<void> {
  const contents = files.map((file) => `export * from "./${file}";`).join("\n");
  const outfile = join(dist, "node", target);
  await build({
    absWorkingDir: dist,
    ...files.includes(target)
      ? { entryPoints: [target] }
      : { stdin: { contents, resolveDir: dist } },
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    charset: "utf8",
    plugins: [{
      name: "import-other-topics",
      setup: ({ onResolve }) =>
        onResolve({ filter: /^\./ }, ({ path, resolveDir, kind }) => {
          const file = relative(dist, join(resolveDir, path)).replaceAll("\\", "/");
          // An entry such as cache/redis takes its topic's public files from the topic.
          const isOwn = homeOf(file) === target || /\/_[^/]*$/.test(file) ||
            (file.startsWith("compat/") && !file.endsWith("/mod.js"));
          if (isOwn || kind === "entry-point") return undefined;
          const home = posix.relative(posix.dirname(target), homeOf(file));
          return { path: home.startsWith(".") ? home : `./${home}`, external: true };
        }),
    }],
  });
  writeFileSync(outfile, restoreClassNames(readFileSync(outfile, "utf8")));
}

/** Writes a module for each entry, and one for each folder of internal/. */
export async function joinTopics(dist: string): Promise<void> {
  const internal = libraryFiles().filter((file) => file.startsWith("internal/")).map(toBuilt);
  await Promise.all([
    ...Object.values(ENTRIES).map(toBuilt).map((file) => joinModule(dist, file, [file])),
    ...[...new Set(internal.map(homeOf))].map((home) =>
      joinModule(dist, home, internal.filter((file) => homeOf(file) === home))
    ),
  ]);
}
