import { indexBy } from "../../array/index_by.ts";
import { readKey } from "../../internal/read_path.ts";
import { setOwn } from "../../internal/set_own.ts";
import { deepClone } from "../../object/deep_clone.ts";
import { deepEqual } from "../../object/deep_equal.ts";
import { deepMerge, type Merged } from "../../object/deep_merge.ts";
import { flattenObject } from "../../object/flatten_object.ts";
import { getPath } from "../../object/get_path.ts";
import { getXmlPath } from "../../object/get_xml_path.ts";
import { isPlainObject } from "../../object/is_plain_object.ts";
import { omitBy } from "../../object/omit_by.ts";
import { omitNullish } from "../../object/omit_nullish.ts";

/** What `diff_json` finds: a value was added, changed or deleted, or some of its fields differ. */
export type JsonDifference = "a" | "c" | "d" | { [key: string]: JsonDifference };

/** Options for `object_array_to_map`. */
export interface ArrayToMapOptions<V = unknown> {
  /** Turns the field's value into the key. */
  transform?: ((value: V) => unknown) | null | undefined;
  /**
   * What becomes of items with one key: the last stays (the default), the first stays, they make
   * an array, or they are merged.
   */
  duplicates?: "overwrite" | "skip" | "stack" | "merge" | null | undefined;
}

/** The fields of all the objects in a list, each with the type that it has last. */
export type AllFields<T extends readonly unknown[]> = T extends readonly [] ? unknown
  : T extends readonly [...infer Rest, infer Last]
    ? Last extends object ? Omit<AllFields<Rest>, keyof Last> & Last : AllFields<Rest>
  : Partial<NonNullable<T[number]>>;

/** The members of {@linkcode ObjectUtil}. */
export interface ObjectUtil {
  /** Follows keys, given one by one or as an array; `null` if one is missing. Modern: `getPath`. */
  get_json_path(json: unknown, ...path: (PropertyKey | readonly PropertyKey[])[]): unknown;
  /** Like `get_json_path`, but also tries `@name`, and unwraps `{$: text}`. Modern: `getXmlPath`. */
  get_funky_json_path: ObjectUtil["get_json_path"];
  /**
   * Compares by content, with `null`, `undefined` and a missing field all equal.
   * Modern: `deepEqual` with `nullishEqual`.
   */
  deep_equal(a: unknown, b: unknown): boolean;
  /** Alias of `deep_equal`. Modern: `deepEqual` with `nullishEqual`. */
  deep_equals: ObjectUtil["deep_equal"];
  /** Whether a value is an object, and neither `null` nor an array. Modern: `isPlainObject`. */
  is_true_object(value: unknown): value is Record<string, unknown>;
  /** Says where `b` differs from `a`, if it does. Arrays are compared whole. Modern: `diff`. */
  diff_json(a: unknown, b: unknown): JsonDifference | undefined;
  /** Alias of `diff_json`. Modern: `diff`. */
  json_diff: ObjectUtil["diff_json"];
  /** Lifts nested fields to the top, joining keys with `delimiter` (`.`). Modern: `flattenObject`. */
  flatten_map(map: object | null | undefined, delimiter?: string | null): Record<string, unknown>;
  /** Copies an array without its nullish items. Modern: `omitNullish`. */
  remove_null<T>(list: readonly T[], recurse?: boolean | null): NonNullable<T>[];
  /** Copies an object without its nullish fields; other values pass through. Modern: `omitNullish`. */
  remove_null<T>(map: T, recurse?: boolean | null): Partial<T>;
  /** Copies an array without the items that JavaScript calls falsy. Modern: `omitBy`. */
  remove_falsey<T>(list: readonly T[], recurse?: boolean | null): NonNullable<T>[];
  /** Copies an object without its falsy fields. Modern: `omitBy`. */
  remove_falsey<T extends object>(map: T, recurse?: boolean | null): Partial<T>;
  /** Gives `null` for a falsy value. Modern: `value || null`. */
  remove_falsey<T>(value: T, recurse?: boolean | null): Partial<T> | null;
  /** Gathers the fields of a list of objects in a new one. Modern: `{ ...a, ...b }`. */
  merge<T extends readonly (object | null | undefined)[]>(maps: readonly [...T]): AllFields<T>;
  /** Gathers the fields of objects in a new one; later ones win. Modern: `{ ...a, ...b }`. */
  merge<T extends readonly (object | null | undefined)[]>(...maps: T): AllFields<T>;
  /** Like `merge` of a list, but nested objects are merged too. Modern: `deepMerge`. */
  deep_merge<T extends readonly (object | null | undefined)[]>(maps: readonly [...T]): Merged<T>;
  /** Like `merge`, but nested objects are merged too. Modern: `deepMerge`. */
  deep_merge<T extends readonly (object | null | undefined)[]>(...maps: T): Merged<T>;
  /** Copies the top level of an object or array. Modern: `{ ...map }` or `[...list]`. */
  shallow_clone<T>(value: T): T;
  /** Copies every level. Modern: `deepClone`. */
  deep_clone<T>(value: T): T;
  /** Files objects under the value of one of their fields. Modern: `indexBy`. */
  object_array_to_map<T, K extends keyof T>(
    array: readonly T[],
    key_field: K,
    options?: ArrayToMapOptions<T[K]> & { duplicates?: "overwrite" | "skip" | "merge" } | null,
  ): Record<string, T>;
  /** With `"stack"`, a key that repeats gets an array. Modern: `indexBy` or `groupBy`. */
  object_array_to_map<T, K extends keyof T>(
    array: readonly T[],
    key_field: K,
    options: ArrayToMapOptions<T[K]>,
  ): Record<string, T | T[]>;
}

/** Whether an object is made of its fields, as a Date, Map or Buffer is not. */
function isRecord(value: unknown): value is Record<string, unknown> {
  return isPlainObject(value) || Object.prototype.toString.call(value) === "[object Object]";
}

function hasEntries(value: unknown): value is object {
  return Array.isArray(value) || isRecord(value);
}

function keysOf(path: readonly unknown[]): PropertyKey[] {
  return path.flat().map((key) => typeof key === "symbol" ? key : String(key));
}

function areEqual(a: unknown, b: unknown): boolean {
  return deepEqual(a, b, { nullishEqual: true });
}

function diffJson(a: unknown, b: unknown): JsonDifference | undefined {
  if ((a ?? null) === (b ?? null)) return undefined;
  if (a === undefined || a === null) return "a";
  if (b === undefined || b === null) return "d";
  if (!isRecord(a) || !isRecord(b)) return areEqual(a, b) ? undefined : "c";
  let differences: Record<string, JsonDifference> | undefined;
  for (const key of Object.keys({ ...a, ...b })) {
    const difference = diffJson(readKey(a, key), readKey(b, key));
    if (difference) setOwn(differences ??= {}, key, difference);
  }
  return differences;
}

/** The objects to merge, which come as arguments or as one array. */
function layersOf(args: readonly unknown[]): object[] {
  const maps: readonly unknown[] = args.length === 1 && Array.isArray(args[0]) ? args[0] : args;
  return maps.filter((map) => typeof map === "object" && map !== null)
    .map((map) => isRecord(map) ? map : { ...map });
}

function merge(...maps: unknown[]): object {
  return Object.fromEntries(layersOf(maps).flatMap(Object.entries));
}

function arrayToMap(
  array: readonly unknown[],
  field: PropertyKey,
  options?: ArrayToMapOptions | null,
): object {
  const transform = options?.transform ?? ((value) => value);
  const duplicates = options?.duplicates ?? "overwrite";
  const index = indexBy(array, (item) => String(transform(readKey(item, field))), { duplicates });
  if (duplicates === "stack") {
    for (const [key, group] of index as Map<string, unknown[]>) {
      if (group.length === 1) index.set(key, group[0]);
    }
  }
  return Object.fromEntries(index);
}

/**
 * Reading, comparing, merging and copying of objects. Modern: `@haversack/util/object`.
 *
 * @example
 * ```ts
 * import { ObjectUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const defaults = { db: { host: "localhost", port: 5432 } };
 * const settings = ObjectUtil.deep_merge(defaults, { db: { port: 6000 } });
 * assert.equal(settings.db.host, "localhost");
 * assert.deepEqual(ObjectUtil.diff_json(defaults, settings), { db: { port: "c" } });
 * ```
 */
export const ObjectUtil: ObjectUtil = {
  get_json_path: (json, ...path) => getPath(json, keysOf(path), null),
  get_funky_json_path: (json, ...path) => getXmlPath(json, keysOf(path), null),
  deep_equal: areEqual,
  deep_equals: areEqual,
  is_true_object: (value): value is Record<string, unknown> =>
    typeof value === "object" && value !== null && !Array.isArray(value),
  diff_json: diffJson,
  json_diff: diffJson,
  flatten_map: (map, delimiter) => flattenObject(map ?? {}, { separator: delimiter ?? "." }),
  remove_null: (value: unknown, recurse?: boolean | null) =>
    (hasEntries(value) ? omitNullish(value, { deep: !!recurse }) : value ?? null) as never,
  remove_falsey: (value: unknown, recurse?: boolean | null) =>
    (hasEntries(value)
      ? omitBy(value, (item) => !item, { deep: !!recurse })
      : value || null) as never,
  merge: merge as ObjectUtil["merge"],
  deep_merge: (...maps: unknown[]) => deepMerge(...layersOf(maps)) as never,
  shallow_clone<T>(value: T): T {
    if (Array.isArray(value)) return value.slice() as T;
    if (!isRecord(value)) return deepClone(value);
    return Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value));
  },
  deep_clone: deepClone,
  object_array_to_map: arrayToMap as ObjectUtil["object_array_to_map"],
};

/**
 * Another name for {@linkcode ObjectUtil}. Modern: `@haversack/util/object`.
 *
 * @example
 * ```ts
 * import { MapUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(MapUtil.flatten_map({ db: { port: 5432 } }), { "db.port": 5432 });
 * ```
 */
export const MapUtil: ObjectUtil = ObjectUtil;
