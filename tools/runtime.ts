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

/** The Deno binary: the one that npm installed in `folder`, or else the running one or the root's. */
export function denoPath(folder?: string): string {
  if (RUNTIME === "deno" && folder === undefined) return process.execPath;
  const require = createRequire(join(folder ?? ROOT, "package.json"));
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

/** The command line on which the current runtime runs a TypeScript file of this checkout. */
export function commandFor(file: string): [string, ...string[]] {
  if (RUNTIME === "node") return [process.execPath, ...NODE_TS_FLAGS, file];
  if (RUNTIME === "bun") return [process.execPath, file];
  return [process.execPath, "run", "-A", "--quiet", "--config", `${ROOT}deno.json`, file];
}
