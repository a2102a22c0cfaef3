/**
 * Loads typed settings from defaults, files, environment variables and the command line.
 *
 * @module
 */

import { offerHelp } from "./_command_line/help.ts";
import { load } from "./_load.ts";
import { type AnyConfigOptions, makePlan } from "./_plan.ts";
import type {
  Config,
  ConfigOptions,
  ConfigSchemaOptions,
  EnvReader,
  LoadedConfig,
} from "./types.ts";

/**
 * Loads typed settings from defaults, files, environment variables and the command line.
 *
 * The layers are, from the highest to the lowest:
 *
 * 1. `overrides`
 * 2. the command line: `--db.port 5`, `--db:port=5`, `--log-level debug`, `--verbose`,
 *    `--no-verbose`
 * 3. the environment: `DB__PORT`, `db__port`, `LOG_LEVEL`
 * 4. the `.env` files that `envFile` names
 * 5. `file`, which must exist
 * 6. `<dir>/<environment>.json`
 * 7. `<dir>/config.json`
 * 8. `defaults`
 *
 * Objects merge across layers, and arrays replace. Files are JSON with comments and trailing commas,
 * or have one of the `formats`.
 * A value in a file must have the type of its default, or be `null`, or be text that converts to
 * that type. Keys that have no default are kept as they are.
 *
 * Text from a flag or a variable takes the type of the value that it overrides, or is an error
 * that names it. An array is written `a,b` or as JSON, or by repeating the flag, and `HOSTS__1`
 * sets one item. An object is written as JSON. Of other repeated flags, the last wins. A boolean
 * flag takes the next argument only if that is `true` or `false`. A flag for an unknown key is kept,
 * as text or as `true`, unless `strict` is set.
 *
 * Without `envPrefix`, a variable counts only if it matches a known key, and the system's own
 * (`PATH`, `HOME`, `USER`, `HOSTNAME`, …) never do.
 *
 * Requires `allow-env` unless `env` is given, and `allow-read` for the files. If Deno grants
 * only some variables, those of the known settings are read by name, and the others count as unset.
 *
 * @example
 * ```ts
 * import { loadConfig } from "@haversack/util/config";
 * import assert from "node:assert/strict";
 *
 * const config = loadConfig({
 *   defaults: { verbose: false, db: { host: "localhost", port: 5432 } },
 *   args: ["--verbose", "orders.csv"],
 *   env: { DB__PORT: "6432" },
 * });
 *
 * assert.deepEqual(config.value, { verbose: true, db: { host: "localhost", port: 6432 } });
 * assert.deepEqual(config.positionals, ["orders.csv"]);
 * assert.equal(config.get("db.port").toFixed(), "6432");
 * assert.equal(config.explain("db:port").source, "environment variable DB__PORT");
 * ```
 *
 * @typeParam T The type of the settings, inferred from `defaults`.
 * @param options The layers, and where to read them.
 * @returns The settings. Plain objects and arrays are frozen copies; instances are shared.
 * @throws {ValidationError} If a flag, a variable or a value in a file does not fit its setting.
 * @throws {ParseError} If a file is damaged, or holds no object.
 * @throws {LimitError} If a file is larger than `maxBytes`.
 */
export function loadConfig<T extends object = Record<string, unknown>>(
  options?: ConfigOptions<T>,
): LoadedConfig<T>;
/**
 * Loads settings from the same layers, and checks them with a schema.
 *
 * The keys and types of a zod or valibot schema count as known, and so do those of any schema that
 * implements Standard JSON Schema. With other schemas, give `defaults` or an `envPrefix`. Text from
 * flags and variables is converted first. What files hold goes to the schema as it is.
 *
 * Requires `allow-env` unless `env` is given, and `allow-read` for the files.
 *
 * @example
 * ```ts
 * import { loadConfig } from "@haversack/util/config";
 * import assert from "node:assert/strict";
 * import { z } from "zod";
 *
 * const schema = z.object({ apiKey: z.string(), port: z.number().max(65535).default(80) });
 *
 * const config = loadConfig({ schema, args: [], env: { API_KEY: "007" } });
 * assert.deepEqual(config.value, { apiKey: "007", port: 80 });
 * assert.throws(
 *   () => loadConfig({ schema, args: ["--port=70000"], env: { API_KEY: "007" } }),
 *   /port: .* \(from command-line flag --port\)/,
 * );
 * ```
 *
 * @typeParam Input What the schema accepts.
 * @typeParam Output What the schema gives.
 * @param options The schema, the layers, and where to read them.
 * @returns The schema's output. Plain objects and arrays are frozen copies; instances are shared.
 * @throws {ValidationError} If the schema refuses the settings. Each issue names its source.
 * @throws {ParseError} If a file is damaged, or holds no object.
 */
export function loadConfig<Input, Output>(
  options: ConfigSchemaOptions<Input, Output>,
): LoadedConfig<Output>;
/**
 * Loads settings from the same layers, with the variables of `Deno.env`.
 *
 * Requires `allow-env` unless `env` is given, and `allow-read` for the files.
 */
export function loadConfig<T extends object = Record<string, unknown>>(
  options: Omit<ConfigOptions<T>, "env"> & { env: EnvReader },
): LoadedConfig<T>;
/**
 * Loads settings that a schema checks, with the variables of `Deno.env`.
 *
 * Requires `allow-env` unless `env` is given, and `allow-read` for the files.
 */
export function loadConfig<Input, Output>(
  options: Omit<ConfigSchemaOptions<Input, Output>, "env"> & { env: EnvReader },
): LoadedConfig<Output>;
/**
 * The first signature, for code that names its result by the plain {@linkcode Config}.
 *
 * Requires `allow-env` unless `env` is given, and `allow-read` for the files.
 *
 * @ignore
 */
export function loadConfig<T extends object = Record<string, unknown>>(
  options?: ConfigOptions<T>,
): Config<T>;
/**
 * The second signature, for code that names its result by the plain {@linkcode Config}.
 *
 * Requires `allow-env` unless `env` is given, and `allow-read` for the files.
 *
 * @ignore
 */
export function loadConfig<Input, Output>(
  options: ConfigSchemaOptions<Input, Output>,
): Config<Output>;
export function loadConfig(options: AnyConfigOptions = {}): LoadedConfig<unknown> {
  const plan = makePlan(options);
  offerHelp(plan);
  return load(plan);
}
