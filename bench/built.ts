/** The folder of the built package, which is what the benchmarks measure. */
export const DIST: URL = new URL("../dist/", import.meta.url);

/** The built package, with the types of its source. */
export const ours: typeof import("../mod.ts") = await import(
  new URL("mod.js", DIST).href
);
