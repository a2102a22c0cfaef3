import { isPlainObject } from "../object/is_plain_object.ts";
import { type Entry, toText } from "./_entry.ts";
import { escapeUnsafe, quote } from "./_escape.ts";
import type { Keys } from "./_keys.ts";
import type { Fields } from "./_serializer.ts";
import { framesOf } from "./_stack.ts";

const BARE_WORD = /^[^\s"=\\]+$/;

/** What the logger says of each entry of one level. */
export interface Heading {
  level: string;
  pid: number | undefined;
  prefix: string | undefined;
}

/** Writes an entry, with its time if there is one. */
export type Format = (time: string | undefined, entry: Entry) => string;

/** Writes each entry as one line of JSON. */
export function jsonFormat(heading: Heading, keys: Keys): Format {
  const start = `${escapeUnsafe(JSON.stringify(heading)).slice(1, -1)},"message":`;
  const own = Object.keys(heading).filter((key) => heading[key as keyof Heading] !== undefined);
  return (time, { message, errors, fields }) => {
    let line = (time === undefined ? "{" : `{"time":"${time}",`) + start + quote(message);
    let taken = own;
    if (errors.length > 0) {
      line += errors.length === 1 ? `,"error":${errors[0]}` : `,"errors":[${errors.join(",")}]`;
      taken = [...own, errors.length === 1 ? "error" : "errors"];
    }
    fields.forEach((json, name) => {
      line += keys.get(freeName(name, fields, taken)).nextLabel + json;
    });
    return `${line}}`;
  };
}

/** Writes each entry as one line of text, with its errors indented below it. */
export function textFormat({ level, pid, prefix }: Heading): Format {
  return (time, { message, errors, fields }) => {
    const words = [time, level.toUpperCase(), pid && `[${pid}]`, prefix, message];
    for (const [name, json] of fields) {
      const value = json.startsWith('"') ? toWord(JSON.parse(json)) : json;
      words.push(`${toWord(freeName(name, fields, []))}=${value}`);
    }
    const lines = [words.filter(Boolean).join(" ")];
    for (const error of errors) addError(lines, JSON.parse(error), "  ", "");
    return lines.map(escapeUnsafe).join("\n");
  };
}

/** Puts underscores before the name of a field that would pass for one of the logger's own. */
function freeName(key: string, fields: Fields, taken: readonly string[]): string {
  const isReserved = key === "time" || key === "level" || key === "message";
  if (!isReserved && !taken.includes(key)) return key;
  let name = `_${key}`;
  while (fields.has(name)) name = `_${name}`;
  return name;
}

function toWord(data: unknown): string {
  return typeof data === "string" && BARE_WORD.test(data) ? data : JSON.stringify(data);
}

function addError(lines: string[], error: unknown, indent: string, label: string): void {
  if (!isPlainObject(error) || error.message === undefined) {
    lines.push(`${indent}${label}${toText(error)}`);
    return;
  }
  const { name = "Error", message, stack, cause, ...details } = error;
  const members = Array.isArray(details.errors) ? details.errors : [];
  if (members.length) delete details.errors;
  const fields = Object.entries(details).map(([key, value]) => `${toWord(key)}=${toWord(value)}`);
  lines.push([`${indent}${label}${toText(name)}: ${toText(message)}`, ...fields].join(" "));
  if (typeof stack === "string") {
    for (const frame of framesOf(stack, toText(message))) lines.push(`${indent}  ${frame.trim()}`);
  }
  for (const member of members) addError(lines, member, `${indent}  `, "Includes: ");
  if (cause !== undefined) addError(lines, cause, indent, "Caused by: ");
}
