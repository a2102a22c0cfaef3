import { resolve } from "node:path";
import process from "node:process";
import {
  checkArray,
  checkBoolean,
  checkChoice,
  checkFunction,
  checkLimit,
  checkObject,
  checkString,
  refuse,
} from "../internal/check.ts";
import { toPath } from "../internal/system/to_path.ts";
import { toEncoding } from "../internal/text_decoder.ts";
import { fileFromVariables, type VariableRules } from "./_env/environment.ts";
import { ProcessEnv } from "./_env/process_env.ts";
import { type CommandLine, fileFromFlags } from "./_command_line/flags.ts";
import { checkSchema, checkSettings } from "./_finish.ts";
import { ACTION } from "./_merge/layers.ts";
import { toKeys } from "./_merge/names.ts";
import { rootShapes } from "./_merge/shape.ts";
import { MAX_DEPTH, Slot, splitKey } from "./_merge/slot.ts";
import { Secrets } from "./_secrets/secrets.ts";
import type {
  ConfigFormat,
  ConfigKey,
  ConfigSchema,
  ConfigSourceOptions,
  EnvReader,
} from "./types.ts";

/** The options of either signature of `loadConfig`. */
export interface AnyConfigOptions extends Omit<ConfigSourceOptions, "env"> {
  env?: ConfigSourceOptions["env"] | EnvReader;
  defaults?: unknown;
  overrides?: unknown;
  schema?: ConfigSchema | undefined;
}

/**
 * Everything that a load depends on, except the contents of the files. The paths are absolute, so that
 * a later change of directory does no harm.
 */
export interface Plan extends CommandLine, VariableRules {
  defaults: object;
  overrides: object;
  schema: ConfigSchema | undefined;
  strict: boolean;
  descriptions: ReadonlyMap<string, string>;
  usage: string | undefined;
  env: ProcessEnv;
  /** What paths in `.env` files and of secret files are relative to. Empty if there can be none. */
  cwd: string;
  dir: string | undefined;
  /** Undefined if it is left to a `.env` file. */
  environment: string | undefined;
  file: string | undefined;
  /** What the command line or the environment names, if `file` is not given. */
  chosenFile: string | undefined;
  /** `true` for the usual three. */
  envFiles: readonly string[] | true;
  /** By extension, with its dot. */
  formats: ReadonlyMap<string, ConfigFormat>;
  encoding: string | undefined;
  maxBytes: number | undefined;
}

/** Checks the options, and fills in what the process provides. */
export function makePlan(options: AnyConfigOptions): Plan {
  checkObject(ACTION, "options", options);
  const { defaults = {}, overrides = {}, schema, strict = false, usage, onHelp } = options;
  const { args = process.argv.slice(2), env = process.env, encoding, maxBytes } = options;
  const { dir = "config", file, envFile = false } = options;
  checkSettings(ACTION, "defaults", defaults);
  checkSettings(ACTION, "overrides", overrides);
  checkSchema(ACTION, schema);
  checkBoolean(ACTION, "strict", strict);
  if (usage !== undefined) checkString(ACTION, "usage", usage);
  if (onHelp !== undefined) checkFunction(ACTION, "onHelp", onHelp);
  checkArray(ACTION, "args", args);
  args.forEach((arg, index) => checkString(ACTION, `args[${index}]`, arg));
  checkObject(ACTION, "env", env);
  toEncoding(ACTION, encoding);
  if (maxBytes !== undefined) checkLimit(ACTION, "maxBytes", maxBytes, 0);

  const rules = toRules(options);
  const processEnv = new ProcessEnv(env, rules);
  const secrets = toSecrets(options.secrets);
  const absolute = (name: string, path: string | URL): string =>
    resolve(toPath(ACTION, name, path));
  const aliases = toAliases(options.aliases);
  const chosen = file === undefined
    ? fileFromFlags({ args, aliases }) || fileFromVariables(processEnv.variables)
    : undefined;
  const hasEnvironment = dir !== false || envFile === true;
  return {
    ...rules,
    defaults,
    overrides,
    schema,
    strict,
    secrets,
    args: [...args],
    aliases,
    descriptions: toTexts("descriptions", options.descriptions),
    usage,
    onHelp,
    env: processEnv,
    cwd: envFile !== false || !secrets.isEmpty ? resolve() : "",
    dir: dir === false ? undefined : absolute("dir", dir),
    environment: hasEnvironment
      ? toEnvironment(options.environment, processEnv.get("NODE_ENV"))
      : "",
    file: file === undefined ? undefined : absolute("file", file),
    chosenFile: chosen === undefined ? undefined : absolute("file", chosen),
    envFiles: envFile === true ||
      (envFile === false ? [] : [envFile].flat()).map((path) => absolute("envFile", path)),
    formats: toFormats(options.formats),
    encoding,
    maxBytes,
  };
}

/** The root of the settings, as the defaults and the schema know them. */
export function declaredRoot({ defaults, schema }: Plan): Slot {
  return new Slot([{ ...defaults }], rootShapes(schema));
}

/** The name of the environment, which becomes part of a file's name. */
export function toEnvironment(
  option: string | undefined,
  nodeEnv: string | undefined,
): string | undefined {
  // On Windows, `set NODE_ENV=production && …` leaves a space after the name.
  const environment = option === undefined ? nodeEnv?.trim() || undefined : option;
  if (environment !== undefined && (typeof environment !== "string" || /[/\\]/.test(environment))) {
    const name = option === undefined ? "NODE_ENV" : "environment";
    refuse(ACTION, name, "a name without slashes", environment, "string");
  }
  return environment;
}

function toRules(options: AnyConfigOptions): VariableRules {
  const { envPrefix, envSeparator = "__", emptyAsUnset = false } = options;
  // An empty prefix would turn every variable, secrets included, into a setting.
  if (envPrefix !== undefined && (typeof envPrefix !== "string" || envPrefix === "")) {
    refuse(ACTION, "envPrefix", "a non-empty string", envPrefix, "string");
  }
  checkChoice(ACTION, "envSeparator", envSeparator, ["_", "__"]);
  checkBoolean(ACTION, "emptyAsUnset", emptyAsUnset);
  const prefix = envPrefix?.replace(/_?$/, "_").toUpperCase();
  return { prefix, separator: envSeparator, emptyAsUnset };
}

function toSecrets(keys: readonly ConfigKey[] = []): Secrets {
  checkArray(ACTION, "secrets", keys);
  return new Secrets(keys.map((key, index) => {
    const name = `secrets[${index}]`;
    const path = toKeys(ACTION, name, typeof key === "string" ? key.replaceAll("[*]", ".*") : key);
    if (path.length === 0 || path.length > MAX_DEPTH || path.includes("")) {
      refuse(ACTION, name, 'a key, such as "db.password"', key, "string");
    }
    return path.map(String);
  }));
}

function toTexts(name: string, texts: Readonly<Record<string, string>> = {}): Map<string, string> {
  checkSettings(ACTION, name, texts);
  const entries = Object.entries(texts);
  for (const [key, text] of entries) {
    checkString(ACTION, `${name}.${key}`, text);
    if (splitKey(key).length > MAX_DEPTH) refuse(ACTION, name, "keyed by settings", key, "string");
  }
  return new Map(entries);
}

function toAliases(given: Readonly<Record<string, string>> | undefined): Map<string, string> {
  const aliases = toTexts("aliases", given);
  for (const [alias, key] of aliases) {
    if (!/^[a-z][^=\s]*$/i.test(alias)) {
      refuse(ACTION, "aliases", "keyed by names that start with a letter", alias, "string");
    }
    if (!/^[^-]/.test(key) || splitKey(key).length > MAX_DEPTH) {
      refuse(ACTION, `aliases.${alias}`, 'a key, such as "db.port"', key, "string");
    }
  }
  return aliases;
}

function toFormats(formats: readonly ConfigFormat[] = []): Map<string, ConfigFormat> {
  checkArray(ACTION, "formats", formats);
  return new Map(formats.flatMap((format, index) => {
    const name = `formats[${index}]`;
    checkObject(ACTION, name, format);
    checkFunction(ACTION, `${name}.parse`, format.parse);
    checkArray(ACTION, `${name}.extensions`, format.extensions);
    return format.extensions.map((extension) => {
      if (typeof extension !== "string" || !/^\.?[^./\\][^/\\]*$/.test(extension)) {
        refuse(ACTION, `${name}.extensions`, 'endings such as ".ini"', extension, "string");
      }
      return [extension.toLowerCase().replace(/^\.?/, "."), format] as const;
    });
  }));
}
