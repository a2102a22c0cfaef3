// What the steps of the build share: where it lies, and how its modules are read and written.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import type { InputOptions } from "rollup";
import { ENTRIES, libraryFiles } from "../files.ts";
import { ROOT } from "../runtime.ts";

/** The folder of the build. Every other path here is relative to it. */
export const DIST: string = join(ROOT, "dist");

/** The module that a source file becomes. */
export function toBuilt(source: string): string {
  return posix.normalize(source).replace(/ts$/, "js");
}

/** The module of each entry point. */
export const BUILT_ENTRIES: readonly string[] = Object.values(ENTRIES).map(toBuilt);

/** The files with this ending that `deno pack` made of the source. */
export function builtFiles(ending: ".js" | ".d.ts"): string[] {
  return libraryFiles().map((file) => file.replace(/\.ts$/, ending))
    .filter((file) => existsSync(join(DIST, file)));
}

export function read(file: string): string {
  return readFileSync(join(DIST, file), "utf8");
}

/** A module without its JSDoc, which the declarations have too. */
export function readCode(file: string): string {
  return read(file).replace(/^ *\/\*\*[^]*?\*\/\s*/gm, "");
}

export function write(file: string, text: string): void {
  mkdirSync(dirname(join(DIST, file)), { recursive: true });
  writeFileSync(join(DIST, file), text);
}

/** The specifier by which the module `from` imports the module `to`. */
export function specifierOf(from: string, to: string): string {
  const path = posix.relative(posix.dirname(from), to);
  return path.startsWith(".") ? path : `./${path}`;
}

/** Rollup and not esbuild, which renames classes, and turns `const` into `var` at a cost in speed. */
export const ROLLUP_OPTIONS: InputOptions = {
  makeAbsoluteExternalsRelative: false,
  preserveEntrySignatures: "strict",
  treeshake: { moduleSideEffects: false },
  onwarn: ({ code, message }) => {
    // An entry with types alone is empty, and shaking leaves some imports unused.
    if (code !== "EMPTY_BUNDLE" && code !== "UNUSED_EXTERNAL_IMPORT") throw new Error(message);
  },
};
