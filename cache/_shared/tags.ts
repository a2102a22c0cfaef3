import type { Clock } from "../../internal/clock.ts";
import type { CacheStore, CacheStoreItem } from "../types.ts";
import {
  createToken,
  decodeTagRecord,
  encodeTagRecord,
  TAG_MARK,
  type TagVersions,
  toWhole,
} from "./format.ts";
import type { Call, Link } from "./link.ts";

/** What a store holds under some keys. */
export type Items = ReadonlyMap<string, CacheStoreItem | undefined>;

/**
 * A tag is a key that holds a random version, and an entry counts only while each of its tags has
 * the version that it names. So deleting a tag is one step, which also catches the loads under way,
 * and a store that evicts a tag ends its entries, where a lost index of keys would leave them.
 */
export class Tags {
  /** What the key of every tag starts with. */
  readonly prefix: string;
  readonly #link: Link;
  readonly #date: Clock;

  constructor(link: Link, prefix: string, date: Clock) {
    this.prefix = prefix + TAG_MARK;
    this.#link = link;
    this.#date = date;
  }

  /** The versions of some tags, which are created if need be, and kept for at least `life`. */
  async open(call: Call, names: readonly string[], life: number): Promise<TagVersions> {
    const versions = await Promise.all(names.map((name) => this.#keep(call, name, life)));
    return new Map(names.map((name, index) => [name, versions[index]!]));
  }

  /** Keeps tags for at least `life`, and tells whether they still have these versions. */
  async extend(call: Call, tags: TagVersions, life: number): Promise<boolean> {
    const kept = Array.from(
      tags,
      async ([name, version]) => await this.#keep(call, name, life, version) === version,
    );
    return (await Promise.all(kept)).every(Boolean);
  }

  /** Tells for each set of tags whether it holds. It asks the store for what is not `known`. */
  async check(call: Call, sets: readonly TagVersions[], known?: Items): Promise<boolean[]> {
    const keys = sets.flatMap((tags) => Array.from(tags.keys(), (name) => this.prefix + name));
    const unknown = [...new Set(keys)].filter((key) => !known?.has(key));
    const fetched = unknown.length === 0
      ? undefined
      : await this.#link.request(call, (store) => this.fetch(store, unknown));
    const versionAt = (key: string): string | undefined =>
      decodeTagRecord((known?.get(key) ?? fetched?.get(key))?.text)?.version;
    return sets.map((tags) =>
      [...tags].every(([name, version]) => version && versionAt(this.prefix + name) === version)
    );
  }

  /** Reads keys together, with the tags of their entries where the store can. */
  async fetch(store: CacheStore, keys: readonly string[]): Promise<Items> {
    if (store.getMany) return await store.getMany(keys, this.prefix);
    return itemsOf(keys, await Promise.all(keys.map((key) => store.get(key))));
  }

  /** Resolves to the version of a tag. With `expected`, a tag that has another is left alone. */
  async #keep(call: Call, name: string, life: number, expected?: string): Promise<string | void> {
    const key = this.prefix + name;
    const needed = this.#date() + life;
    // With some to spare, so that few of the writes with a tag have to renew it.
    const ttl = toWhole(life * 1.1 + 1000);
    let text = await this.#link.request(call, (store) => store.get(key));
    for (;;) {
      const record = decodeTagRecord(text);
      if (expected !== undefined && record?.version !== expected) return;
      if (record && record.until >= needed) return record.version;
      const version = record?.version ?? createToken();
      const next = encodeTagRecord({ version, until: this.#date() + ttl });
      const held = await this.#link.request(call, (s) => s.compareAndSet(key, text, next, ttl));
      if (held === text) return version;
      text = held;
    }
  }
}

/** The answers of `get`, which tells no lifetimes. */
export function itemsOf(keys: readonly string[], texts: readonly (string | undefined)[]): Items {
  return new Map(keys.map((key, index) => {
    const text = texts[index];
    return [key, text === undefined ? undefined : { text, ttl: Infinity }];
  }));
}
