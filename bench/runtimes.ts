import { execFileSync } from "node:child_process";
import process from "node:process";
import { denoPath, NODE_TS_FLAGS, ROOT } from "../tools/runtime.ts";

export const RUNTIMES = ["Node", "Deno"] as const;

export type Runtime = (typeof RUNTIMES)[number];

/** Runs a file in a new process, and parses the JSON that it prints. */
export function runOn<T>(runtime: Runtime, file: string, ...args: string[]): T {
  return runWithV8Flags(runtime, [], file, ...args);
}

/** As `runOn`. Any such flag makes Node compile its built-in modules afresh, which slows a start. */
export function runWithV8Flags<T>(
  runtime: Runtime,
  v8Flags: string[],
  file: string,
  ...args: string[]
): T {
  const [program, ...flags] = runtime === "Node"
    ? [process.execPath, ...v8Flags, ...file.endsWith(".ts") ? NODE_TS_FLAGS : []]
    : [denoPath(), "run", "-A", "--quiet", ...v8Flags.map((flag) => `--v8-flags=${flag}`)];
  const output = execFileSync(program!, [...flags, file, ...args], {
    cwd: ROOT,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  return JSON.parse(output);
}
