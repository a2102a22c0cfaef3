import { join, resolve } from "node:path";
import process from "node:process";
import { checkArray, checkObject, checkString, refuse } from "../internal/check.ts";
import { toPath } from "../internal/system/to_path.ts";
import { toEncoding } from "../internal/text_decoder.ts";
import { checkSchema, checkSettings } from "./_finish.ts";
import { fileFromFlags } from "./_flags.ts";
import { ACTION } from "./_layers.ts";
import { fileFromVariables, selectVariables, type Variable } from "./_variables.ts";
import type { ConfigSchema, ConfigSourceOptions } from "./types.ts";

/** The options of either signature of `loadConfig`. */
export interface AnyConfigOptions extends ConfigSourceOptions {
  defaults?: unknown;
  overrides?: unknown;
  schema?: ConfigSchema | undefined;
}

/** Everything that a load depends on, bar the contents of the files. */
export interface Plan {
  defaults: object;
  /** Lowest first. The paths are absolute, so that a later change of directory does no harm. */
  files: { path: string; required: boolean }[];
  encoding: string | undefined;
  variables: Variable[];
  hasPrefix: boolean;
  args: readonly string[];
  overrides: object;
  schema: ConfigSchema | undefined;
}

/** Checks the options, and fills in what the process provides. */
export function makePlan(options: AnyConfigOptions): Plan {
  checkObject(ACTION, "options", options);
  const { defaults = {}, overrides = {}, schema, envPrefix, encoding } = options;
  const { args = process.argv.slice(2), env = process.env } = options;
  checkSettings(ACTION, "defaults", defaults);
  checkSettings(ACTION, "overrides", overrides);
  checkSchema(ACTION, schema);
  checkArray(ACTION, "args", args);
  args.forEach((arg, index) => checkString(ACTION, `args[${index}]`, arg));
  checkObject(ACTION, "env", env);
  toEncoding(ACTION, encoding);
  // An empty prefix would turn every variable, secrets included, into a setting.
  if (envPrefix !== undefined && (typeof envPrefix !== "string" || envPrefix === "")) {
    refuse(ACTION, "envPrefix", "a non-empty string", envPrefix, "string");
  }

  const variables = selectVariables(env, envPrefix);
  const files = optionalFiles(options, env.NODE_ENV).map((path) => ({ path, required: false }));
  const { file = fileFromFlags(args) || fileFromVariables(variables) } = options;
  if (file !== undefined) {
    files.push({ path: resolve(toPath(ACTION, "file", file)), required: true });
  }
  const hasPrefix = envPrefix !== undefined;
  return { defaults, files, encoding, variables, hasPrefix, args: [...args], overrides, schema };
}

function optionalFiles(options: ConfigSourceOptions, nodeEnv: string | undefined): string[] {
  // On Windows, `set NODE_ENV=production && …` leaves a space after the name.
  const { dir = "config", environment = nodeEnv?.trim() ?? "" } = options;
  if (dir === false) return [];
  if (typeof environment !== "string" || /[/\\]/.test(environment)) {
    const name = options.environment === undefined ? "NODE_ENV" : "environment";
    refuse(ACTION, name, "a name without slashes", environment, "string");
  }
  const folder = resolve(toPath(ACTION, "dir", dir));
  return ["config", environment].filter(Boolean).map((name) => join(folder, `${name}.json`));
}
