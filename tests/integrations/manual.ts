// Runs the examples of the manual that need more than `--on docs` has.

import { readFileSync } from "node:fs";
import { ENTRIES } from "../../tools/files.ts";
import { ROOT } from "../../tools/runtime.ts";

/** The first `ts ignore` block after a heading of a page in docs/. */
export function exampleOf(page: string, heading: string): string {
  const [, section = ""] = readFileSync(`${ROOT}docs/${page}`, "utf8").split(`# ${heading}\n`);
  const [, code] = /```ts ignore\n([^]*?)```/.exec(section) ?? [];
  if (!code) throw new Error(`Cannot find an example under "${heading}" in ${page}`);
  return code;
}

/** Makes the imports of a script work from any folder, for `startScript`. */
export function resolveImports(source: string): string {
  return source.replace(/from "(?!node:|@\/)(.*?)"/g, (_, name: string) => {
    const entry = ENTRIES[name.replace("@haversack/util", ".")];
    return `from "${entry ? `@/${entry.slice(2)}` : import.meta.resolve(name)}"`;
  });
}
