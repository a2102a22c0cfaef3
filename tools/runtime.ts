import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

/** The root folder of the checkout. */
export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));

/** The runtime that runs this code. */
export const RUNTIME: "deno" | "bun" | "node" = process.versions.deno
  ? "deno"
  : process.versions.bun
  ? "bun"
  : "node";

/** The flags with which Node runs TypeScript. */
export const NODE_TS_FLAGS: readonly string[] = [
  "--import",
  new URL("./register_ts.mjs", import.meta.url).href,
];

/** The Deno binary: the running one, or else the one installed from npm. */
export function denoPath(): string {
  if (RUNTIME === "deno") return process.execPath;
  const require = createRequire(import.meta.url);
  const binary = process.platform === "win32" ? "deno.exe" : "deno";
  const target = `${process.platform}-${process.arch}${
    process.platform === "linux" ? "-glibc" : ""
  }`;
  return require.resolve(`@deno/${target}/${binary}`);
}

/** The Bun binary from tests/runtimes/. */
export function bunPath(): string {
  const platform = `${process.platform}-${process.arch}`.replace("arm64", "aarch64");
  return join(ROOT, `tests/runtimes/node_modules/@oven/bun-${platform}/bin/bun`);
}

/** A Node 24 binary: the one that `NODE24` names, the running one, or the one from `.ci/run`. */
export function node24Path(): string {
  if (process.env.NODE24) return process.env.NODE24;
  if (RUNTIME === "node" && process.versions.node.startsWith("24.")) return process.execPath;
  const installed = join(ROOT, ".cache/node24/bin/node");
  if (existsSync(installed)) return installed;
  throw new Error("Cannot find Node 24: set NODE24 to the path of its binary");
}

/** The command line on which the current runtime runs a TypeScript file of this checkout. */
export function commandFor(file: string): [string, ...string[]] {
  if (RUNTIME === "node") return [process.execPath, ...NODE_TS_FLAGS, file];
  if (RUNTIME === "bun") return [process.execPath, file];
  return [process.execPath, "run", "-A", "--quiet", "--config", `${ROOT}deno.json`, file];
}
