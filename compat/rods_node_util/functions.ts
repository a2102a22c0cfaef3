import { countBy } from "../../array/count_by.ts";
import { readLinesSync } from "../../fs/read_lines.ts";
import { checkFunction, checkString, refuse } from "../../internal/check.ts";
import { sortedEntries } from "../../object/sorted_entries.ts";
import { asyncLoop } from "../_async_loop.ts";

/** Options for {@linkcode file_to_array}. */
export interface FileToArrayOptions {
  /** Whether to leave out lines that hold only white space. Default: `true`. */
  strip_blanks?: boolean | null | undefined;
  /** Whether to remove the white space around each line. Default: `true`. */
  trim?: boolean | null | undefined;
  /** Leaves out the lines that start with this, after any indent; `null` for none. Default: `#`. */
  comment_char?: string | null | undefined;
  /** The encoding of the file, such as `"windows-1252"`. Default: UTF-8 or UTF-16, as detected. */
  encoding?: string | undefined;
}

/**
 * Reads the lines of a file, synchronously. Modern counterpart: `readLinesSync` in `fs`.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { file_to_array } from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 * import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const dir = mkdtempSync(join(tmpdir(), "hosts-"));
 * writeFileSync(join(dir, "hosts.txt"), "# staging\n  alpha\n\nbeta\n");
 * assert.deepEqual(file_to_array(join(dir, "hosts.txt")), ["alpha", "beta"]);
 * rmSync(dir, { recursive: true });
 * ```
 *
 * @param filename The file.
 * @param options Which lines to keep, and whether to trim them.
 * @returns The lines, without their line breaks.
 */
export function file_to_array(
  filename: string | URL,
  options?: FileToArrayOptions | null,
): string[] {
  const { strip_blanks, trim, comment_char = "#", encoding } = options ?? {};
  return [...readLinesSync(filename, {
    skipBlank: Boolean(strip_blanks ?? true),
    trim: Boolean(trim ?? true),
    comment: comment_char || undefined,
    encoding,
  })];
}

/**
 * Removes the white space at both ends of a text. Modern counterpart: `String.prototype.trim`.
 *
 * @example
 * ```ts
 * import { trim } from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 *
 * assert.equal(trim("\n to do\t"), "to do");
 * ```
 *
 * @param text The text. `null` and `undefined` are returned as they are.
 * @returns The trimmed text.
 */
export function trim<T extends string | null | undefined>(text: T): T extends string ? string : T {
  checkString("trim", "text", text ?? "");
  return (text?.trim() ?? text) as never;
}

/**
 * Lists an object's own keys with their values. Modern counterpart: `Object.entries`.
 *
 * @example
 * ```ts
 * import { object_to_array } from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(object_to_array({ x: 3, y: 4 }), [["x", 3], ["y", 4]]);
 * ```
 *
 * @param object The object, if any.
 * @returns Pairs of key and value.
 */
export function object_to_array<T extends object>(
  object: T | null | undefined,
): [string, T[keyof T]][] {
  return Object.entries(object ?? {}) as never;
}

/** Another name for {@linkcode object_to_array}. Modern counterpart: `Object.entries`. */
export const map_to_array: typeof object_to_array = object_to_array;

/**
 * Lists an object's own values. Modern counterpart: `Object.values`.
 *
 * @example
 * ```ts
 * import { object_values } from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(object_values({ x: 3, y: 4 }), [3, 4]);
 * ```
 *
 * @param object The object, if any.
 * @returns The values.
 */
export function object_values<T extends object>(object: T | null | undefined): T[keyof T][] {
  return Object.values(object ?? {}) as never;
}

/**
 * Counts how often each item occurs, by its text. Modern counterpart: `countBy` in `array`.
 *
 * @example
 * ```ts
 * import { frequency_count } from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(frequency_count(["up", "constructor", "up"]), { up: 2, constructor: 1 });
 * ```
 *
 * @param items The items, if any.
 * @returns A plain object with the count of each item.
 */
export function frequency_count(
  items: readonly unknown[] | null | undefined,
): Record<string, number> {
  return Object.fromEntries(countBy(items ?? [], (item) => String(item)));
}

/**
 * Compares two values with `<` and `>`, so that capitals go first. Modern counterpart:
 * `compareValues` in `compare`.
 *
 * @example
 * ```ts
 * import { comparator } from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual([10, 9, 100].sort(comparator), [9, 10, 100]);
 * ```
 *
 * @param a One value.
 * @param b Another.
 * @returns -1 if `a` is less, 1 if it is greater, and otherwise 0.
 */
export function comparator<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/**
 * Lists an object's entries in order of value. Modern counterpart: `sortedEntries` in `object`.
 *
 * @example
 * ```ts
 * import { sort_by_value } from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(sort_by_value({ gold: 79, tin: 50 }), [["tin", 50], ["gold", 79]]);
 * ```
 *
 * @param object The object, if any.
 * @param compare Orders two values. Default: {@linkcode comparator}.
 * @returns Pairs of key and value.
 */
export function sort_by_value<T extends object>(
  object: T | null | undefined,
  compare?: ((a: T[keyof T], b: T[keyof T]) => number) | null,
): [string, T[keyof T]][] {
  return sortedEntries(object ?? {}, { by: "value", compare: compare ?? comparator });
}

/**
 * Lists an object's entries in order of key. Modern counterpart: `sortedEntries` in `object`.
 *
 * @example
 * ```ts
 * import { sort_by_key } from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(sort_by_key({ tin: 50, gold: 79 }), [["gold", 79], ["tin", 50]]);
 * ```
 *
 * @param object The object, if any.
 * @param compare Orders two keys. Default: {@linkcode comparator}.
 * @returns Pairs of key and value.
 */
export function sort_by_key<T extends object>(
  object: T | null | undefined,
  compare?: ((a: string, b: string) => number) | null,
): [string, T[keyof T]][] {
  return sortedEntries(object ?? {}, { by: "key", compare: compare ?? comparator });
}

/**
 * Runs a `for` loop whose body ends by calling back. Modern counterpart: a `for` loop with `await`.
 *
 * @example
 * ```ts
 * import { async_for_loop } from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 * import { setImmediate } from "node:timers";
 *
 * let power = 0;
 * await new Promise<void>((done) =>
 *   async_for_loop(() => power = 1, () => power < 20, setImmediate, () => power *= 2, done)
 * );
 * assert.equal(power, 32);
 * ```
 *
 * @param initialize Runs once, first.
 * @param condition Asked before every turn: a falsy answer ends the loop.
 * @param action One turn, which ends by calling `next`.
 * @param increment Runs after every turn.
 * @param done Runs once, last.
 */
export function async_for_loop(
  initialize: () => unknown,
  condition: () => unknown,
  action: (next: () => void) => unknown,
  increment: () => unknown,
  done?: (() => unknown) | null,
): void {
  for (const [name, part] of Object.entries({ initialize, condition, action, increment })) {
    checkFunction("loop", name, part);
  }
  if (done) checkFunction("loop", "done", done);
  initialize();
  asyncLoop({ condition, action, increment, done });
}

/**
 * Visits the items of a list in turn, each visit ending by calling back. Modern counterpart:
 * `mapConcurrent` in `async`, with a concurrency of 1.
 *
 * @example
 * ```ts
 * import { async_for_each } from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 *
 * const seen: string[] = [];
 * await new Promise<void>((done) =>
 *   async_for_each(["a", "b"], (letter, index, _list, next) => {
 *     seen.push(letter + index);
 *     setTimeout(next);
 *   }, done)
 * );
 * assert.deepEqual(seen, ["a0", "b1"]);
 * ```
 *
 * @param list The items. Those that are appended meanwhile are visited too.
 * @param action One visit, which ends by calling `next`.
 * @param done Runs once, last.
 */
export function async_for_each<List extends ArrayLike<unknown>>(
  list: List,
  action: (value: List[number], index: number, list: List, next: () => void) => unknown,
  done?: (() => unknown) | null,
): void {
  if (typeof list?.length !== "number") refuse("loop", "list", "an array", list);
  checkFunction("loop", "action", action);
  let index: number;
  async_for_loop(
    () => index = 0,
    () => index < list.length,
    (next) => action(list[index], index, list, next),
    () => index++,
    done,
  );
}

/**
 * Makes a function hand its result to a callback, synchronously, with no error argument. Modern
 * counterpart: `await`, which takes plain values too.
 *
 * @example
 * ```ts
 * import { add_callback } from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 *
 * const results: number[] = [];
 * add_callback(Math.pow)(2, 5, (power) => results.push(power));
 * assert.deepEqual(results, [32]);
 * ```
 *
 * @param fn A synchronous function.
 * @returns A function that takes the arguments of `fn` and then a callback, whose result it gives.
 */
export function add_callback<This, Args extends unknown[], Result>(
  fn: (this: This, ...args: Args) => Result,
): <Final>(this: This, ...args: [...Args, callback: (result: Result) => Final]) => Final {
  checkFunction("add a callback", "fn", fn);
  return function (...args) {
    const callback = args.pop() as (result: Result) => never;
    checkFunction("call back", "callback", callback);
    return callback(fn.apply(this, args as unknown[] as Args));
  };
}
