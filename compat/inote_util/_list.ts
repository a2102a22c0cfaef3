import { listDir } from "../../fs/list_dir.ts";
import { checkChoice } from "../../internal/check.ts";
import type { LsOptions } from "./file_options.ts";

/** Lists a folder under the options of `FileUtil.ls`. */
export function list(dir: string | URL, options: LsOptions | null | undefined): Promise<string[]> {
  const { recurse, pattern, types, type } = options ?? {};
  const kinds = new Set<"file" | "directory">();
  for (const name of [types ?? type ?? []].flat()) {
    checkChoice("list folder", "types", name, ["file", "directory", "dir"]);
    kinds.add(name === "file" ? name : "directory");
  }
  return listDir(dir, {
    recursive: Boolean(recurse),
    pattern: typeof pattern === "string" ? new RegExp(pattern) : pattern ?? undefined,
    type: kinds.size === 1 ? [...kinds][0] : undefined,
  });
}
