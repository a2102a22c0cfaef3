import { refuse } from "../internal/check.ts";
import { splitPath } from "../internal/read_path.ts";

/** Checks a path argument and gives its keys. */
export function toKeys(
  path: string | readonly PropertyKey[],
  action: string = "read a path",
): readonly PropertyKey[] {
  if (typeof path === "string") return splitPath(path);
  if (Array.isArray(path)) return path;
  return refuse(action, "path", "a string or an array of keys", path);
}
