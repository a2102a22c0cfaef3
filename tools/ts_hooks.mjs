// @ts-check
// Node module hooks that strip types with esbuild. Results are cached by content, since every test
// file and child process would otherwise start an esbuild process of its own.

import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { posix } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

const cache = new URL("../node_modules/.cache/ts/", import.meta.url);

/**
 * @param {string} text
 * @param {string} name
 * @returns {Promise<string>}
 */
async function stripTypes(text, name) {
  // esbuild does not start under Wine. What was not compiled beforehand goes to TypeScript.
  if (process.env.UNDER_WINE) {
    const ts = createRequire(new URL("../tests/runtimes/", import.meta.url))("typescript");
    return ts.transpile(text, { target: "es2022", module: "esnext", inlineSourceMap: true }, name);
  }
  const { transform } = await import("esbuild");
  const { code } = await transform(text, {
    loader: "ts",
    target: "node20",
    sourcefile: name,
    sourcemap: "inline",
    sourcesContent: false,
  });
  return code;
}

/**
 * The JavaScript for a TypeScript file.
 *
 * @param {string} url
 * @returns {Promise<string>}
 */
export async function compile(url) {
  const text = readFileSync(new URL(url), "utf8");
  const name = posix.basename(new URL(url).pathname);
  const cached = new URL(createHash("sha1").update(name).update(text).digest("hex"), cache);
  if (existsSync(cached)) return readFileSync(cached, "utf8");

  const source = await stripTypes(text, name);
  const draft = new URL(randomUUID(), cache);
  mkdirSync(cache, { recursive: true });
  writeFileSync(draft, source);
  try {
    renameSync(draft, cached);
  } catch {
    // Windows refuses when another process was quicker, and has the file open.
    rmSync(draft);
  }
  return source;
}

/**
 * With `PEERS_DIR`, the optional peers come from that folder, so tests can run on other versions.
 *
 * @type {import("node:module").ResolveHook}
 */
export function resolve(specifier, context, nextResolve) {
  const peers = process.env.PEERS_DIR;
  if (!peers || !/^(bullmq|ioredis|pg)(\/|$)/.test(specifier)) {
    return nextResolve(specifier, context);
  }
  return nextResolve(specifier, { ...context, parentURL: pathToFileURL(`${peers}/`).href });
}

/** @type {import("node:module").LoadHook} */
export async function load(url, context, nextLoad) {
  if (!url.startsWith("file:") || !new URL(url).pathname.endsWith(".ts")) {
    return nextLoad(url, context);
  }
  return { format: "module", source: await compile(url), shortCircuit: true };
}
