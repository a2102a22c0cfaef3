// The text that SharedCache stores, as docs/cache.md describes. Later releases must keep reading it.

import { ParseError } from "../../errors/parse_error.ts";
import { show } from "../../internal/show.ts";
import { deepClone } from "../../object/deep_clone.ts";
import { randomString } from "../../random/random_string.ts";

/** The version that each tag had when an entry was made, by the tag's encoded name. */
export type TagVersions = ReadonlyMap<string, string>;

/** What a value carries beside it. Times are since the epoch, so that all processes share them. */
export interface Labels {
  readonly tags: TagVersions;
  /** `Infinity` where the entry is fresh until the store drops it. */
  readonly freshUntil: number;
  readonly keptUntil: number;
}

/** The version of a tag, and the time until which the store keeps it. */
export interface TagRecord {
  readonly version: string;
  readonly until: number;
}

/** What a lease says of its load. */
export interface Loading {
  /** When the load is given up. A lease without an old value leaves that to the store. */
  readonly until: number;
  /** Deleting one of these ends the lease. */
  readonly tags: TagVersions;
}

export const NO_TAGS: TagVersions = /* @__PURE__ */ new Map();

/** Between a cache's prefix and the encoded name of a tag. */
export const TAG_MARK = "__haversack_tag__:";

const LEASE_START = '{"haversack":1,"loading":';

/** A stored value. */
export class Entry implements Labels {
  readonly text: string;
  readonly tags: TagVersions;
  readonly freshUntil: number;
  readonly keptUntil: number;
  /** Set while a load is to replace the value. */
  readonly loading: Loading | undefined;
  #unclaimed: unknown;
  #original: unknown;

  /** Messages leave the text out, since it may be someone else's secret. */
  constructor(action: string, text: string) {
    const fields = parse(text);
    const version = fields?.haversack;
    if (version !== 1 || fields!.value === undefined) {
      const reason = typeof version === "number" && version > 1
        ? `it is stored in format ${show(version)}, which needs a later release`
        : "its data is damaged, or was not written by a SharedCache";
      throw new ParseError(`Cannot ${action}: ${reason}`, { line: 1, column: 1 });
    }
    const { value, tagged, freshUntil, keptUntil, loadingUntil, loadingTagged } = fields!;
    this.text = text;
    this.tags = decodeTags(tagged);
    this.freshUntil = timeOf(freshUntil);
    this.keptUntil = timeOf(keptUntil);
    this.loading = typeof loadingUntil === "number"
      ? { until: loadingUntil, tags: decodeTags(loadingTagged) }
      : undefined;
    this.#unclaimed = value;
  }

  /** A copy of the value that nobody else has. */
  copy(): unknown {
    const value = this.#unclaimed;
    this.#unclaimed = undefined;
    if (value !== undefined) return value;
    // Cloning is faster than parsing, for an entry that is read again and again.
    return deepClone(this.#original ??= JSON.parse(this.text).value);
  }

  /** Whether the entry is less than `window` past its `ttl`. */
  isWithin(window: number, date: () => number): boolean {
    return this.freshUntil === Infinity || date() < this.freshUntil + window;
  }
}

/** The text of an entry. With `loading` it is also a lease, unlike any other text. */
export function encodeEntry(json: string, labels: Labels, loading?: Loading): string {
  const { tags, freshUntil, keptUntil } = labels;
  // The tags come first, where a store can find them without parsing.
  let head = `{"haversack":1${encodeTags("tagged", tags)}`;
  if (freshUntil < Infinity) head += `,"freshUntil":${freshUntil}`;
  if (keptUntil < Infinity) head += `,"keptUntil":${keptUntil}`;
  if (loading) {
    head += `,"loading":"${createToken()}","loadingUntil":${loading.until}`;
    head += encodeTags("loadingTagged", loading.tags);
  }
  return `${head},"value":${json}}`;
}

/** The text of an old value with a new lease on it, or without `loading` with none. */
export function reencode(entry: Entry, loading?: Loading): string {
  return encodeEntry(JSON.stringify(entry.copy()), entry, loading);
}

/** Text that no other load has used, to hold a key's place while its value is loaded. */
export function createLease(tags: TagVersions): string {
  return `${LEASE_START}"${createToken()}"${encodeTags("loadingTagged", tags)}}`;
}

/** What the text says, if it is a lease without an old value. */
export function decodeLease(text: string | undefined): Loading | undefined {
  if (!isLease(text)) return undefined;
  return { until: Infinity, tags: decodeTags(parse(text!)?.loadingTagged) };
}

/** Whether a key is held by a lease alone, with no old value. */
export function isLease(text: string | undefined): boolean {
  return text !== undefined && text.startsWith(LEASE_START);
}

export function createToken(): string {
  return randomString(22);
}

export function encodeTagRecord({ version, until }: TagRecord): string {
  return JSON.stringify({ haversack: 1, version, until });
}

/** A damaged record counts as none, which only ends the entries that have the tag. */
export function decodeTagRecord(text: string | undefined): TagRecord | undefined {
  const { version, until } = (text === undefined ? undefined : parse(text)) ?? {};
  const isSound = typeof version === "string" && /^\w+$/.test(version);
  return isSound ? { version, until: timeOf(until) } : undefined;
}

/** A lifetime as stores take it. */
export function toWhole(ttl: number): number {
  return ttl > Number.MAX_SAFE_INTEGER ? Infinity : Math.ceil(ttl);
}

function encodeTags(field: string, tags: TagVersions): string {
  if (tags.size === 0) return "";
  return `,"${field}":${JSON.stringify(Array.from(tags, (pair) => pair.join("=")).join())}`;
}

function decodeTags(field: unknown): TagVersions {
  if (typeof field !== "string") return NO_TAGS;
  return new Map(field.split(",").map((pair) => pair.split("=") as [string, string]));
}

function timeOf(field: unknown): number {
  return typeof field === "number" ? field : Infinity;
}

function parse(text: string): Record<string, unknown> | null | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
