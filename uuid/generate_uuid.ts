/**
 * Makes a UUID.
 *
 * @module
 */

import { v1, v4, v5, v7 } from "uuid";
import { checkBytes, checkChoice, checkObject, refuse } from "../internal/check.ts";
import { isUuid, type Uuid } from "./is_uuid.ts";

/** Options for {@linkcode generateUuid}. */
export interface GenerateUuidOptions {
  /**
   * The kind of UUID.
   *
   * - 4: random.
   * - 7: the time, then random bits. Those of one thread sort in the order in which they were
   *   made, even within a millisecond or when the clock is set back, which suits database keys.
   * - 1: the time and a random node, never the machine's own address.
   *
   * Versions 1 and 7 reveal when they were made and can partly be guessed: use 4 for secrets.
   *
   * @default {4}
   */
  version?: 1 | 4 | 7 | undefined;
}

/** Options for {@linkcode generateUuid} that derive the UUID from a name. */
export interface NamedUuidOptions {
  /** The version that hashes a name with SHA-1. */
  version: 5;
  /** A UUID of your own, or one of RFC 9562's: `"dns"`, `"url"`, `"oid"` or `"x500"`. */
  namespace: string;
  /** What the UUID stands for. Text counts as its UTF-8, and is not normalized. */
  name: string | Uint8Array;
}

const ACTION = "generate a UUID";

/** The namespaces of RFC 9562, section 6.6. */
const NAMESPACES = new Map([
  ["dns", "6ba7b810-9dad-11d1-80b4-00c04fd430c8"],
  ["url", "6ba7b811-9dad-11d1-80b4-00c04fd430c8"],
  ["oid", "6ba7b812-9dad-11d1-80b4-00c04fd430c8"],
  ["x500", "6ba7b814-9dad-11d1-80b4-00c04fd430c8"],
]);

/**
 * Makes a UUID. This signature makes the version 5 UUID of a name.
 *
 * The same namespace and name always give the same UUID, in any
 * language, so anyone who knows them can work it out.
 *
 * @example
 * ```ts
 * import { generateUuid } from "@haversack/util/uuid";
 * import assert from "node:assert/strict";
 *
 * const id = generateUuid({ version: 5, namespace: "dns", name: "www.example.com" });
 * assert.equal(id, "2ed6657d-e927-568b-95e1-2665a8aea6a2");
 * ```
 *
 * @param options The namespace and the name.
 * @returns A UUID in lower case, with dashes.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `version` is not supported, or `namespace` is not a UUID.
 */
export function generateUuid(options: NamedUuidOptions): Uuid;
/**
 * Makes a UUID as RFC 9562 defines it, with random bits from `crypto`.
 *
 * @example
 * ```ts
 * import { generateUuid } from "@haversack/util/uuid";
 * import assert from "node:assert/strict";
 *
 * assert.equal(generateUuid().length, 36);
 * assert.ok(generateUuid({ version: 7 }) < generateUuid({ version: 7 }));
 * ```
 *
 * @param options The kind of UUID.
 * @returns A UUID in lower case, with dashes.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `version` is not supported, or `namespace` is not a UUID.
 */
export function generateUuid(options?: GenerateUuidOptions): Uuid;
export function generateUuid(options: GenerateUuidOptions | NamedUuidOptions = {}): Uuid {
  checkObject(ACTION, "options", options);
  if (options.version === 5) return fromName(options);
  // A random UUID would pass for the name's own.
  if (options.version === undefined && "namespace" in options && "name" in options) {
    refuse(ACTION, "version", '5 for a "namespace" and a "name"', undefined);
  }
  const { version = 4 } = options;
  checkChoice(ACTION, "version", version, [1, 4, 5, 7]);
  // Given any options, the library skips the state that keeps its ids in order.
  return (version === 4 ? v4() : version === 7 ? v7() : v1()) as Uuid;
}

function fromName({ namespace, name }: NamedUuidOptions): Uuid {
  const space = NAMESPACES.get(namespace) ?? namespace;
  if (!isUuid(space)) {
    refuse(ACTION, "namespace", 'a UUID, "dns", "url", "oid" or "x500"', namespace, "string");
  }
  if (ArrayBuffer.isView(name)) checkBytes(ACTION, "name", name);
  // Half a surrogate pair has no UTF-8, so different names would get one UUID.
  else if (typeof name !== "string" || /\p{Cs}/u.test(name)) {
    refuse(ACTION, "name", "well-formed text or a Uint8Array", name, "string");
  }
  return v5(typeof name === "string" ? new TextEncoder().encode(name) : name, space) as Uuid;
}
