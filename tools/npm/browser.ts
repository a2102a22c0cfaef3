// dist/browser/: the entries that reach a `node:` module, for browsers. A development server loads
// all that the root imports, used or not, so each system function gives way to one that only fails.

import { posix } from "node:path";
import { pathToFileURL } from "node:url";
import { importGraph, systemEntries } from "../structure.ts";
import { DIST, read, specifierOf, toBuilt, write } from "./dist.ts";

const UNAVAILABLE = "browser/unavailable.js";

async function standIns(file: string): Promise<string[]> {
  const module = await import(pathToFileURL(`${DIST}/${file}`).href);
  const declarations = read(file.replace(/js$/, "d.ts"));
  return Object.entries(module).map(([name, value]) => {
    if (typeof value !== "function") throw new Error(`${file} exports ${name}, which cannot fail`);
    const waits = new RegExp(`declare function ${name}\\b.*\\): Promise<`).test(declarations);
    return `export ${waits ? "async " : ""}function ${name}() { throw unavailable("${name}"); }`;
  });
}

export async function writeBrowserEntries(): Promise<void> {
  const graph = importGraph({ types: false });
  const entries = systemEntries();
  for (const source of entries) {
    const target = `browser/${toBuilt(source)}`;
    const lines = posix.basename(source) === "mod.ts"
      ? graph.get(source)!.map((part) => {
        const file = `${entries.includes(part) ? "browser/" : ""}${toBuilt(part)}`;
        return `export * from "${specifierOf(target, file)}";`;
      })
      : [
        `import { unavailable } from "${specifierOf(target, UNAVAILABLE)}";`,
        ...await standIns(toBuilt(source)),
      ];
    write(target, `${lines.join("\n")}\n`);
  }
  write(
    UNAVAILABLE,
    `export function unavailable(name) {
  return new Error(\`Cannot call \${name} in a browser: it needs the system of Node, Deno or Bun\`);
}
`,
  );
}
