import type { CacheStore } from "../types.ts";
import { encodeEntry, Entry, isLease, NO_TAGS, type TagVersions, toWhole } from "./format.ts";
import type { Call, KeyCall } from "./link.ts";
import type { Mark } from "./local_copies.ts";
import { type Items, itemsOf } from "./tags.ts";
import type { Tiers } from "./tiers.ts";

/** What a key holds. Text without an entry is a lease, is damaged, or has lost a tag. */
export interface Found {
  readonly text: string | undefined;
  /** Fresh or not. */
  readonly entry: Entry | undefined;
  /** Set where the store holds bytes that are no text, which a swap can never match. */
  readonly isBinary?: boolean;
}

/** Reads and writes entries, and keeps the local copies in step. */
export class Entries {
  readonly #tiers: Tiers;

  constructor(tiers: Tiers) {
    this.#tiers = tiers;
  }

  /** Reads one key from the store. */
  async readOne(call: KeyCall): Promise<Found> {
    const { link, local } = this.#tiers;
    // A copy needs the entry's lifetime, which `get` does not tell.
    if (local) return (await this.read(call, [call]))[0]!;
    return await this.inspect(call, await link.request(call, (store) => store.get(call.storeKey)));
  }

  /** Reads the keys of `parts` from the store, together. */
  async read(call: Call, parts: readonly KeyCall[]): Promise<Found[]> {
    const { link, tags, local } = this.#tiers;
    let asked: Mark | undefined;
    const items = await link.request(call, (store) => {
      asked = local?.mark();
      return tags.fetch(store, parts.map(({ storeKey }) => storeKey));
    }) ?? new Map();
    const found = await this.#decode(call, parts, items);
    for (const [index, { storeKey }] of parts.entries()) {
      const { entry } = found[index]!;
      if (entry) local?.keep(storeKey, entry, items.get(storeKey)!.ttl, asked!);
    }
    return found;
  }

  /** Makes sense of the text that a key holds. */
  async inspect(call: KeyCall, text: string | undefined): Promise<Found> {
    return (await this.#decode(call, [call], itemsOf([call.storeKey], [text])))[0]!;
  }

  /** Stores JSON text, whatever the key holds. */
  async write(call: KeyCall, json: string, ttl: number, names: readonly string[]): Promise<void> {
    const { link, tags, local } = this.#tiers;
    const life = this.lifeOf(ttl);
    if (life === 0) return void await this.remove(call, call.storeKey);
    const checked = local?.mark();
    const versions = names.length === 0 ? NO_TAGS : await tags.open(call, names, life);
    const text = this.encode(json, ttl, versions);
    let sent: Mark | undefined;
    await link.request(call, (store) => {
      local?.drop(call.storeKey);
      const written = store.set(call.storeKey, text, life);
      // Afterwards, since the store tells its own watchers of this write as it sends it.
      sent = local?.mark();
      return written;
    });
    if (sent) local!.keep(call.storeKey, new Entry(call.action, text), life, sent, checked);
  }

  /** Removes the key of an entry or a tag, and resolves to the text that it held. */
  remove(call: Call, storeKey: string): Promise<string | undefined> {
    const { link, local } = this.#tiers;
    return link.request(call, (store) => {
      local?.drop(storeKey);
      return store.delete(storeKey);
    });
  }

  /** Removes every key with a prefix, in steps that each have the time limit to themselves. */
  async clear(call: Call, prefix: string): Promise<void> {
    const { link, local } = this.#tiers;
    let cursor: string | undefined;
    const step = (store: CacheStore) => {
      local?.dropAll();
      return store.clear!(prefix, cursor);
    };
    do cursor = await link.request(call, step); while (cursor !== undefined);
    local?.dropAll();
  }

  /** Whether text that was removed held a fresh value. Damaged text counts as one. */
  async wasValue(call: KeyCall, text: string | undefined): Promise<boolean> {
    if (text === undefined || isLease(text)) return false;
    try {
      const entry = new Entry(call.action, text);
      return this.isWithin(entry, 0) && (await this.#tiers.tags.check(call, [entry.tags]))[0]!;
    } catch {
      call.signal?.throwIfAborted();
      return true;
    }
  }

  /** Whether there is an entry that is less than `window` past its `ttl`. */
  isWithin(entry: Entry | undefined, window: number): boolean {
    return entry !== undefined && entry.isWithin(window, this.#tiers.date);
  }

  /** For how long the store keeps an entry with this `ttl`. */
  lifeOf(ttl: number): number {
    return toWhole(ttl + this.#tiers.stale.grace);
  }

  /** The text of an entry whose lifetime starts now. */
  encode(json: string, ttl: number, tags: TagVersions): string {
    const start = this.#tiers.isDated ? this.#tiers.date() : Infinity;
    const [freshUntil, keptUntil] = [start + toWhole(ttl), start + this.lifeOf(ttl)];
    return encodeEntry(json, { tags, freshUntil, keptUntil });
  }

  async #decode(call: Call, parts: readonly KeyCall[], items: Items): Promise<Found[]> {
    const { link, tags } = this.#tiers;
    const found = parts.map((part): Found => {
      const text = items.get(part.storeKey)?.text;
      try {
        if (text !== undefined && !isLease(text)) {
          return { text, entry: new Entry(part.action, text) };
        }
      } catch (error) {
        this.#tiers.stats.errors++;
        link.excuse(part, error);
        return { text, entry: undefined, isBinary: text!.includes("\uFFFD") };
      }
      return { text, entry: undefined };
    });
    if (!found.some(({ entry }) => entry?.tags.size)) return found;
    const holds = await tags.check(call, found.map(({ entry }) => entry?.tags ?? NO_TAGS), items);
    return found.map((one, index) => holds[index] ? one : { text: one.text, entry: undefined });
  }
}
