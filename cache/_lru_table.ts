const FIRST_CAPACITY = 16;

/**
 * Entries in order of use, with every operation in constant time. An entry is a numbered slot
 * across parallel arrays, so it costs no object of its own. Slot 0 holds no entry: it closes the
 * ring of links, and stands for "none".
 */
export class LruTable<K, V> {
  readonly #slots = new Map<K, number>();
  readonly #max: number;
  #keys: (K | undefined)[] = [undefined];
  #values: (V | undefined)[] = [undefined];
  #older = new Int32Array(1);
  #newer = new Int32Array(1);
  /** Allocated for the first entry that can expire. */
  #expiries: Float64Array | undefined;
  /** The first of the free slots, which are chained through `#newer`. */
  #free = 0;
  /** Allocated for the first entry that is given a weight. */
  #weights: Float64Array | undefined;
  #weight = 0;
  /**
   * The string that `find` last missed, while it is still absent. A miss is mostly followed by a
   * write of the same key, which this spares a second search.
   */
  #absent: K | undefined;

  /** The caller keeps the size within `max`, and the arrays never grow past it. */
  constructor(max: number) {
    this.#max = max;
  }

  get size(): number {
    return this.#slots.size;
  }

  /** The sum of the entries' weights. */
  get weight(): number {
    return this.#weight;
  }

  /** Whether any entry has had an expiry. */
  get timed(): boolean {
    return this.#expiries !== undefined;
  }

  /** The least recently used slot. */
  get oldest(): number {
    return this.#newer[0]!;
  }

  /** The slot used next after this one. */
  after(slot: number): number {
    return this.#newer[slot]!;
  }

  find(key: K): number {
    const slot = this.#slots.get(key);
    if (slot !== undefined) return slot;
    if (typeof key === "string") this.#absent = key;
    return 0;
  }

  /** Does `find` for a key that is about to be written. */
  findToWrite(key: K): number {
    const absent = this.#absent;
    this.#absent = undefined;
    return absent !== undefined && key === absent ? 0 : this.#slots.get(key) ?? 0;
  }

  keyAt(slot: number): K {
    return this.#keys[slot] as K;
  }

  valueAt(slot: number): V {
    return this.#values[slot] as V;
  }

  expiryAt(slot: number): number {
    return this.#expiries === undefined ? Infinity : this.#expiries[slot]!;
  }

  /** Sets the weight of the most recently used entry. */
  weighNewest(weight: number): void {
    const slot = this.#older[0]!;
    const weights = this.#weights ??= new Float64Array(this.#keys.length);
    this.#weight += weight - weights[slot]!;
    weights[slot] = weight;
  }

  /** Adds an entry under a key that `findToWrite` has just missed. */
  add(key: K, value: V, expiry: number): void {
    if (this.#free === 0) this.#grow();
    const slot = this.#free;
    // First, because a Map that is full throws.
    this.#slots.set(key, slot);
    this.#free = this.#newer[slot]!;
    this.#keys[slot] = key;
    this.#write(slot, value, expiry);
    this.#append(slot);
  }

  /** Gives the slot of the least recently used entry to a key that `findToWrite` just missed. */
  replaceOldest(key: K, value: V, expiry: number): void {
    const slot = this.oldest;
    this.#slots.delete(this.#keys[slot] as K);
    this.#slots.set(key, slot);
    this.#keys[slot] = key;
    this.update(slot, value, expiry);
  }

  /** Rewrites an entry, which becomes the most recently used. */
  update(slot: number, value: V, expiry: number): void {
    this.#write(slot, value, expiry);
    this.touch(slot);
  }

  /** Makes an entry the most recently used. */
  touch(slot: number): void {
    // `#unlink` and `#append` in one, since every hit comes this way.
    const older = this.#older;
    const newer = this.#newer;
    const after = newer[slot]!;
    if (after === 0) return;
    const before = older[slot]!;
    const newest = older[0]!;
    newer[before] = after;
    older[after] = before;
    newer[newest] = older[0] = slot;
    older[slot] = newest;
    newer[slot] = 0;
  }

  remove(slot: number): void {
    this.#slots.delete(this.#keys[slot] as K);
    this.#keys[slot] = this.#values[slot] = undefined;
    this.#unlink(slot);
    this.#newer[slot] = this.#free;
    this.#free = slot;
    if (this.#weights === undefined) return;
    // An empty table starts from 0 again, whatever fractions have left in the sum.
    this.#weight = this.size === 0 ? 0 : this.#weight - this.#weights[slot]!;
    this.#weights[slot] = 0;
  }

  #write(slot: number, value: V, expiry: number): void {
    this.#values[slot] = value;
    if (this.#expiries === undefined) {
      if (expiry === Infinity) return;
      this.#expiries = new Float64Array(this.#keys.length).fill(Infinity);
    }
    this.#expiries[slot] = expiry;
  }

  #unlink(slot: number): void {
    const older = this.#older[slot]!;
    const newer = this.#newer[slot]!;
    this.#newer[older] = newer;
    this.#older[newer] = older;
  }

  #append(slot: number): void {
    const newest = this.#older[0]!;
    this.#newer[newest] = slot;
    this.#older[slot] = newest;
    this.#newer[slot] = 0;
    this.#older[0] = slot;
  }

  #grow(): void {
    const used = this.#keys.length;
    const length = Math.min(Math.max(used * 2, FIRST_CAPACITY), this.#max + 1);
    // Arrays of an exact length, since `push` would leave up to half as much again unused.
    this.#keys = copyInto(new Array(length), this.#keys);
    this.#values = copyInto(new Array(length), this.#values);
    this.#older = copyInto(new Int32Array(length), this.#older);
    this.#newer = copyInto(new Int32Array(length), this.#newer);
    this.#expiries &&= copyInto(new Float64Array(length), this.#expiries);
    this.#weights &&= copyInto(new Float64Array(length), this.#weights);
    for (let slot = used; slot < length - 1; slot++) this.#newer[slot] = slot + 1;
    this.#free = used;
  }
}

function copyInto<T extends { [index: number]: unknown }>(
  target: T,
  source: ArrayLike<unknown>,
): T {
  for (let index = 0; index < source.length; index++) target[index] = source[index];
  return target;
}
