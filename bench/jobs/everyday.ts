// Each function that es-toolkit also has, beside it, on one ordinary shape of data.

import * as toolkit from "es-toolkit";
import { ours } from "../built.ts";
import { below, random, times, type User, user } from "../data.ts";
import type { Job, Trial } from "../job.ts";

type Shape<T> = readonly [name: string, make: () => T];

function beside<T>(
  [name, make]: Shape<T>,
  own: (input: T) => unknown,
  peer: (input: T) => unknown,
  answer?: Trial["answer"],
): Job {
  const setUp = (): Trial => {
    const input = make();
    return {
      contenders: { "ours": () => own(input), "es-toolkit": () => peer(input) },
      answer,
    };
  };
  return { floor: 0.9, goal: 1, shapes: { [name]: setUp } };
}

/** As `beside`, for a function of one text. */
function onEach(
  shape: Shape<string[]>,
  own: (text: string) => unknown,
  peer: typeof own,
): Job {
  return beside(
    shape,
    (texts) => texts.map((text) => own(text)),
    (texts) => texts.map((text) => peer(text)),
  );
}

const parsed = <T>(value: T): T => JSON.parse(JSON.stringify(value));
const users = (): User[] => parsed(times(1000, user));
const emails = (): string[] => parsed(times(1000, () => `user${below(1500)}@example.com`));
const phrase = (): string =>
  toolkit.deburr(`${user(0).name} ${user(0).name}`).replaceAll("東京", "tokyo");

const RECORDS: Shape<User[]> = ["1,000 records", users];
const RECORD_PAIR: Shape<[User[], User[]]> = ["twice 1,000 records", () => {
  const records = users();
  return [records, parsed(records)];
}];
const NUMBERS: Shape<number[]> = [
  "1,000 numbers",
  () => times(1000, () => random() * 100),
];
const IDS: Shape<(number | null)[]> = [
  "1,000 ids or nulls",
  () => users().map((u) => u.manager),
];
const LISTS: Shape<[string[], string[]]> = [
  "twice 1,000 strings",
  () => [emails(), emails()],
];
const TABLE: Shape<Record<string, string>> = [
  "20 keys",
  () => parsed(Object.fromEntries(times(20, (n) => [`Field${n}`, `column${n}`]))),
];
const NAMES: Shape<string[]> = [
  "100 names",
  () =>
    parsed(
      times(
        100,
        (n) => (n % 2 ? toolkit.camelCase : toolkit.snakeCase)(phrase()),
      ),
    ),
];
const PHRASES: Shape<string[]> = [
  "100 phrases",
  () => parsed(times(100, () => `${phrase()} à ${user(0).name}`)),
];
const BLOCKS: Shape<string[]> = [
  "100 blocks of 8 lines",
  () =>
    parsed(
      times(
        100,
        () => `\n${times(8, () => `${"  ".repeat(2 + below(3))}${phrase()}\n`).join("")}  `,
      ),
    ),
];
const rows = (
  convert: (name: string) => string,
): Shape<object[]> => [
  "100 rows",
  () =>
    parsed(
      times(100, user).map(({ id, name, tags, address }) => ({
        [convert("user id")]: id,
        [convert("full name")]: name,
        [convert("tag names")]: tags,
        [convert("home address")]: {
          [convert("street name")]: address.street,
          city: address.city,
        },
      })),
    ),
];
const SETTINGS: Shape<[object, object]> = ["settings", () =>
  parsed([
    {
      port: 8080,
      plugins: ["log"],
      db: { host: "localhost", pool: { max: 10 }, replicas: ["a"] },
    },
    {
      plugins: ["auth", "gzip"],
      db: { host: "db", pool: { max: 50 }, replicas: ["b"] },
    },
  ])];

const isActive = (record: User): boolean => record.active;
const isEarly = (record: User): boolean => record.id < 500;
const lowerKey = (_: string, key: string): string => key.toLowerCase();
const isShort = (value: string): boolean => value.length < 8;
const join = (a: unknown, b: unknown): unknown => Array.isArray(a) ? a.concat(b) : undefined;
const keepDates = (value: unknown): unknown => value instanceof Date ? value : undefined;
const isClose = (a: unknown, b: unknown): boolean | undefined =>
  typeof a === "number" && typeof b === "number" ? Math.abs(a - b) < 1e-9 : undefined;

export const jobs: Record<string, Job> = {
  compact: beside(
    IDS,
    (ids) => ours.compact(ids),
    (ids) => toolkit.compact(ids),
  ),
  union: beside(
    LISTS,
    ([a, b]) => ours.union(a, b),
    ([a, b]) => toolkit.union(a, b),
  ),
  symmetricDifference: beside(
    LISTS,
    ([a, b]) => ours.symmetricDifference(a, b),
    ([a, b]) => toolkit.xor(a, b),
  ),
  "zip of arrays": beside(
    LISTS,
    ([a, b]) => ours.zip(a, b),
    ([a, b]) => toolkit.zip(a, b),
  ),
  "unzip of arrays": beside(
    [
      "1,000 pairs",
      () => users().map(({ id, name }): [number, string] => [id, name]),
    ],
    (pairs) => ours.unzip(pairs),
    (pairs) => toolkit.unzip(pairs),
  ),
  windowed: beside(
    NUMBERS,
    (list) => ours.windowed(list, 5),
    (list) => toolkit.windowed(list, 5),
  ),
  chunkBy: beside(
    RECORDS,
    (list) => ours.chunkBy(list, isActive),
    (list) => toolkit.chunkBy(list, isActive),
  ),
  takeWhile: beside(
    RECORDS,
    (list) => ours.takeWhile(list, isEarly),
    (list) => toolkit.takeWhile(list, isEarly),
  ),
  dropWhile: beside(
    RECORDS,
    (list) => ours.dropWhile(list, isEarly),
    (list) => toolkit.dropWhile(list, isEarly),
  ),
  cartesianProduct: beside(
    ["10 by 10 by 10", () => times(3, () => times(10, phrase))],
    (lists) => ours.cartesianProduct(...lists),
    (lists) => toolkit.cartesianProduct(...lists),
  ),
  "sortBy with keys": beside(
    RECORDS,
    (list) => ours.sortBy(list, ["name", { by: "score", descending: true }]),
    (list) => toolkit.orderBy(list, ["name", "score"], ["asc", "desc"]),
  ),

  mapKeys: beside(
    TABLE,
    (table) => ours.mapKeys(table, lowerKey),
    (table) => toolkit.mapKeys(table, lowerKey),
  ),
  pickBy: beside(
    TABLE,
    (table) => ours.pickBy(table, isShort),
    (table) => toolkit.pickBy(table, isShort),
  ),
  invert: beside(
    TABLE,
    (table) => ours.invert(table),
    (table) => toolkit.invert(table),
  ),
  camelCaseKeys: beside(
    rows(toolkit.snakeCase),
    (list) => ours.camelCaseKeys(list),
    (list) => toolkit.toCamelCaseKeys(list),
  ),
  snakeCaseKeys: beside(
    rows(toolkit.camelCase),
    (list) => ours.snakeCaseKeys(list),
    (list) => toolkit.toSnakeCaseKeys(list),
  ),
  deepMergeWith: beside(
    SETTINGS,
    ([a, b]) => ours.deepMergeWith({ arrays: "concat" }, a, b),
    // It changes its first argument, so it needs a copy to do the same job.
    ([a, b]) => toolkit.mergeWith(toolkit.cloneDeep(a), b, join),
  ),
  isNonNullish: beside(
    IDS,
    (ids) => ids.filter(ours.isNonNullish),
    (ids) => ids.filter(toolkit.isNotNil),
  ),
  "deepEqual with equal": beside(
    RECORD_PAIR,
    ([a, b]) => ours.deepEqual(a, b, { equal: isClose }),
    ([a, b]) => toolkit.isEqualWith(a, b, isClose),
  ),
  "deepClone with clone": beside(
    RECORDS,
    (list) => ours.deepClone(list, { clone: keepDates }),
    (list) => toolkit.cloneDeepWith(list, keepDates),
  ),

  capitalize: onEach(PHRASES, ours.capitalize, toolkit.capitalize),
  pascalCase: onEach(NAMES, ours.pascalCase, toolkit.pascalCase),
  constantCase: onEach(NAMES, ours.constantCase, toolkit.constantCase),
  titleCase: onEach(NAMES, ours.titleCase, toolkit.startCase),
  words: onEach(NAMES, ours.words, toolkit.words),
  deburr: onEach(PHRASES, ours.deburr, toolkit.deburr),
  dedent: onEach(BLOCKS, ours.dedent, toolkit.dedent),

  sum: beside(NUMBERS, (list) => ours.sum(list), (list) => toolkit.sum(list)),
  mean: beside(
    NUMBERS,
    (list) => ours.mean(list),
    (list) => toolkit.mean(list),
  ),
  median: beside(
    NUMBERS,
    (list) => ours.median(list),
    (list) => toolkit.median(list),
  ),
  percentile: beside(
    NUMBERS,
    (list) => ours.percentile(list, 95),
    (list) => toolkit.percentile(list, 95),
  ),

  sampleSize: beside(
    ["50 of 1,000 records", users],
    (list) => ours.sampleSize(list, 50),
    (list) => toolkit.sampleSize(list, 50),
    (picked: User[]) => new Set(picked).size,
  ),
};
