import { type Entry, propertyOf, toText } from "./_entry.ts";
import type { Data, DataObject } from "./_snapshot.ts";

/** Control characters, Unicode's line breaks, and the marks that reorder text on screen. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const BARE_WORD = /^[^\s"=\\]+$/;

/** What the logger itself says of an entry. */
export interface Heading {
  time: string | undefined;
  level: string;
  pid: number | undefined;
  prefix: string | undefined;
}

/** Writes an entry as one line of JSON. */
export function formatJson(heading: Heading, { message, errors, fields }: Entry): string {
  const record = Object.assign(Object.create(null), heading, { message });
  if (errors.length) record[errors.length === 1 ? "error" : "errors"] = unwrap(errors);
  for (const key in fields) record[freeName(key, fields, record)] = fields[key];
  return escapeUnsafe(JSON.stringify(record));
}

/** Writes an entry as one line of text, with its errors indented below it. */
export function formatText(heading: Heading, { message, errors, fields }: Entry): string {
  const { time, level, pid, prefix } = heading;
  const words = [time, level.toUpperCase(), pid && `[${pid}]`, prefix, message];
  for (const key in fields) words.push(formatField(freeName(key, fields), fields[key]!));
  const lines = [words.filter(Boolean).join(" ")];
  for (const error of errors) addError(lines, error, "  ", "");
  return lines.map(escapeUnsafe).join("\n");
}

function unwrap(items: Data[]): Data {
  return items.length === 1 ? items[0]! : items;
}

/** Puts underscores before the name of a field that would pass for one of the logger's own. */
function freeName(key: string, fields: DataObject, taken?: DataObject): string {
  const isReserved = key === "time" || key === "level" || key === "message";
  if (!isReserved && taken?.[key] === undefined) return key;
  let name = `_${key}`;
  while (name in fields) name = `_${name}`;
  return name;
}

function formatField(key: string, value: Data): string {
  const quote = (data: Data): string =>
    typeof data === "string" && BARE_WORD.test(data) ? data : JSON.stringify(data);
  return `${quote(key)}=${quote(value)}`;
}

function addError(lines: string[], error: Data, indent: string, label: string): void {
  if (propertyOf(error, "message") === undefined) {
    lines.push(`${indent}${label}${toText(error)}`);
    return;
  }
  const { name = "Error", message = "", stack, cause, ...details } = error as DataObject;
  const members = Array.isArray(details.errors) ? details.errors : [];
  if (members.length) delete details.errors;
  const fields = Object.entries(details).map(([key, value]) => formatField(key, value));
  lines.push([`${indent}${label}${toText(name)}: ${toText(message)}`, ...fields].join(" "));
  if (typeof stack === "string") {
    for (const frame of framesOf(stack, toText(message))) lines.push(`${indent}  ${frame}`);
  }
  for (const member of members) addError(lines, member, `${indent}  `, "Includes: ");
  if (cause !== undefined) addError(lines, cause, indent, "Caused by: ");
}

/** The lines of a stack trace, without the message that some engines put first. */
function framesOf(stack: string, message: string): string[] {
  // Only a message of several lines could pass for frames, and then it starts on the first line.
  const start = message.includes("\n") ? stack.indexOf(message) : -1;
  const trace = start < 0 ? stack : stack.slice(start + message.length);
  // V8 writes "    at name (place)", and Firefox and Safari write "name@place".
  return trace.split("\n").filter((line) => /^\s+at |^[^\s@]*@/.test(line)).map((l) => l.trim());
}

/** Uses the escapes of JSON, so that JSON stays valid. */
function escapeUnsafe(text: string): string {
  return text.replace(
    UNSAFE,
    (character) =>
      character < " "
        ? JSON.stringify(character).slice(1, -1)
        : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
