import { checkString } from "../internal/check.ts";

/** `png` from `png`, `.PNG` or `photos/cat.png`; nothing from `photos/png`. */
export function toExtension(action: string, name: string): string {
  checkString(action, "extension", name);
  const dot = name.lastIndexOf(".");
  const slash = Math.max(name.lastIndexOf("/"), name.lastIndexOf("\\"));
  return slash > dot ? "" : name.slice(dot + 1).toLowerCase();
}

/** `text/html` from `Text/HTML; charset=utf-8`. */
export function toEssence(action: string, type: string): string {
  checkString(action, "type", type);
  return type.split(";", 1)[0]!.trim().toLowerCase();
}
