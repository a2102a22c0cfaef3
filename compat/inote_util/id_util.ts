import { generateUuid } from "../../uuid/generate_uuid.ts";
import { normalizeUuid } from "../../uuid/normalize_uuid.ts";

/** A function that rewrites a UUID in lower case, and throws for text that is none. */
export interface UuidNormalizer {
  /** Rewrites the UUID. */
  (value: string, generate?: boolean | null): string;
  /** Generates a UUID if none is given. */
  (value: string | null | undefined, generate: true): string;
  /** Gives `null` if none is given. */
  (value: string | null | undefined, generate?: boolean | null): string | null;
}

/** The members of {@linkcode IdUtil}. Only `pad_uuid` writes dashes. */
export interface IdUtil {
  /**
   * Generates a UUID when called with no argument at all, and is otherwise `normalize_uuid`.
   * Modern: `generateUuid` and `normalizeUuid`.
   */
  uuid: UuidNormalizer & (() => string);
  /** Writes a UUID as 32 digits. Modern: `normalizeUuid` with `dashes: false`. */
  normalize_uuid: UuidNormalizer;
  /** Writes a UUID with its dashes. Modern: `normalizeUuid`. */
  pad_uuid: UuidNormalizer;
  /** The same as `make_uuid_v4`. Modern: `generateUuid`. */
  make_uuid(value?: string | null): string;
  /** Normalizes the given UUID, or a new time-based one. Modern: `generateUuid` with `version: 1`. */
  make_uuid_v1(value?: string | null): string;
  /** Normalizes the given UUID, or a new random one. Modern: `generateUuid`. */
  make_uuid_v4(value?: string | null): string;
}

type Arguments = [value?: string | null, generate?: boolean | null];

function normalize(dashes: boolean, ...[value, generate]: Arguments): string | null {
  const text = value ?? (generate ? generateUuid() : null);
  return text === null ? null : normalizeUuid(text, { dashes });
}

function maker(version: 1 | 4): IdUtil["make_uuid"] {
  return (value) => normalizeUuid(value ?? generateUuid({ version }), { dashes: false });
}

const makeRandom = maker(4);

/**
 * Generating and rewriting of UUIDs. Modern: `@haversack/util/uuid`.
 *
 * @example
 * ```ts
 * import { IdUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const id = IdUtil.make_uuid();
 * assert.match(id, /^[\da-f]{32}$/);
 * assert.equal(IdUtil.normalize_uuid(IdUtil.pad_uuid(id)), id);
 * ```
 */
export const IdUtil: IdUtil = {
  uuid: (...args: Arguments) => args.length === 0 ? makeRandom() : normalize(false, ...args)!,
  normalize_uuid: (...args: Arguments) => normalize(false, ...args)!,
  pad_uuid: (...args: Arguments) => normalize(true, ...args)!,
  make_uuid: makeRandom,
  make_uuid_v1: maker(1),
  make_uuid_v4: makeRandom,
};
