import { basename, sep } from "node:path";
import { toPath } from "../internal/system/to_path.ts";

/** The longest name that the common file systems all take, in bytes of UTF-8. */
const MAX_NAME_BYTES = 255;

/** Splits a path before the dot of its extension, which is empty if it has none. */
export function splitExtension(
  action: string,
  path: string | URL,
): [stem: string, extension: string] {
  const text = typeof path === "string" ? path : toPath(action, "path", path);
  let start = Math.max(text.lastIndexOf("/"), text.lastIndexOf(sep)) + 1;
  while (text[start] === ".") start++;
  const dot = text.lastIndexOf(".");
  return dot > start ? [text.slice(0, dot), text.slice(dot)] : [text, ""];
}

/** Joins the parts of a name, and cuts the stem between two characters if the name is too long. */
export function fitName(stem: string, ending: string): string {
  const encoder = new TextEncoder();
  const room = Math.max(0, MAX_NAME_BYTES - encoder.encode(ending).length);
  return stem.slice(0, encoder.encodeInto(stem, new Uint8Array(room)).read) + ending;
}

/**
 * Splits a name as {@linkcode splitExtension} does, but keeps `.tar.gz` and its kin together, and
 * takes a very long extension for prose.
 */
export function splitName(action: string, name: string): [stem: string, extension: string] {
  const [stem, extension] = splitExtension(action, name);
  if (extension.length > 32) return [name, ""];
  const [base, inner] = splitExtension(action, stem);
  return inner.toLowerCase() === ".tar" ? [base, inner + extension] : [stem, extension];
}

/** With a final slash, the system would follow a link. */
export function withoutFinalSlash(path: string): string {
  const name = basename(path);
  return name === "" ? path : path.slice(0, path.lastIndexOf(name) + name.length);
}

/** Gives one spelling for all the names that some disk takes for the same. */
export function foldName(name: string): string {
  return name.normalize().toUpperCase().toLowerCase();
}
