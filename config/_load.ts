import type { ValidationIssue } from "../errors/validation_error.ts";
import { readPath } from "../internal/read_path.ts";
import { REDACTED, setStandIn } from "../internal/redacted.ts";
import { isPlainObject } from "../object/is_plain_object.ts";
import { omit } from "../object/omit.ts";
import { addFlags } from "./_command_line/flags.ts";
import { helpText } from "./_command_line/help.ts";
import { addVariables } from "./_env/variables.ts";
import { skipBlankSections } from "./_files/parse.ts";
import { Files } from "./_files/files.ts";
import { frozenCopy } from "./_finish.ts";
import { convertStored } from "./_merge/convert.ts";
import { Layers } from "./_merge/layers.ts";
import { asKey, toKeys } from "./_merge/names.ts";
import { Readings } from "./_merge/readings.ts";
import { rootShapes, type Shape } from "./_merge/shape.ts";
import { checkSecretsKnown, reportUnknown } from "./_merge/strict.ts";
import type { Plan } from "./_plan.ts";
import { faultsError, judgeSettings, schemaError } from "./_report.ts";
import type { ConfigKey, LoadedConfig } from "./types.ts";

interface Draft {
  layers: Layers;
  positionals: string[];
}

/** Reads the files, and merges all the layers. `beforeRead` hears of each path that is tried. */
export function load(plan: Plan, beforeRead?: (path: string) => void): LoadedConfig<unknown> {
  const files = new Files(plan, beforeRead);
  const shapes = rootShapes(plan.schema);
  const readings = new Readings();
  let best: { issues: ValidationIssue[]; layers: Layers } | undefined;
  for (;;) {
    const { layers, positionals } = merge(plan, files, shapes, readings);
    if (layers.faults.length > 0) {
      if (best) break;
      throw faultsError(layers, plan);
    }
    const { value, issues } = judgeSettings(layers.merged, plan);
    if (!issues) return toConfig(frozenCopy(value), { layers, positionals }, plan);
    if (!best || issues.length < best.issues.length) best = { issues, layers };
    if (!readings.advance(issues)) break;
  }
  throw schemaError(best.issues, best.layers, plan);
}

function merge(plan: Plan, files: Files, shapes: readonly Shape[], readings: Readings): Draft {
  const layers = new Layers();
  layers.merge({ source: "defaults" }, plan.defaults);
  const declared = layers.root(shapes);
  if (plan.strict) checkSecretsKnown(plan.secrets, declared);
  for (const { path, settings } of files.documents) {
    const origin = { source: `file ${path}` as const, spell: asKey };
    layers.attempt(origin, () => {
      const given = plan.formats.size > 0 ? skipBlankSections(settings, layers.merged) : settings;
      layers.merge(origin, plan.schema ? given : convertStored(given, declared) as object);
    });
  }
  const known = layers.root(shapes);
  plan.env.readKnown(known, layers.merged, plan.secrets);
  addVariables(layers, known, [...files.variables, ...plan.env.variables], plan, files, readings);
  const positionals = addFlags(layers, layers.root(shapes), plan, readings);
  if (plan.strict) reportUnknown(layers, declared);
  layers.merge({ source: "overrides" }, plan.overrides);
  return { layers, positionals };
}

function toConfig(
  value: unknown,
  { layers, positionals }: Draft,
  plan: Plan,
): LoadedConfig<unknown> {
  const holdsSecret = plan.secrets.finder(layers.merged, value);
  let redacted = plan.secrets.redact(value, holdsSecret, [], setStandIn);
  if (layers.maskedKeys.size > 0 && isPlainObject(redacted)) {
    redacted = Object.freeze(omit(redacted, [...layers.maskedKeys.keys()]));
    setStandIn(value as object, redacted);
  }
  const pathOf = (key: ConfigKey): readonly PropertyKey[] => toKeys("read a setting", "key", key);
  const get = (key: ConfigKey): unknown => readPath(value, pathOf(key));
  return Object.freeze({
    value,
    positionals: Object.freeze(positionals),
    get,
    has: (key: ConfigKey) => get(key) !== undefined,
    explain(key: ConfigKey) {
      if (get(key) === undefined) return { value: undefined, source: undefined };
      const path = pathOf(key);
      const shown = path.reduce(
        (holder, step) => holder === REDACTED ? holder : readPath(holder, [step]),
        layers.maskedKeys.has(String(path[0])) ? value : redacted,
      );
      return { value: shown, source: layers.originOf(path)?.source ?? "schema" };
    },
    help: () => helpText(plan, holdsSecret),
    redacted: () => redacted,
  }) as LoadedConfig<unknown>;
}
