/**
 * Fills in the options that a caller left out or gave as `undefined`, at any depth.
 *
 * @module
 */

import { deepMerge } from "../object/deep_merge.ts";
import type { DeepReadonly } from "../object/types.ts";
import { checkSchema, checkSettings, frozenCopy, validate } from "./_finish.ts";
import type { ConfigLayer, ConfigSchema } from "./types.ts";

const ACTION = "resolve the options";

/**
 * Fills in the options that a caller left out or gave as `undefined`, at any depth. Arrays replace.
 *
 * Plain objects and arrays in the result are frozen copies. Instances, such as a signal or a
 * stream, are passed on as they are.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { resolveOptions } from "@haversack/util/config";
 * import assert from "node:assert/strict";
 *
 * const defaults = { timeout: 500, retry: { attempts: 3, delay: 100 } };
 * const options = resolveOptions(defaults, { timeout: undefined, retry: { attempts: 0 } });
 * assert.deepEqual(options, { timeout: 500, retry: { attempts: 0, delay: 100 } });
 * ```
 *
 * @typeParam T The type of the options.
 * @param defaults The value of every option.
 * @param given What the caller passed, if anything.
 * @returns The options.
 */
export function resolveOptions<T extends object>(
  defaults: T,
  given?: NoInfer<ConfigLayer<T>> | null,
): DeepReadonly<T>;
/**
 * Fills in the options that a caller left out, and checks the result with a schema.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { resolveOptions } from "@haversack/util/config";
 * import assert from "node:assert/strict";
 * import { z } from "zod";
 *
 * const schema = z.object({ size: z.number().positive() });
 * assert.throws(() => resolveOptions({ size: 10 }, { size: 0 }, schema), /size: Too small/);
 * ```
 *
 * @typeParam Input What the schema accepts.
 * @typeParam Output What the schema gives.
 * @param defaults The values of the options that may be left out.
 * @param given What the caller passed, if anything.
 * @param schema Any synchronous Standard Schema.
 * @returns The schema's output, frozen.
 * @throws {ValidationError} If the schema refuses the options.
 */
export function resolveOptions<Input, Output>(
  defaults: NoInfer<ConfigLayer<Input>>,
  given: NoInfer<ConfigLayer<Input>> | null | undefined,
  schema: ConfigSchema<Input, Output>,
): DeepReadonly<Output>;
export function resolveOptions(defaults: unknown, given?: unknown, schema?: ConfigSchema): unknown {
  given ??= {};
  checkSettings(ACTION, "defaults", defaults);
  checkSettings(ACTION, "given", given);
  checkSchema(ACTION, schema);
  return frozenCopy(validate(ACTION, deepMerge(defaults, given), schema));
}
