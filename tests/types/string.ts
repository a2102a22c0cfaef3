import * as string from "../../string/mod.ts";
import { typeOf } from "./expect.ts";

declare const commands: readonly ["build", "test"];

typeOf(string.closestString("tset", commands, { maxDistance: 2 })).is<
  "build" | "test" | undefined
>();
// @ts-expect-error: a string is no list of candidates
string.closestString("a", "ab");
typeOf(string.editDistance("a", "b")).is<number>();
typeOf(string.words("a")).is<string[]>();
typeOf(string.dedent`${1}`).is<string>();
typeOf(string.slugify("a", { ascii: true })).is<string>();

// Each serves as a callback.
for (const name of ["capitalize", "constantCase", "deburr", "pascalCase", "titleCase"] as const) {
  typeOf(commands.map(string[name])).is<string[]>();
}
