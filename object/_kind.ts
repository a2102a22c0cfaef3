import { isPlainObject } from "./is_plain_object.ts";

/** An object, as the deep operations read and write it. */
export type Fields = Record<PropertyKey, unknown>;

/** How deep an operation recurses before it puts the rest on a list, to spare the call stack. */
export const MAX_DEPTH = 200;

/**
 * An object with more keys may be a hash table inside V8. A `for…in` is the fastest way through
 * small objects only for as long as it has met none of those, so they get a loop of their own.
 */
export const FEW_KEYS = 16;

/**
 * Where an object keeps its data. `Instance` keeps it all in properties; `Opaque` (a promise, a
 * WeakMap, a Blob) keeps it out of reach, so only its identity counts.
 */
export type Kind =
  | "Plain"
  | "Array"
  | "View"
  | "Error"
  | "Instance"
  | "Opaque"
  | (typeof TAGGED)[number];

const TAGGED = [
  "Date",
  "Map",
  "Set",
  "RegExp",
  "ArrayBuffer",
  "URL",
  "URLSearchParams",
  "Number",
  "String",
  "Boolean",
  "BigInt",
] as const;

/** Tells objects from primitives and functions. */
export function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}

/** Classifies an object, from any realm. */
export function kindOf(value: object): Kind {
  if (Array.isArray(value)) return "Array";
  if (isPlainObject(value)) return "Plain";
  if (ArrayBuffer.isView(value)) return "View";
  // These come before the tag, which a subclass may change.
  if (value instanceof Map) return "Map";
  if (value instanceof Set) return "Set";
  const tag = Object.prototype.toString.call(value).slice(8, -1) as Kind | "Object";
  if (tag === "Error" || value instanceof Error) return "Error";
  if ((TAGGED as readonly string[]).includes(tag)) return tag as Kind;
  return tag === "Object" || Object.keys(value).length > 0 ? "Instance" : "Opaque";
}

/** The bytes that a buffer holds or a view shows, not copied. */
export function bytesOf(value: ArrayBuffer | ArrayBufferView): Uint8Array {
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value);
}
