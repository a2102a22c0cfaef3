/**
 * The running process: its input, its output, its end and its runtime.
 *
 * ```ts
 * import { captureOutput } from "@haversack/util/process";
 * import assert from "node:assert/strict";
 *
 * const { stdout } = captureOutput(() => console.log("ready"));
 * assert.equal(stdout, "ready\n");
 * ```
 *
 * @module
 */

export * from "./capture_output.ts";
export * from "./on_exit.ts";
export * from "./read_stdin.ts";
export * from "./runtime_version.ts";
export * from "./types.ts";
