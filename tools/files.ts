import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./runtime.ts";

const GENERATED = new Set(["node_modules", "dist", "coverage", "testdata"]);

/** The entries of deno.json: import path to source file. */
export const ENTRIES: Readonly<Record<string, string>> =
  JSON.parse(readFileSync(join(ROOT, "deno.json"), "utf8")).exports;

/** Every hand-kept file under `folder`, relative to the root and with forward slashes. */
export function projectFiles(folder: string = ""): string[] {
  return readdirSync(join(ROOT, folder), { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && !GENERATED.has(name))
    .flatMap((entry) =>
      entry.isDirectory() ? projectFiles(`${folder}${entry.name}/`) : [folder + entry.name]
    )
    .sort();
}

/** The TypeScript files that are published. */
export function libraryFiles(): string[] {
  return projectFiles().filter((file) =>
    file.endsWith(".ts") && !/_test\.ts$|^(bench|docs|examples|tests|tools)\//.test(file)
  );
}
