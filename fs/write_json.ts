import { refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { show } from "../internal/show.ts";
import { toPath } from "../internal/system/to_path.ts";
import { writeFileAtomic, type WriteFileAtomicOptions } from "./write_file_atomic.ts";

const ACTION = "write JSON";

/** Options for {@linkcode writeJson}. */
export interface WriteJsonOptions extends WriteFileAtomicOptions {
  /**
   * The number of spaces for each level, up to 10, or a tab. With 0, the value takes one line.
   *
   * @default {2}
   */
  indent?: number | "\t" | undefined;
}

/**
 * Writes a value as `JSON.stringify` does, with a final newline, through
 * {@linkcode writeFileAtomic}. It refuses what that would empty without a word: a `Map`, a `Set`, a
 * promise, an invalid date, `NaN` and the infinities.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { readText, writeJson } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeJson(`${dir}/state.json`, { page: 3 });
 * assert.equal(await readText(`${dir}/state.json`), '{\n  "page": 3\n}\n');
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param value What to write.
 * @param options The indentation, the mode, and a signal.
 */
export async function writeJson(
  path: string | URL,
  value: unknown,
  options: WriteJsonOptions = {},
): Promise<void> {
  const file = toPath(ACTION, "path", path);
  signalOf(ACTION, options);
  const { indent = 2 } = options;
  if (indent !== "\t" && !(Number.isInteger(indent) && indent >= 0 && indent <= 10)) {
    refuse(ACTION, "indent", 'a number of spaces from 0 to 10, or "\\t"', indent, "number");
  }
  const text: string | undefined = JSON.stringify(value, refuseLoss, indent);
  if (text === undefined) refuse(ACTION, "value", "a JSON value", value);
  await writeFileAtomic(file, `${text}\n`, options);
}

function refuseLoss(this: Record<string, unknown>, key: string, value: unknown): unknown {
  // A replacer gets what `toJSON` gave, which for an invalid date is null.
  const found = value === null && this[key] instanceof Date ? "an invalid Date" : nameLoss(value);
  if (found === undefined) return value;
  const place = key === "" ? "" : ` at the key ${show(key)}`;
  throw new TypeError(`Cannot ${ACTION}: "value" must be a JSON value, got ${found}${place}`);
}

function nameLoss(value: unknown): string | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? undefined : show(value);
  if (typeof value === "bigint") return show(value);
  const isLost = value instanceof Map || value instanceof Set || value instanceof Promise;
  return isLost ? `a ${value.constructor.name}` : undefined;
}
