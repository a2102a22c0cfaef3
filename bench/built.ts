import process from "node:process";
import { ENTRIES } from "../tools/files.ts";

/** The folder of the built package, which is what the benchmarks measure. */
export const DIST: URL = new URL("../dist/", import.meta.url);

/** Where Node and Deno find an entry, such as `"cache/redis"`. `BENCH_SOURCE=1` skips the build. */
export function builtUrl(entry: string = ""): URL {
  const file = ENTRIES[entry ? `./${entry}` : "."];
  if (!file) throw new Error(`There is no entry "${entry}"`);
  return process.env.BENCH_SOURCE
    ? new URL(`../${file}`, import.meta.url)
    : new URL(`node/${file.replace(/ts$/, "js")}`, DIST);
}

/** Imports an entry of the built package. `Module` is the type of its source. */
export function builtEntry<Module>(entry: string): Promise<Module> {
  return import(builtUrl(entry).href);
}

/** The root entry. */
export const BUILT: URL = builtUrl();

/** The built package, with the types of its source. */
export const ours: typeof import("../mod.ts") = await import(BUILT.href);
