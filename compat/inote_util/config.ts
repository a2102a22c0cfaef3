import { resolve } from "node:path";
import process from "node:process";
import { readJsonSync } from "../../fs/read_json.ts";
import { readKey } from "../../internal/read_path.ts";
import { setOwn } from "../../internal/set_own.ts";
import { deepMerge } from "../../object/deep_merge.ts";
import { isPlainObject } from "../../object/is_plain_object.ts";
import { asObject } from "./_as_object.ts";

/** Loaded settings. A key is a path with colons, such as `db:port`. */
export interface LegacyConfig {
  /** Gives a setting, or all without a key. Objects merge across layers. Modern: `get`, `value`. */
  get<T = unknown>(key?: string | null): T;
  /** Sets a value over every layer, and returns `true`. Modern: the option `overrides`. */
  set(key: string, value: unknown): boolean;
}

/** How {@linkcode config} reads its files. */
export interface LegacyConfigOptions {
  /** The encoding of the files, such as `"windows-1252"`. Default: UTF-8 or UTF-16, as detected. */
  encoding?: string | undefined;
}

/** The members of {@linkcode config}. */
export interface LegacyConfigLoader {
  /**
   * Reads these layers afresh, the highest first:
   *
   * 1. `overrides`
   * 2. the command line: `--db:port 5`, `--db.port=5`, `--verbose`, `--no-verbose`, `-v`
   * 3. every environment variable, as text, with `__` for the colon
   * 4. the file that `config_file` names, which must exist
   * 5. `<config_dir>/<NODE_ENV>.json`, where `config_dir` is `config` by default
   * 6. `<config_dir>/config.json`
   * 7. `defaults`
   *
   * The first three layers say where the files are.
   *
   * Requires `allow-env` and `allow-read`. Modern: `loadConfig`.
   */
  init(
    defaults?: object | null,
    overrides?: object | null,
    options?: LegacyConfigOptions | null,
  ): LegacyConfig;
}

/**
 * Layered settings. Modern: `loadConfig` in `config`.
 *
 * @example
 * ```ts
 * import { config } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const settings = config.init({ smtp: { host: "localhost", port: 25 } }, { smtp: { port: 587 } });
 * assert.equal(settings.get("smtp:port"), 587);
 * assert.deepEqual(settings.get("smtp"), { host: "localhost", port: 587 });
 * ```
 */
export const config: LegacyConfigLoader = { init };

// `loadConfig` cannot stand in: it converts text, renames keys and passes over unknown variables.
function init(
  defaults?: object | null,
  overrides?: object | null,
  options?: LegacyConfigOptions | null,
): LegacyConfig {
  const env = { ...process.env };
  const upper = [{ ...overrides }, readFlags(process.argv.slice(2)), readVariables(env)];
  const changes = {};
  const layers = [changes, ...upper, ...readFiles(upper, options?.encoding), { ...defaults }];
  return {
    get<T>(key?: string | null): T {
      const value = lookUp(layers, (key ?? "") === "" ? [] : toPath(key));
      return (value === undefined ? readKey(env, key!) : value) as T;
    },
    set(key, value) {
      setPath(changes, toPath(key), value);
      return true;
    },
  };
}

function toPath(key: unknown): string[] {
  return String(key).split(":");
}

/** Asks each layer for the whole path, so that a variable `db` does not hide a file's `db:port`. */
function lookUp(layers: readonly object[], path: readonly string[]): unknown {
  const values = layers
    .map((layer) => path.reduce<unknown>(step, layer))
    .filter((value) => value !== undefined);
  if (!isPlainObject(values[0])) return values[0];
  return deepMerge(...values.filter(isPlainObject).reverse());
}

function step(holder: unknown, key: string): unknown {
  return typeof holder === "object" ? readKey(holder, key) : undefined;
}

function setPath(holder: object, path: readonly string[], value: unknown): void {
  for (const key of path.slice(0, -1)) {
    const old = step(holder, key);
    // A copy, since the old object may be the caller's.
    const child = Array.isArray(old) ? [...old] : isPlainObject(old) ? { ...old } : {};
    setOwn(holder, key, child);
    holder = child;
  }
  setOwn(holder, path.at(-1)!, value);
}

function readVariables(env: Record<string, string | undefined>): object {
  const layer = {};
  // In order, so that `db__port` always comes after `db`.
  for (const name of Object.keys(env).sort()) setPath(layer, name.split(/__|:/), env[name]);
  return layer;
}

/** Reads flags as yargs does, and the other arguments into `_`. */
function readFlags(args: readonly string[]): object {
  const isFlag = (arg: string): boolean => /^(?:--|-[a-z])/i.test(arg);
  const flags = new Map<string, unknown[]>();
  const add = (name: string, value: unknown): void => {
    if (!flags.get(name)?.push(value)) flags.set(name, [value]);
  };
  const others: unknown[] = [];
  for (let index = 0; index < args.length; index++) {
    const arg = args[index]!;
    if (arg === "--") {
      others.push(...args.slice(index + 1));
      break;
    }
    if (!isFlag(arg)) {
      others.push(toValue(arg));
      continue;
    }
    const [spelling = ""] = arg.split("=", 1);
    const names = arg.startsWith("--") ? [spelling.slice(2)] : [...spelling.slice(1)];
    const name = names.pop()!;
    for (const letter of names) add(letter, true);
    if (spelling !== arg) add(name, toValue(arg.slice(spelling.length + 1)));
    else if (name.startsWith("no-")) add(name.slice(3), false);
    else add(name, isFlag(args[index + 1] ?? "--") ? true : toValue(args[++index]!));
  }
  const layer = others.length > 0 ? { _: others } : {};
  for (const [name, values] of flags) {
    setPath(layer, name.split(/[.:]/), values.length > 1 ? values : values[0]);
  }
  return layer;
}

/** Text becomes a number only where nothing is lost, so `007` and a long id stay text. */
function toValue(text: string): unknown {
  if (text === "true" || text === "false") return text === "true";
  const number = Number(text);
  const isExact = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(text) &&
    Math.abs(number) <= Number.MAX_SAFE_INTEGER;
  return isExact ? number : text;
}

/** The files as layers, the highest first. */
function readFiles(upper: readonly object[], encoding: string | undefined): object[] {
  const [dir, environment, file] = ["config_dir", "NODE_ENV", "config_file"]
    .map((key) => String(lookUp(upper, [key]) ?? ""));
  const read = (path: string, fallback?: object): object =>
    asObject("load the configuration", path, readJsonSync(path, { fallback, encoding }));
  const optional = (name: string): object => read(resolve(dir || "config", `${name}.json`), {});
  return [file ? read(file) : {}, environment ? optional(environment) : {}, optional("config")];
}
