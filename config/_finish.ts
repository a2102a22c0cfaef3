// The steps that `loadConfig` and `resolveOptions` share: checking, validating and freezing.

import { ValidationError } from "../errors/validation_error.ts";
import { refuse } from "../internal/check.ts";
import { deepMerge } from "../object/deep_merge.ts";
import { isPlainObject } from "../object/is_plain_object.ts";
import type { ConfigSchema } from "./types.ts";

/** The result of `validate`, as Standard Schema defines it. */
interface Verdict {
  value?: unknown;
  issues?: readonly { message: string; path?: readonly (PropertyKey | { key: PropertyKey })[] }[];
}

/** Requires an object with keys, which a module namespace is too. */
export function checkSettings(
  action: string,
  name: string,
  value: unknown,
): asserts value is object {
  if (!isPlainObject(value) && Object.prototype.toString.call(value) !== "[object Object]") {
    refuse(action, name, "an object with keys", value);
  }
}

/** Requires a Standard Schema, or nothing. */
export function checkSchema(action: string, schema: ConfigSchema | undefined): void {
  if (schema !== undefined && typeof schema?.["~standard"]?.validate !== "function") {
    refuse(action, "schema", "a Standard Schema, such as one of zod or valibot", schema);
  }
}

/** Gives the schema's output, or throws with each issue and where its value came from. */
export function validate(
  action: string,
  settings: object,
  schema: ConfigSchema | undefined,
  sourceOf?: (path: readonly PropertyKey[]) => string | undefined,
): unknown {
  if (!schema) return settings;
  // A schema may change its input, which `sourceOf` still needs.
  const verdict = schema["~standard"].validate(deepMerge(settings)) as Verdict | Promise<Verdict>;
  if ("then" in verdict) {
    // Zod also answers with a promise when a transform throws: that must not crash the process.
    verdict.then(undefined, () => {});
    throw new TypeError(
      `Cannot ${action}: "schema" must validate synchronously and without throwing, got a promise`,
    );
  }
  if (!verdict.issues) return verdict.value;
  const issues = verdict.issues.map(({ message, path: steps = [] }) => {
    const path = Array.from(steps, (step) => typeof step === "object" ? step.key : step);
    const source = path.length > 0 && sourceOf?.(path);
    return { path, message: source ? `${message} (from ${source})` : message };
  });
  throw new ValidationError(`Cannot ${action}`, { issues });
}

/**
 * Copies and freezes plain objects and arrays. Unlike `deepFreeze`, it leaves class instances
 * alone: a logger or an agent among the settings is still the caller's, and has to keep working.
 */
export function frozenCopy(value: unknown): unknown {
  const copy = deepMerge({ value });
  const reached = new Set<object>([copy]);
  for (const holder of reached) {
    for (const item of Object.values(Object.freeze(holder))) {
      if (Array.isArray(item) || isPlainObject(item)) reached.add(item);
    }
  }
  return copy.value;
}
