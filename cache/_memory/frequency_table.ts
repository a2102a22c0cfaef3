import { copyInto, LruTable } from "./lru_table.ts";

/** Lists 1 to 5 hold the entries with 2, up to 4, up to 8, up to 16, and more uses. */
const TOP_LEVEL = 5;
const MOST_USES = 2 ** TOP_LEVEL;
/** The list of the entries that have not been read since they were added. */
const PROBATION = 0;
/** The list of the slots that remember an evicted key. */
const GHOSTS = TOP_LEVEL + 1;

// These are shares of the number of entries.
const FIRST_PROBATION = 0.1;
const LEAST_PROBATION = 0.02;
const MOST_PROBATION = 0.5;
/** Reads that are closer together than this many operations are one burst, and count once. */
const BURST = 0.1;
/** A key that returns within this many evictions would have been a hit with a little more room. */
const NEAR_MISS = 0.2;

/**
 * The table of `eviction: "frequency"`, which keeps the entries that are read again.
 *
 * - A new entry is on probation until it is read. Entries on probation are evicted first, as long
 *   as they fill their share of the table. So a scan only replaces other new entries.
 * - The other entries are in one list for each level of use. The one that has been idle for longest
 *   is evicted, but each level may be idle twice as long as the level below. So an entry that was
 *   once popular leaves in the end.
 * - An evicted key stays as a ghost, with its count of uses and no value. If it returns, it goes on
 *   counting. There are at most as many ghosts as entries.
 * - A ghost that returns soon moves the share for probation toward the side that evicted it.
 */
export class FrequencyTable<K, V> extends LruTable<K, V> {
  /** How often each slot's key was used. It is negative for a ghost. */
  #uses = new Int8Array(0);
  /** `#time` at an entry's last use, or `#evictions` when a ghost was evicted. */
  #stamps = new Float64Array(0);
  /** The number of reads and writes. */
  #time = 0;
  #evictions = 0;
  #onProbation = 0;
  #probationShare = FIRST_PROBATION;
  #ghosts = 0;
  /** The ghost of the key that `lookUp` last missed, or 0. */
  #missedGhost = 0;
  /** The uses of evicted object keys, which a ghost would keep alive. Unset without such keys. */
  #evictedObjects: WeakMap<object, number> | undefined;
  #evictedObjectCount = 0;

  constructor(max: number) {
    super(2 * max, GHOSTS + 1);
  }

  override list(): number[] {
    const slots = Array.from({ length: GHOSTS }, (_, level) => this.slotsOf(level)).flat();
    return slots.sort((a, b) => this.#stamps[a]! - this.#stamps[b]!);
  }

  override victim(written: number): number {
    let victim = this.firstOf(PROBATION);
    if (victim !== written && this.#onProbation >= this.#probationShare * this.size) return victim;
    let longest = -1;
    for (let level = 1; level <= TOP_LEVEL; level++) {
      const slot = this.firstOf(level);
      if (slot === 0 || slot === written) continue;
      const idle = (this.#time - this.#stamps[slot]!) / (1 << level);
      if (idle <= longest) continue;
      longest = idle;
      victim = slot;
    }
    return victim;
  }

  override add(key: K, value: V, expiry: number): number {
    let slot = this.#missedGhost;
    let earlier = 0;
    if (slot === 0) {
      if (isObject(key)) earlier = (this.#evictedObjects ??= new WeakMap()).get(key) ?? 0;
      slot = this.allocate(key);
    } else earlier = this.#revive(slot);
    if (earlier === 0) this.#onProbation++;
    const uses = this.#uses[slot] = Math.min(earlier + 1, MOST_USES);
    this.#stamps[slot] = ++this.#time;
    this.append(levelOf(uses), slot);
    this.fill(slot, value, expiry);
    this.size++;
    return slot;
  }

  override replace(slot: number, key: K, value: V, expiry: number): void {
    this.evict(slot);
    this.add(key, value, expiry);
  }

  /** A write is not counted as a use, since a `SharedCache` writes twice to load one value. */
  override update(slot: number, value: V, expiry: number): void {
    this.fill(slot, value, expiry);
    this.#renew(slot, this.#uses[slot]!);
  }

  override touch(slot: number): void {
    let uses = this.#uses[slot]!;
    if (uses === 1) this.#onProbation--;
    if (uses === 1 || uses < MOST_USES && this.#time - this.#stamps[slot]! >= BURST * this.size) {
      this.#uses[slot] = ++uses;
    }
    this.#renew(slot, uses);
  }

  override evict(slot: number): void {
    const uses = this.#uses[slot]!;
    // Most tables have no object keys, and then need not fetch the key from memory.
    if (this.#evictedObjects && isObject(this.keyAt(slot))) {
      this.#rememberObject(this.keyAt(slot) as object, uses);
      return this.remove(slot);
    }
    this.empty(slot);
    this.#uses[slot] = -uses;
    this.#stamps[slot] = ++this.#evictions;
    this.move(GHOSTS, slot);
    this.#ghosts++;
    // The entry for which room is being made counts too.
    while (this.#ghosts > this.size + 1) this.#forgetOldestGhost();
  }

  protected override lookUp(key: K): number {
    const slot = this.slots.get(key) ?? 0;
    if (slot !== 0 && this.#uses[slot]! > 0) return slot;
    this.#missedGhost = slot;
    return 0;
  }

  protected override empty(slot: number): void {
    if (this.#uses[slot] === 1) this.#onProbation--;
    super.empty(slot);
  }

  protected override resize(length: number): void {
    super.resize(length);
    this.#uses = copyInto(new Int8Array(length), this.#uses);
    this.#stamps = copyInto(new Float64Array(length), this.#stamps);
  }

  /** Makes an entry the most recently used of its level. */
  #renew(slot: number, uses: number): void {
    this.#stamps[slot] = ++this.#time;
    this.move(levelOf(uses), slot);
  }

  /** Takes a ghost out of its list, and returns its uses. */
  #revive(ghost: number): number {
    const uses = -this.#uses[ghost]!;
    this.unlink(ghost);
    this.#ghosts--;
    this.#missedGhost = 0;
    if (this.#evictions - this.#stamps[ghost]! < NEAR_MISS * this.size) {
      const share = this.#probationShare + (uses === 1 ? 1 : -1) / this.size;
      this.#probationShare = Math.min(Math.max(share, LEAST_PROBATION), MOST_PROBATION);
    }
    return uses;
  }

  #forgetOldestGhost(): void {
    const ghost = this.firstOf(GHOSTS);
    if (ghost === this.#missedGhost) this.#missedGhost = 0;
    this.release(ghost);
    this.#ghosts--;
  }

  #rememberObject(key: object, uses: number): void {
    // A WeakMap cannot tell its oldest key, so it is bounded by starting over.
    if (++this.#evictedObjectCount > 2 * this.size) {
      this.#evictedObjects = new WeakMap();
      this.#evictedObjectCount = 1;
    }
    this.#evictedObjects!.set(key, uses);
  }
}

/** The base-2 logarithm, rounded up. */
function levelOf(uses: number): number {
  return 32 - Math.clz32(uses - 1);
}

function isObject(key: unknown): key is object {
  return typeof key === "object" ? key !== null : typeof key === "function";
}
