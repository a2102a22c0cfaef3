// The members of FileUtil that deal with media types. Their two maps are shared by the process.

import { getExtension } from "../../fs/get_extension.ts";
import { setOwn } from "../../internal/set_own.ts";
import { detectMime } from "../../mime/detect_mime.ts";
import { MimeTable } from "../../mime/mime_table.ts";
import { callBack } from "./_callback.ts";
import type { ResultCallback } from "./callback_types.ts";

type Names = Record<string, string>;
type Name = string | null | undefined;

let typesByExtension: Names | null | undefined;
let extensionsByType: Names | null | undefined;

export function getTypeMap(): Names {
  if (typesByExtension) return typesByExtension;
  const table = new MimeTable();
  const pairs = table.extensions().map((name) => [name, table.mimeForExtension(name)]);
  return typesByExtension = Object.fromEntries(pairs);
}

export function getExtensionMap(): Names {
  if (extensionsByType) return extensionsByType;
  const table = new MimeTable();
  const pairs = table.types().map((type) => [type, table.extensionForMime(type)]);
  return extensionsByType = Object.fromEntries(pairs);
}

export function setTypeMap(map?: Names | null): void {
  typesByExtension = map;
}

export function setExtensionMap(map?: Names | null): void {
  extensionsByType = map;
}

export function addTypes(mapOrExtension: Names | string, type?: string): void {
  for (const [extension, value] of toPairs(mapOrExtension, type)) {
    setOwn(getTypeMap(), withoutDot(extension).toLowerCase(), value);
  }
}

export function addExtensions(mapOrType: Names | string, extension?: string): void {
  for (const [type, value] of toPairs(mapOrType, extension)) {
    setOwn(getExtensionMap(), type.toLowerCase(), withoutDot(value));
  }
}

function toPairs(mapOrKey: Names | string, value: string | undefined): [string, string][] {
  return typeof mapOrKey === "string" ? [[mapOrKey, value!]] : Object.entries(mapOrKey ?? {});
}

function withoutDot(extension: string): string {
  return extension?.replace(/^\./, "");
}

/** Unlike `getExtension`, takes `png` and `.png` for extensions too. */
export function extensionOf(name: Name): string | null {
  if (name === undefined || name === null) return null;
  if (!name.includes(".")) return name;
  const last = name.slice(name.lastIndexOf(".") + 1);
  return /[/\\]/.test(last) ? "" : last;
}

export function typeForExtension(name: Name): string | null {
  return lookUp(getTypeMap(), extensionOf(name));
}

export function extensionForType(type: Name): string | null {
  return lookUp(getExtensionMap(), type?.split(";", 1)[0]?.trim());
}

function lookUp(map: Names, key: Name): string | null {
  const found = key ? [key, key.toLowerCase()].find((name) => Object.hasOwn(map, name)) : undefined;
  return found === undefined ? null : map[found] ?? null;
}

async function detect(file: string | URL): Promise<string> {
  const extension = getExtension(file);
  const named = typeForExtension(extension);
  const table = new MimeTable(named ? { [named]: extension } : {}, { builtIn: false });
  const type = await detectMime(file, { table });
  // Here the name wins over plain text even where it promises another kind of content.
  return type === "text/plain" ? named ?? type : type;
}

export function getMime(file: string | URL, callback: ResultCallback<string>): void {
  callBack(callback, () => detect(file));
}

export function sniffFile(file: string | URL, callback: ResultCallback<string>): void {
  callBack(callback, () => detectMime(file, { useName: false }));
}

export function isMime(
  file: string | URL,
  pattern: string | RegExp,
  callback: ResultCallback<boolean>,
): void {
  callBack(callback, async () => {
    const type = await detect(file);
    return typeof pattern === "string" ? type === pattern.toLowerCase() : type.search(pattern) >= 0;
  });
}

export function isPdf(file: string | URL, callback: ResultCallback<boolean>): void {
  isMime(file, "application/pdf", callback);
}
