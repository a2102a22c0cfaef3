import { fileURLToPath } from "node:url";
import { refuse } from "../check.ts";

/** Checks a path argument and turns a `file:` URL into a string. */
export function toPath(action: string, name: string, path: string | URL): string {
  if (typeof path === "string" && path !== "") {
    // As `import.meta.resolve` gives. Taken for a path, it would be a file that is merely missing.
    if (!path.startsWith("file://")) return path;
    refuse(action, name, "a path or a URL object, as from new URL()", path, "string");
  }
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  const given = path instanceof URL ? path.href : path;
  return refuse(action, name, "a path or a file: URL", given, "string");
}
