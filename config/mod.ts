/**
 * Typed settings from defaults, files, environment variables and the command line.
 *
 * ```ts
 * import { loadConfig } from "@haversack/util/config";
 * import assert from "node:assert/strict";
 *
 * const { value } = loadConfig({
 *   defaults: { port: 8080, logLevel: "info" },
 *   args: ["--port", "3000"],
 *   env: { LOG_LEVEL: "debug" },
 * });
 * assert.deepEqual(value, { port: 3000, logLevel: "debug" });
 * ```
 *
 * @module
 */

export type { KeyValue, PathValue } from "../object/get_path.ts";
export type { AtomicObject, DeepReadonly } from "../object/types.ts";
export * from "./load_config.ts";
export * from "./parse_env.ts";
export * from "./resolve_options.ts";
export * from "./types.ts";
export * from "./watch_config.ts";
