import {
  binarySearch,
  cartesianProduct,
  chunkBy,
  compact,
  dropWhile,
  sortBy,
  symmetricDifference,
  takeWhile,
  union,
  unzip,
  windowed,
  zip,
} from "../../array/mod.ts";
import { typeOf } from "./expect.ts";

interface User {
  id: number;
  name: string;
}

declare const users: readonly User[];
declare const numbers: readonly number[];
declare const names: ReadonlySet<string>;
declare const mixed: readonly (string | number)[];
declare const sparse: readonly (User | 0 | "" | boolean | null | undefined)[];

// @ts-expect-error: the helper itself must be able to fail
typeOf(numbers).is<number[]>();

typeOf(compact(sparse)).is<(User | true)[]>();
typeOf(union(numbers, names)).is<(number | string)[]>();
typeOf(union(users, users, { by: (user) => user.id })).is<User[]>();
typeOf(symmetricDifference(users, [{ id: 1 }], { by: "id" })).is<(User | { id: number })[]>();
// @ts-expect-error: one side has no name
union(users, [{ id: 1 }], { by: "name" });

typeOf(zip(numbers, names, users)).is<[number, string, User][]>();
typeOf(zip(...[numbers].slice())).is<number[][]>();
typeOf(cartesianProduct(names, [true])).is<[string, boolean][]>();
// @ts-expect-error: a string is no collection
zip(numbers, "ab");
typeOf(unzip([["a", 1], ["b", 2]])).is<[string[], number[]]>();
typeOf(unzip(zip(names, users))).is<[string[], User[]] | []>();

typeOf(windowed(names, 2, { step: 2 })).is<string[][]>();
typeOf(chunkBy(users, (user) => user.name)).is<User[][]>();
typeOf(takeWhile(mixed, (item) => typeof item === "string")).is<string[]>();
typeOf(takeWhile(users, "id")).is<User[]>();
typeOf(dropWhile(mixed, (item) => typeof item === "string")).is<(string | number)[]>();

typeOf(binarySearch(numbers, 1, { compare: (a, b) => a - b })).is<number>();
binarySearch(users, "Ada", { by: (user) => user.name, compare: (a, b) => a.localeCompare(b) });
binarySearch(users, 1, { by: "id" });
// @ts-expect-error: an id is a number
binarySearch(users, "1", { by: "id" });
// @ts-expect-error: the items are numbers
binarySearch(numbers, "1");

typeOf(sortBy(users, ["id", (user) => user.name, { by: (user) => user.id, descending: true }])).is<
  User[]
>();
sortBy(users, [{ by: "name", compare: new Intl.Collator().compare }]);
sortBy(users, (user) => user.name, { compare: (a, b) => a.localeCompare(b) });
sortBy(users, "id", { compare: (a, b) => a - b });
// @ts-expect-error: no such property
sortBy(users, [{ by: "age" }]);
