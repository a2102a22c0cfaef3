// A few dependencies come in a module format that some tools cannot take. Those tools get a copy in
// the other format, made from the installed version. Runtimes always load the dependency itself.

import { buildSync } from "esbuild";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../runtime.ts";
import { builtFiles, read, write } from "./dist.ts";

/**
 * These `require()` a built-in, which fails once esbuild has bundled them as an ES module. The
 * `imports` of package.json lead bundlers to the copies.
 */
const FOR_BUNDLERS: readonly string[] = ["file-type", "yaml"];

const ALIASES = {
  // The only part of file-type that needs `tty`, for a trace of its own zip reader.
  debug: "./tools/npm/no_debug.mjs",
  // The ES module build, which its `exports` offer to browsers alone.
  yaml: "./node_modules/yaml/browser/index.js",
};

function noticeOf(name: string): string {
  const folder = join(ROOT, "node_modules", name);
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  const { version, license, author } = JSON.parse(
    readFileSync(join(folder, "package.json"), "utf8"),
  );
  const terms = licence
    ? readFileSync(join(folder, licence), "utf8")
    : `${license}, by ${author?.name ?? author}`;
  return `/*! ${name} ${version}\n\n${terms.trim().replaceAll("*/", "* /")}\n*/\n`;
}

/** Writes a dependency and all that it imports as one module, under their licences. */
export function convert(specifier: string, format: "cjs" | "esm", file: string): void {
  const { outputFiles, metafile } = buildSync({
    absWorkingDir: ROOT,
    entryPoints: [specifier],
    alias: ALIASES,
    bundle: true,
    format,
    platform: "node",
    target: "node20",
    supported: { "dynamic-import": format === "esm" },
    metafile: true,
    write: false,
  });
  const packages = Object.keys(metafile.inputs)
    .flatMap((path) =>
      /(?<=node_modules\/)(.*node_modules\/)?(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []
    );
  write(file, [...new Set(packages)].map(noticeOf).join("") + outputFiles[0]!.text);
}

/** Writes dist/converted/, and makes the modules of dist/ import through `#name`. */
export function convertForBundlers(): void {
  for (const name of FOR_BUNDLERS) convert(name, "esm", `converted/${name}.js`);
  const imported = new RegExp(`(?<=\\bfrom "|\\bimport\\(")(${FOR_BUNDLERS.join("|")})(?=")`, "g");
  for (const file of builtFiles(".js")) write(file, read(file).replace(imported, "#$1"));
}
