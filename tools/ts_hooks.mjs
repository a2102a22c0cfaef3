// @ts-check
// Node module hooks that strip types with esbuild. Results are cached by content, since every test
// file and child process would otherwise start an esbuild process of its own.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import process from "node:process";

const cache = new URL("../node_modules/.cache/ts/", import.meta.url);

/** @type {import("node:module").LoadHook} */
export async function load(url, context, nextLoad) {
  if (!url.startsWith("file:") || !new URL(url).pathname.endsWith(".ts")) {
    return nextLoad(url, context);
  }
  const text = readFileSync(new URL(url), "utf8");
  const cached = new URL(createHash("sha1").update(url).update(text).digest("hex"), cache);
  let source;
  try {
    source = readFileSync(cached, "utf8");
  } catch {
    const { transform } = await import("esbuild");
    ({ code: source } = await transform(text, {
      loader: "ts",
      target: "node20",
      sourcefile: url,
      sourcemap: "inline",
      sourcesContent: false,
    }));
    const draft = new URL(`${cached}.${process.pid}`);
    mkdirSync(cache, { recursive: true });
    writeFileSync(draft, source);
    renameSync(draft, cached);
  }
  return { format: "module", source, shortCircuit: true };
}
