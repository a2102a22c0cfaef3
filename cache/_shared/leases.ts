import { sleep } from "../../async/sleep.ts";
import type { LoadControl } from "../_loads.ts";
import type { Entries, Found } from "./entries.ts";
import {
  createLease,
  decodeLease,
  type Entry,
  reencode,
  type TagVersions,
  toWhole,
} from "./format.ts";
import type { KeyCall } from "./link.ts";
import type { Tiers } from "./tiers.ts";

/** A load's right to store its result. */
export interface Lease {
  /** What the key holds while the right lasts. */
  readonly text: string;
  /** The expired value that the text carries. */
  readonly old: Entry | undefined;
  /** The versions that the load's tags had before its loader started. */
  readonly tags: TagVersions;
  /** Those, and the tags of the old value: deleting that must not let the load put it back. */
  readonly guards: TagVersions;
}

/** What a load asks of its lease. */
interface LeaseTerms {
  readonly tags: readonly string[];
  readonly timeout: number;
  /** Whether to wait for another process's load, instead of sharing its lease. */
  readonly isExclusive: boolean;
}

/** How long a lease stays, unless its load has a time limit that calls for another. */
const LEASE_TTL = 600_000;
const FIRST_PAUSE = 5;
const LONGEST_PAUSE = 100;

/**
 * How many failed loads of other processes a caller waits for. A busy process whose loader keeps
 * failing takes each new lease before the others poll, and would otherwise block them forever.
 */
const MOST_LOADS_AWAITED = 2;

/**
 * A lease goes under the key before the loader starts, and the result replaces only that lease.
 * So a `set`, `delete` or `clear` from anywhere, by removing the lease, keeps the result out.
 *
 * Loads share a lease, and the first to finish is stored. Under `singleLoad` they wait instead.
 */
export class Leases {
  readonly #tiers: Tiers;
  readonly #entries: Entries;
  /** The leases for which other processes may be waiting. */
  readonly #held = new Map<Lease, KeyCall>();

  constructor(tiers: Tiers, entries: Entries) {
    this.#tiers = tiers;
    this.#entries = entries;
  }

  /**
   * Puts a lease under a key that held `found`. Resolves instead to the fresh entry that another
   * load has stored meanwhile, and to `undefined` if this load may store nothing.
   */
  async acquire(
    call: KeyCall,
    found: Found,
    { tags, timeout, isExclusive }: LeaseTerms,
    control: LoadControl,
  ): Promise<Lease | Entry | undefined> {
    const limit = timeout === Infinity ? LEASE_TTL : Math.min(Math.ceil(timeout), 2 ** 48);
    const ttl = isExclusive ? limit : Math.max(limit, LEASE_TTL);
    let watched = { text: undefined as string | undefined, since: 0, count: 0 };
    let pause = FIRST_PAUSE;
    if (found.isBinary) found = await this.#discard(call);
    while (!this.#entries.isWithin(found.entry, 0)) {
      const isTaken = await this.#isTaken(call, found);
      if (!control.isCurrent() || this.#tiers.link.isClosed) return undefined;
      if (isExclusive && isTaken) {
        if (control.isBackground) return undefined;
        if (watched.text !== found.text) {
          if (watched.count === MOST_LOADS_AWAITED) return undefined;
          watched = { text: found.text, since: this.#tiers.clock(), count: watched.count + 1 };
        }
        // A lease mostly ends by itself, but one taken without `singleLoad` stays ten minutes.
        if (this.#tiers.clock() - watched.since < limit) {
          await sleep(Math.min(pause *= 2, LONGEST_PAUSE), { signal: call.signal });
          found = await this.#entries.readOne(call);
          continue;
        }
      }
      const old = found.entry;
      const versions = await this.#openTags(call, tags, old, limit);
      if (!control.isCurrent()) return undefined;
      // A shared lease is written again, which renews it.
      const text = isTaken && !isExclusive
        ? found.text!
        : textOf(old, versions.guards, this.#tiers.date() + ttl);
      const lease = { text, old, ...versions };
      const held = await this.#claim(call, found.text, lease, ttl, isExclusive);
      if (held === found.text) return lease;
      // The value that was to be refreshed is gone, or another process is refreshing it.
      if (control.isBackground) return undefined;
      found = await this.#entries.inspect(call, held);
    }
    return found.entry;
  }

  /** Whether no process has set or deleted the key, or one of its tags, since it was leased. */
  async holds(call: KeyCall, lease: Lease): Promise<boolean> {
    const { link, tags } = this.#tiers;
    const [text, [tagsHold]] = await Promise.all([
      link.request(call, (store) => store.get(call.storeKey)),
      tags.check(call, [lease.guards]),
    ]);
    return text === lease.text && tagsHold!;
  }

  /** Puts an entry in place of a lease, if that and its tags still hold. */
  async fulfil(call: KeyCall, lease: Lease, entry: Entry, life: number): Promise<void> {
    const { tags, local } = this.#tiers;
    const asked = local?.mark();
    if (lease.guards.size > 0 && !await tags.extend(call, lease.guards, life)) {
      return await this.remove(call, lease);
    }
    const held = await this.#swap(call, lease.text, entry.text, life);
    if (held === lease.text) local?.keep(call.storeKey, entry, life, asked!);
  }

  /** Ends a lease, and the old value with it. */
  async remove(call: KeyCall, lease: Lease): Promise<void> {
    await this.#swap(call, lease.text, undefined, Infinity);
  }

  /** Ends a lease, and leaves the old value. */
  async release(call: KeyCall, lease: Lease): Promise<void> {
    await this.#swap(call, lease.text, ...remainsOf(lease.old, this.#tiers.date()));
  }

  /** Does `release` where nobody can wait for it. A shared lease holds up no one, so it stays. */
  abandon(call: KeyCall, lease: Lease): void {
    if (!this.#held.delete(lease)) return;
    const remains = remainsOf(lease.old, this.#tiers.date());
    this.#tiers.link.post((store) => store.compareAndSet(call.storeKey, lease.text, ...remains));
  }

  /** Notes that a lease has ended. */
  forget(lease: Lease): void {
    this.#held.delete(lease);
  }

  /** Ends the leases that hold up others, with requests for which closing the link waits. */
  releaseAll(): void {
    for (const [lease, call] of this.#held) {
      if (this.#tiers.link.isAway) this.abandon(call, lease);
      else this.release({ ...call, signal: undefined }, lease).catch(() => {});
    }
    this.#held.clear();
  }

  async #discard(call: KeyCall): Promise<Found> {
    await this.#entries.remove(call, call.storeKey);
    return { text: undefined, entry: undefined };
  }

  async #openTags(
    call: KeyCall,
    names: readonly string[],
    old: Entry | undefined,
    life: number,
  ): Promise<Pick<Lease, "tags" | "guards">> {
    const all = [...new Set([...names, ...old?.tags.keys() ?? []])];
    const guards = await this.#tiers.tags.open(call, all, life);
    return { guards, tags: new Map(names.map((name) => [name, guards.get(name)!])) };
  }

  /** Puts a lease in place of `expected`, and resolves to what the key held. */
  async #claim(
    call: KeyCall,
    expected: string | undefined,
    lease: Lease,
    ttl: number,
    isExclusive: boolean,
  ): Promise<string | undefined> {
    const life = toWhole(Math.max(ttl, lease.old ? lease.old.keptUntil - this.#tiers.date() : 0));
    // Before the request, which may take effect although it fails or the cache closes.
    if (isExclusive) this.#held.set(lease, call);
    try {
      const held = await this.#swap(call, expected, lease.text, life);
      if (held !== expected) this.forget(lease);
      return held;
    } catch (error) {
      this.abandon(call, lease);
      throw error;
    }
  }

  /** Whether a load whose result could still be stored has the key. */
  async #isTaken(call: KeyCall, { text, entry }: Found): Promise<boolean> {
    const loading = entry?.loading ?? decodeLease(text);
    if (loading === undefined || loading.until <= this.#tiers.date()) return false;
    return (await this.#tiers.tags.check(call, [loading.tags]))[0]!;
  }

  #swap(
    call: KeyCall,
    expected: string | undefined,
    text: string | undefined,
    ttl: number,
  ): Promise<string | undefined> {
    const { link } = this.#tiers;
    return link.request(call, (store) => store.compareAndSet(call.storeKey, expected, text, ttl));
  }
}

function textOf(old: Entry | undefined, tags: TagVersions, until: number): string {
  return old ? reencode(old, { until, tags }) : createLease(tags);
}

/** What goes back under a key when its load gives nothing. */
function remainsOf(old: Entry | undefined, date: number): [text: string | undefined, ttl: number] {
  const ttl = old ? toWhole(old.keptUntil - date) : 0;
  return ttl > 0 ? [reencode(old!), ttl] : [undefined, Infinity];
}
