// The steps that `loadConfig` and `resolveOptions` share: checking, validating and freezing.

import { ValidationError, type ValidationIssue } from "../errors/validation_error.ts";
import { refuse } from "../internal/check.ts";
import { readKey } from "../internal/read_path.ts";
import { deepMerge } from "../object/deep_merge.ts";
import { isPlainObject } from "../object/is_plain_object.ts";
import { isPermissionError } from "./_is_permission_error.ts";
import type { ConfigSchema } from "./types.ts";

/** The result of `validate`, as Standard Schema defines it. */
interface Result {
  value?: unknown;
  issues?: readonly { message: string; path?: readonly unknown[] }[];
}

/** What a schema makes of the settings: its output, or its objections. */
export interface Verdict {
  value?: unknown;
  issues?: ValidationIssue[];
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

/** Gives the schema's output, or throws with each issue. */
export function validate(
  action: string,
  settings: object,
  schema: ConfigSchema | undefined,
): unknown {
  const { value, issues } = judge(action, settings, schema);
  if (issues) throw new ValidationError(`Cannot ${action}`, { issues });
  return value;
}

/** Runs the schema. `onThrow` may replace what the schema's own code throws. */
export function judge(
  action: string,
  settings: object,
  schema: ConfigSchema | undefined,
  onThrow?: (thrown: unknown) => Verdict,
): Verdict {
  if (!schema) return { value: settings };
  let result: Result | Promise<Result>;
  try {
    // A schema may change its input, which is still needed to say where a value came from.
    result = schema["~standard"].validate(deepMerge(settings)) as typeof result;
  } catch (thrown) {
    if (onThrow && !isPermissionError(thrown)) return onThrow(thrown);
    throw thrown;
  }
  if ("then" in result) {
    // Zod also answers with a promise when a transform throws: that must not crash the process.
    result.then(undefined, () => {});
    throw new TypeError(
      `Cannot ${action}: "schema" must validate synchronously and without throwing, got a promise`,
    );
  }
  if (!result.issues) return { value: result.value };
  return {
    issues: result.issues.map(({ message, path = [] }) => ({ path: toPath(path), message })),
  };
}

/** Leaves out the steps that are no property keys: those into a set, or to an object in a map. */
function toPath(steps: readonly unknown[]): PropertyKey[] {
  return Array.from(steps, (step) => typeof step === "object" ? readKey(step, "key") : step)
    .filter((key): key is PropertyKey => ["string", "number", "symbol"].includes(typeof key));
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
