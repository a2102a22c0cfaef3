import {
  camelCaseKeys,
  deepClone,
  deepEqual,
  deepMergeWith,
  invert,
  isNonNullish,
  mapKeys,
  mapValues,
  pickBy,
  setPath,
  snakeCaseKeys,
  unflattenObject,
} from "../../object/mod.ts";
import { typeOf } from "./expect.ts";

interface User {
  readonly id: number;
  name: string | null;
  tags: readonly string[];
}

declare const user: User;
declare const scores: Readonly<Record<string, number | undefined>>;
declare const key: string;

typeOf([user, null, undefined].filter(isNonNullish)).is<User[]>();

typeOf(mapKeys({ a: 1 }, (_, key) => key.toUpperCase())).is<Record<string, number>>();
typeOf(mapKeys({ a: 1, b: 2 }, (_, key) => `x${key}` as const)).is<
  Partial<Record<"xa" | "xb", number>>
>();
// @ts-expect-error: null is no key
mapKeys(user, () => null);

typeOf(pickBy(user, (_, key) => key !== "id")).is<
  { id?: number; name?: string | null; tags?: readonly string[] }
>();
typeOf(pickBy(user, (value) => typeof value === "string")).is<{ name?: string }>();
typeOf(pickBy(user, isNonNullish)).is<{ id?: number; name?: string; tags?: readonly string[] }>();
typeOf(pickBy(scores, isNonNullish)).is<Record<string, number>>();

typeOf(invert({ ok: 200, 1: "one" })).is<{ 200: "ok"; one: "1" }>();
typeOf(invert({} as Record<string, string>)).is<{ [key: string]: string }>();
// @ts-expect-error: null is no key
invert(user);

typeOf(setPath(user, "tags[0]", "a")).is<User>();
typeOf(setPath({ user }, ["user", "name"], null)).is<{ user: User }>();
typeOf(setPath(user, key, 1)).is<User>();
typeOf(setPath(user, [key, "a"], 1)).is<User>();
typeOf(setPath(user, "home.lines[0].text", key).home.lines[0].text).is<string>();
// @ts-expect-error: an id is a number
setPath(user, "id", "1");

typeOf(unflattenObject({ "a.b": 1 })).is<Record<string, unknown>>();

declare const row: {
  readonly user_id: number;
  home_towns?: readonly { ZIP_CODE: string | null }[];
  a_pair: [{ a_b: 1 }, Date];
  by_name: Record<string, { a_b: Map<string, { c_d: 1 }> }>;
  any_thing: unknown;
};
typeOf(camelCaseKeys(row)).is<{
  userId: number;
  homeTowns?: { zipCode: string | null }[];
  aPair: [{ aB: 1 }, Date];
  byName: { [key: string]: { aB: Map<string, { c_d: 1 }> } };
  anyThing: unknown;
}>();

interface Tree {
  childNodes: Tree[];
}
declare const tree: Tree;
typeOf(snakeCaseKeys(tree).child_nodes[0]!.child_nodes.length).is<number>();

typeOf(deepMergeWith({}, { a: [1] }, { a: ["b"] })).is<{ a: string[] }>();
typeOf(
  deepMergeWith({ arrays: "concat" }, { a: { list: [1] }, b: 1 }, null, { a: { list: ["b"] } }),
).is<{ a: { list: (number | string)[] }; b: number }>();
typeOf(deepMergeWith({ arrays: "unique" }, { a: [1] }, {} as { a?: string[] }).a).is<
  number[] | (number | string)[]
>();
// @ts-expect-error: no such way
deepMergeWith({ arrays: "join" });

typeOf(deepEqual(1, 2, { equal: (a, b) => a === b || undefined })).is<boolean>();
typeOf(deepClone(user, { clone: (value) => value instanceof Date ? value : undefined })).is<User>();
// With a second overload, these would be `unknown`.
typeOf([user].map(deepClone)).is<User[]>();
typeOf(mapValues({ user }, deepClone)).is<{ user: User }>();
