/** The folder of the built package, which is what the benchmarks measure. */
export const DIST: URL = new URL("../dist/", import.meta.url);

/** The root entry, as Node and Deno resolve it. */
export const BUILT: URL = new URL("node/mod.js", DIST);

/** The built package, with the types of its source. */
export const ours: typeof import("../mod.ts") = await import(
  BUILT.href
);
