import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./runtime.ts";

const GENERATED = new Set(["node_modules", "dist", "coverage", "testdata"]);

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

/** Whether users may import a published file: `_` hides one, and a drop-in has a single entry. */
function isPublic(file: string): boolean {
  if (file.startsWith("compat/")) return file.endsWith("/mod.ts");
  return !/^internal\/|(^|\/)_/.test(file);
}

/** The entry points: import path, as JSR would name it, to source file. */
export const ENTRIES: Readonly<Record<string, string>> = Object.fromEntries(
  libraryFiles().filter(isPublic)
    .map((file) => [`./${file}`.replace(/(\/mod)?\.ts$/, "").replaceAll("_", "-"), `./${file}`])
    .sort(([a], [b]) => a! < b! ? -1 : 1),
);
