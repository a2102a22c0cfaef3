import { sleep } from "../../async/sleep.ts";
import type { LoadControl } from "../_loads.ts";
import type { Entries, Found, Tiers } from "./entries.ts";
import {
  createLease,
  decodeLease,
  type Entry,
  reencode,
  type TagVersions,
  toWhole,
} from "./format.ts";
import type { KeyCall } from "./link.ts";

/** A load's right to store its result. */
export interface Lease {
  /** What the key holds while the right lasts. */
  readonly text: string;
  /** The expired value that the text carries. */
  readonly old: Entry | undefined;
  /** The versions that the load's tags had before its loader started. */
  readonly tags: TagVersions;
}

/** How long a lease stays, unless its load has a time limit that calls for another. */
const LEASE_TTL = 600_000;
const FIRST_PAUSE = 5;
const LONGEST_PAUSE = 100;

/**
 * A lease goes under the key before the loader starts, and the result replaces only that lease.
 * So a `set`, `delete` or `clear` from anywhere, by removing the lease, keeps the result out.
 *
 * Loads share a lease, and the first to finish is stored. Under `singleLoad` they wait instead.
 */
export class Leases {
  readonly #tiers: Tiers;
  readonly #entries: Entries;
  readonly #isExclusive: boolean;

  constructor(tiers: Tiers, entries: Entries, isExclusive: boolean) {
    this.#tiers = tiers;
    this.#entries = entries;
    this.#isExclusive = isExclusive;
  }

  /**
   * Puts a lease under a key that held `found`. Resolves instead to the fresh entry that another
   * load has stored meanwhile, and to `undefined` if this load may store nothing.
   */
  async acquire(
    call: KeyCall,
    found: Found,
    { tags, timeout }: { tags: readonly string[]; timeout: number },
    control: LoadControl,
  ): Promise<Lease | Entry | undefined> {
    const limit = timeout === Infinity ? LEASE_TTL : Math.min(Math.ceil(timeout), 2 ** 48);
    const ttl = this.#isExclusive ? limit : Math.max(limit, LEASE_TTL);
    let watched: { text: string | undefined; since: number } | undefined;
    let pause = FIRST_PAUSE;
    while (!found.entry?.isWithin(0)) {
      const isTaken = await this.#isTaken(call, found);
      if (!control.isCurrent() || this.#tiers.link.isClosed) return undefined;
      if (this.#isExclusive && isTaken) {
        if (control.isBackground) return undefined;
        if (watched?.text !== found.text) watched = { text: found.text, since: performance.now() };
        // A lease mostly ends by itself, but one taken without `singleLoad` stays ten minutes.
        if (performance.now() - watched!.since < limit) {
          await sleep(Math.min(pause *= 2, LONGEST_PAUSE), { signal: call.signal });
          found = await this.#entries.readOne(call);
          continue;
        }
      }
      const versions = await this.#tiers.tags.open(call, tags, limit);
      if (!control.isCurrent()) return undefined;
      const old = found.entry;
      // A shared lease is written again, which renews it.
      const text = isTaken && !this.#isExclusive ? found.text! : textOf(old, versions, ttl);
      const lease = { text, old, tags: versions };
      const life = toWhole(Math.max(ttl, old ? old.keptUntil - Date.now() : 0));
      const held = await this.#swap(call, found.text, text, life).catch((error) => {
        this.abandon(call, lease);
        throw error;
      });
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
      tags.check(call, [lease.tags]),
    ]);
    return text === lease.text && tagsHold!;
  }

  /** Puts an entry in place of a lease, if that and its tags still hold. */
  async fulfil(call: KeyCall, lease: Lease, entry: Entry, life: number): Promise<void> {
    const { tags, local } = this.#tiers;
    const asked = local?.mark();
    if (lease.tags.size > 0 && !await tags.extend(call, lease.tags, life)) {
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
    await this.#swap(call, lease.text, ...remainsOf(lease.old));
  }

  /** Does `release` where nobody can wait for it. A shared lease holds up no one, so it stays. */
  abandon(call: KeyCall, { text, old }: Lease): void {
    if (!this.#isExclusive) return;
    this.#tiers.link.post((store) => store.compareAndSet(call.storeKey, text, ...remainsOf(old)));
  }

  /** Whether a load whose result could still be stored has the key. */
  async #isTaken(call: KeyCall, { text, entry }: Found): Promise<boolean> {
    const loading = entry?.loading ?? decodeLease(text);
    if (loading === undefined || loading.until <= Date.now()) return false;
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

function textOf(old: Entry | undefined, tags: TagVersions, ttl: number): string {
  return old ? reencode(old, { until: Date.now() + ttl, tags }) : createLease(tags);
}

/** What goes back under a key when its load gives nothing. */
function remainsOf(old: Entry | undefined): [text: string | undefined, ttl: number] {
  const ttl = old ? toWhole(old.keptUntil - Date.now()) : 0;
  return ttl > 0 ? [reencode(old!), ttl] : [undefined, Infinity];
}
