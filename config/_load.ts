import { ParseError } from "../errors/parse_error.ts";
import { readJsonSync } from "../fs/read_json.ts";
import { refuse } from "../internal/check.ts";
import { readPath, splitPath } from "../internal/read_path.ts";
import { show } from "../internal/show.ts";
import { isPlainObject } from "../object/is_plain_object.ts";
import { convertStored } from "./_convert.ts";
import { frozenCopy, validate } from "./_finish.ts";
import { addFlags } from "./_flags.ts";
import { ACTION, Layers } from "./_layers.ts";
import type { Plan } from "./_plan.ts";
import { rootShapes } from "./_shape.ts";
import { addVariables } from "./_variables.ts";
import type { Config, ConfigKey } from "./types.ts";

/** Reads the files, and merges all the layers. */
export function load(plan: Plan): Config<unknown> {
  const layers = new Layers();
  layers.merge("defaults", plan.defaults);
  const declared = layers.root([]);
  for (const { path, required } of plan.files) {
    const source = `file ${path}` as const;
    const settings = readSettings(path, required, plan.encoding);
    layers.attempt(source, () => {
      layers.merge(source, plan.schema ? settings : convertStored(settings, declared) as object);
    });
  }
  const shapes = rootShapes(plan.schema);
  addVariables(layers, layers.root(shapes), plan.variables, plan.hasPrefix);
  const positionals = addFlags(layers, layers.root(shapes), plan.args);
  layers.check();
  layers.merge("overrides", plan.overrides);

  const { merged } = layers;
  const value = frozenCopy(validate(ACTION, merged, plan.schema, (path) => layers.sourceOf(path)));
  return toConfig(value, positionals, layers);
}

function readSettings(file: string, required: boolean, encoding: string | undefined): object {
  const settings = readJsonSync(file, { encoding, fallback: required ? undefined : {} });
  if (isPlainObject(settings)) return settings;
  const message = `Cannot ${ACTION}: the file must hold an object, got ${show(settings)}`;
  throw new ParseError(message, { file, line: 1, column: 1 });
}

function toConfig(value: unknown, positionals: string[], layers: Layers): Config<unknown> {
  const get = (key: ConfigKey): unknown => readPath(value, toKeys(key));
  return Object.freeze({
    value,
    positionals: Object.freeze(positionals),
    get,
    has: (key: ConfigKey) => get(key) !== undefined,
    explain(key: ConfigKey) {
      const value = get(key);
      const source = value === undefined ? undefined : layers.sourceOf(toKeys(key)) ?? "schema";
      return { value, source };
    },
  }) as Config<unknown>;
}

function toKeys(key: ConfigKey): readonly PropertyKey[] {
  if (typeof key === "string") return splitPath(key.replaceAll(":", "."));
  return Array.isArray(key) ? key : refuse("read a setting", "key", "a string or an array", key);
}
