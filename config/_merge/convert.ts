import { isIso8601 } from "../../date/is_iso8601.ts";
import { parseIso8601 } from "../../date/parse_iso8601.ts";
import { tryParseJson } from "../../json/try_parse_json.ts";
import { parseDecimal } from "../../number/parse_decimal.ts";
import { isPlainObject } from "../../object/is_plain_object.ts";
import { mapValues } from "../../object/map_values.ts";
import { parseBoolean } from "../../string/parse_boolean.ts";
import { Mismatch } from "./mismatch.ts";
import type { Readings } from "./readings.ts";
import { type Kind, kindOf } from "./shape.ts";
import { type Slot, splitKey } from "./slot.ts";

/** For each kind, its name in a message, and how to read it: `undefined` is a failure. */
const READERS: Record<Kind, [name: string, read: (text: string) => unknown]> = {
  number: ["a number", (text) => /^-?Infinity$/.test(text) ? Number(text) : parseDecimal(text)],
  bigint: ["an integer", (text) => /^[+-]?\d+$/.test(text) ? BigInt(text) : undefined],
  boolean: ["true or false", parseBoolean],
  date: ["an ISO 8601 date", (text) => isIso8601(text) ? parseIso8601(text) : undefined],
  url: ["a URL", (text) => URL.canParse(text) ? new URL(text) : undefined],
  object: ["a JSON object", (text) => text.startsWith("{") ? tryParseJson(text) : undefined],
  array: ["a list with commas or a JSON array", readList],
  string: ["text", (text) => text],
  null: ["null", (text) => text === "null" ? null : undefined],
  word: ["text", (text) => text],
  other: ["set in code", () => undefined],
};

function readList(text: string): unknown {
  if (text === "") return [];
  const json = tryParseJson(text);
  if (Array.isArray(json)) return json;
  // `[::1]:80` is an item, but `["a", "b"` is JSON with a fault, which splitting would hide.
  if (/^(?:\[\s*["'{[]|\{\s*")/.test(text)) return isPlainObject(json) ? [json] : undefined;
  return text.split(",").map((item) => item.trim());
}

/**
 * Gives text, or JSON that was read from text, the type of the value that it overrides. Where it
 * fits several types, `readings` chooses. The items of a list are numbered from `firstIndex`.
 */
export function convert(given: unknown, slot: Slot, readings?: Readings, firstIndex = 0): unknown {
  const { kinds } = slot;
  if (kinds.length === 0) return given;
  const values = kinds
    .filter((kind) => kind !== "array" || !wouldNestForever(given, slot))
    .map((kind) => readAs(kind, given))
    .concat(slot.isOpen ? [given] : [])
    .filter((value) => value !== undefined);
  const candidates = [...new Set(values)];
  let mismatch: Mismatch | undefined;
  for (const value of candidates.slice(readings?.choose("type", slot.path, candidates.length))) {
    const below = (item: unknown, key: string): unknown => convert(item, slot.child(key), readings);
    try {
      if (Array.isArray(value)) return value.map((item, i) => below(item, String(firstIndex + i)));
      return isPlainObject(value) ? mapValues(value, below) : value;
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      mismatch ??= error;
    }
  }
  throw mismatch ?? new Mismatch(slot.path, `must be ${describe(kinds)}`, given);
}

/** Bare text is a list of one, which has no end under a recursive schema such as "any JSON". */
function wouldNestForever(given: unknown, slot: Slot): boolean {
  if (typeof given !== "string" || Array.isArray(tryParseJson(given))) return false;
  for (let depth = 0; depth < 8; depth++) {
    slot = slot.child("0");
    if (!slot.kinds.includes("array")) return false;
  }
  return true;
}

/**
 * Gives what a file holds the type of its default, so that `"false"` does not pass for true, nor
 * one host for a list of them. A `null` stays, since it is how a file turns a default off.
 */
export function convertStored(given: unknown, slot: Slot): unknown {
  const [kind] = slot.kinds;
  if (kind === "array" && Array.isArray(given)) {
    return given.map((item, index) => convertStored(item, slot.child(String(index))));
  }
  if (kind === "object" && isPlainObject(given)) {
    return mapValues(given, (item, key) => {
      const meant = /[.:]/.test(key) && !slot.find(key) && slot.findAll(splitKey(key));
      if (meant) throw new Mismatch(meant.path, "must be in nested objects", key);
      return convertStored(item, slot.child(key));
    });
  }
  return given === null ? null : convert(given, slot);
}

function readAs(kind: Kind, given: unknown): unknown {
  // JSON has no big integers.
  if (kind === "bigint" && Number.isSafeInteger(given)) return BigInt(given as number);
  if (typeof given !== "string") return kindOf(given) === kind ? given : undefined;
  return READERS[kind][1](kind === "string" ? given : given.trim());
}

/** Names the kinds for a message. */
export function describe(kinds: readonly Kind[]): string {
  return [...new Set(kinds.map((kind) => READERS[kind][0]))].join(" or ");
}
