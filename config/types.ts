/**
 * The options and results of `loadConfig` and `watchConfig`.
 *
 * @module
 */

import type { PathValue } from "../object/get_path.ts";
import type { AtomicObject, DeepReadonly } from "../object/types.ts";

/**
 * A [Standard Schema](https://standardschema.dev), as zod, valibot and others make them. It must
 * validate synchronously.
 */
export interface ConfigSchema<Input = unknown, Output = Input> {
  /** What the standard requires of a schema. */
  readonly "~standard": {
    readonly version: 1;
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** Some of the settings in `T`. Objects may be partial; arrays replace, and so are whole. */
export type ConfigLayer<T> = T extends AtomicObject ? T
  : T extends readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>
    ? DeepReadonly<T>
  : T extends object ? { readonly [K in keyof T]?: ConfigLayer<T[K]> | undefined }
  : T;

/** The name of a setting: `"db.port"`, `"db:port"`, or a list of keys, which may hold dots. */
export type ConfigKey = string | readonly (string | number)[];

/** The type of the setting at `Key`; `unknown` for a key that `T` does not have. */
export type ConfigValue<T, Key> = Key extends `${infer Head}:${infer Rest}`
  ? ConfigValue<T, `${Head}.${Rest}`>
  : PathValue<DeepReadonly<T>, Key>;

/** Where a setting came from. `"schema"` is a default that the schema filled in. */
export type ConfigSource =
  | "overrides"
  | `command-line flag ${string}`
  | `environment variable ${string}`
  | `file ${string}`
  | "defaults"
  | "schema";

/** A setting and its origin. */
export interface ConfigExplanation<Value> {
  /** The value, as `get` gives it, but with `"[Redacted]"` for a secret. */
  readonly value: Value;
  /** The highest layer that sets it, or a part of it; `undefined` if it is not set. */
  readonly source: ConfigSource | undefined;
}

/**
 * Loaded settings, which never change. The methods work when detached.
 *
 * Prefer {@linkcode LoadedConfig}, which `loadConfig` gives: it adds `help()` and `redacted()`.
 */
export interface Config<T> {
  /** All the settings, deeply frozen. */
  readonly value: DeepReadonly<T>;
  /** The command-line arguments that are neither flags nor their values, and all after `--`. */
  readonly positionals: readonly string[];
  /** Gives one setting, or `undefined` if it is not set. */
  get<const Key extends ConfigKey>(key: Key): ConfigValue<T, Key>;
  /** Tells whether a setting has a value other than `undefined`. */
  has(key: ConfigKey): boolean;
  /** Gives one setting, with the layer and the file, flag or variable that it came from. */
  explain<const Key extends ConfigKey>(key: Key): ConfigExplanation<ConfigValue<T, Key>>;
}

/** `T`, of which any value may be the text `"[Redacted]"`. */
export type RedactedConfig<T> = T extends
  AtomicObject | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> ? T | "[Redacted]"
  : T extends object ? { readonly [K in keyof T]: RedactedConfig<T[K]> }
  : T | "[Redacted]";

/** What `loadConfig` gives: a {@linkcode Config} with `help()` and `redacted()`. */
export interface LoadedConfig<T> extends Config<T> {
  /** Gives text for `--help`: each key's flag, variable, type, default and description. */
  help(): string;
  /**
   * Gives all the settings, safe to log: each of `secrets`, and any other text, URL or instance
   * that holds a secret of four characters or more, is `"[Redacted]"`.
   */
  redacted(): RedactedConfig<T>;
}

/** A kind of file that settings can be read from, such as `yamlFormat`. */
export interface ConfigFormat {
  /** What the names of its files end in, such as `[".yaml", ".yml"]`. */
  readonly extensions: readonly string[];
  /**
   * Gives the object that a decoded file holds. For a bad one it should throw a `ParseError` that
   * quotes no value; the name of the file is added to it.
   */
  parse(text: string): unknown;
}

/** Environment variables behind methods, as `Deno.env` has them. */
export interface EnvReader {
  /** Gives one variable, or `undefined` if it is not set. */
  get(name: string): string | undefined;
  /** Gives all the variables. If Deno denies that, the known ones are read with `get`. */
  toObject(): Readonly<Record<string, string | undefined>>;
}

/** Where settings are read from. */
export interface ConfigSourceOptions {
  /**
   * The command-line arguments.
   *
   * @default {process.argv.slice(2)}
   */
  args?: readonly string[] | undefined;
  /**
   * The environment variables. `loadConfig` and `watchConfig` also take `Deno.env`.
   *
   * @default {process.env}
   */
  env?: Readonly<Record<string, string | undefined>> | undefined;
  /**
   * With `"APP"` or `"APP_"`, all variables such as `APP_DB__PORT` count, and no others. Without a
   * prefix, only variables that match a key of the defaults, the files or the schema count.
   */
  envPrefix?: string | undefined;
  /**
   * The folder that may hold `config.json` and `<environment>.json`, or `false` for none.
   *
   * @default {"config"}
   */
  dir?: string | URL | false | undefined;
  /**
   * The name of the environment, such as `"production"`.
   *
   * @default {env.NODE_ENV}
   */
  environment?: string | undefined;
  /**
   * One more file, which must exist. Default: the flag `--config-file`, or else the variable
   * `CONFIG_FILE` (after `envPrefix`). Both may also be spelled `config_file`.
   */
  file?: string | URL | undefined;
  /** The encoding of files that are neither UTF-8 nor UTF-16, such as `"windows-1252"`. */
  encoding?: string | undefined;
  /**
   * The greatest size of any file that is read. A larger one is a `LimitError`.
   *
   * @default {524_288_000}
   */
  maxBytes?: number | undefined;
  /**
   * The formats, besides JSON, that `file` and the files in `dir` may have: `yamlFormat` from
   * `config/yaml`, `tomlFormat` from `config/toml`, or your own.
   */
  formats?: readonly ConfigFormat[] | undefined;
  /**
   * Files of variables, which rank just below `env`. Later ones win, and missing ones are skipped.
   * `true` is `.env`, `.env.<environment>` and `.env.local` in the working directory.
   *
   * @default {false}
   */
  envFile?: string | URL | readonly (string | URL)[] | boolean | undefined;
  /**
   * What goes down a level in a variable's name. With `"_"`, both `DB_PORT` and `DB__PORT` find
   * `db.port`, and a variable that fits two keys is an error.
   *
   * @default {"__"}
   */
  envSeparator?: "_" | "__" | undefined;
  /**
   * Whether an empty variable, such as `PORT=`, is skipped.
   *
   * @default {false}
   */
  emptyAsUnset?: boolean | undefined;
  /**
   * The keys whose values appear in no error, `explain`, `help()` or `redacted()`. A key covers all
   * below it, and `*` stands for any one name, or for a part of one, as in `"*token"`.
   * For `"db.password"`, the variable `DB__PASSWORD_FILE`
   * may name a file that holds the value.
   */
  secrets?: readonly ConfigKey[] | undefined;
  /**
   * Whether a flag, a variable with `envPrefix` or a key in a file is an error if neither `defaults`
   * nor `schema` has it. The message suggests the nearest key that they have.
   *
   * @default {false}
   */
  strict?: boolean | undefined;
  /** Other names for flags: with `{ p: "port" }`, `-p 80` is `--port 80`. */
  aliases?: Readonly<Record<string, string>> | undefined;
  /** A line for each key in `help()`, such as `{ "db.port": "Where the database listens" }`. */
  descriptions?: Readonly<Record<string, string>> | undefined;
  /** The text that `help()` starts with, such as `"Usage: shop [options] <file>"`. */
  usage?: string | undefined;
  /**
   * Gets the text of `help()` if the command line has `--help` or `-h`. It is called before anything
   * is read or checked, so that missing settings do not stand in the way, and should end the process.
   */
  onHelp?: ((text: string) => void) | undefined;
}

/** Options for `loadConfig` and `watchConfig`, with settings typed from `defaults`. */
export interface ConfigOptions<T> extends ConfigSourceOptions {
  /** The lowest layer. It gives the settings their names and types. */
  defaults?: T | undefined;
  /** The highest layer. A value of `undefined` overrides nothing. */
  overrides?: NoInfer<ConfigLayer<T>> | undefined;
  /** For a schema, see {@linkcode ConfigSchemaOptions}. */
  schema?: undefined;
}

/** Options for `loadConfig` and `watchConfig`, with settings typed from `schema`. */
export interface ConfigSchemaOptions<Input, Output> extends ConfigSourceOptions {
  /** Checks the merged layers. Its output becomes `value`. */
  schema: ConfigSchema<Input, Output>;
  /** The lowest layer. */
  defaults?: NoInfer<ConfigLayer<Input>> | undefined;
  /** The highest layer. A value of `undefined` overrides nothing. */
  overrides?: NoInfer<ConfigLayer<Input>> | undefined;
}
