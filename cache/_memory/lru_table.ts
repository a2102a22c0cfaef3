const FIRST_CAPACITY = 16;

/**
 * Entries in order of use, with every operation in constant time. An entry is a numbered slot
 * across parallel arrays, so it needs no object of its own.
 *
 * The slots are linked in circular lists. The first slots hold no entry: slot `n` is the head of
 * list `n`. This table uses only list 0, and slot 0 also stands for "no slot".
 */
export class LruTable<K, V> {
  /** The number of entries. */
  size = 0;
  /** The sum of the entries' weights. */
  weight = 0;
  protected readonly slots: Map<K, number> = new Map();
  /** For each slot, the previous slot of its list and then the next, side by side in memory. */
  #links: Int32Array;
  #keys: (K | undefined)[];
  #values: (V | undefined)[];
  /** Allocated for the first entry that can expire. */
  #expiries: Float64Array | undefined;
  /** Allocated for the first entry that has a weight. */
  #weights: Float64Array | undefined;
  readonly #mostSlots: number;
  /** The first free slot. Each links to the next. */
  #free = 0;
  /**
   * The string key that `find` last missed, while it is still absent. A write of the same key
   * usually follows a miss, and then needs no second lookup.
   */
  #absent: K | undefined;

  /** The caller uses at most `max` slots, and the arrays never grow past that. */
  constructor(max: number, lists: number = 1) {
    this.#mostSlots = max + lists;
    this.#links = new Int32Array(2 * lists).map((_, index) => index >> 1);
    this.#keys = new Array(lists).fill(undefined);
    this.#values = new Array(lists).fill(undefined);
  }

  /** Whether any entry has had an expiry. */
  get timed(): boolean {
    return this.#expiries !== undefined;
  }

  /** The slot of a key's entry, or 0. */
  find(key: K): number {
    const slot = this.lookUp(key);
    if (slot === 0) this.#absent = typeof key === "string" ? key : undefined;
    return slot;
  }

  /** Does `find` for a key that is about to be written. */
  findToWrite(key: K): number {
    const absent = this.#absent;
    this.#absent = undefined;
    return absent !== undefined && key === absent ? 0 : this.lookUp(key);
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

  /** The slots of all entries, least recently used first. */
  list(): number[] {
    return this.slotsOf(0);
  }

  /** The entry to evict next. It is never `_written`, the entry that was just written. */
  victim(_written: number): number {
    return this.firstOf(0);
  }

  /** Adds an entry under a key that `findToWrite` has just missed, and returns its slot. */
  add(key: K, value: V, expiry: number): number {
    const slot = this.allocate(key);
    this.fill(slot, value, expiry);
    this.append(0, slot);
    this.size++;
    return slot;
  }

  /** Does `evict` and `add` in one step. */
  replace(slot: number, key: K, value: V, expiry: number): void {
    this.slots.delete(this.#keys[slot] as K);
    this.slots.set(key, slot);
    this.#keys[slot] = key;
    this.update(slot, value, expiry);
  }

  /** Rewrites an entry, which becomes the most recently used. */
  update(slot: number, value: V, expiry: number): void {
    this.fill(slot, value, expiry);
    this.move(0, slot);
  }

  /** Notes a read of an entry. */
  touch(slot: number): void {
    this.move(0, slot);
  }

  /** Sets the weight of an entry. */
  weigh(slot: number, weight: number): void {
    const weights = this.#weights ??= new Float64Array(this.#keys.length);
    // With one entry the sum starts afresh, which drops the rounding errors of fractions.
    this.weight = this.size === 1 ? weight : this.weight - weights[slot]! + weight;
    weights[slot] = weight;
  }

  /** Removes an entry to make room. */
  evict(slot: number): void {
    this.remove(slot);
  }

  /** Removes an entry. */
  remove(slot: number): void {
    this.empty(slot);
    this.release(slot);
  }

  protected lookUp(key: K): number {
    return this.slots.get(key) ?? 0;
  }

  /** Gives a key a slot that is in no list. */
  protected allocate(key: K): number {
    if (this.#free === 0) this.#grow();
    const slot = this.#free;
    // This comes first, because a Map that is full throws.
    this.slots.set(key, slot);
    this.#free = this.#links[2 * slot + 1]!;
    this.#keys[slot] = key;
    return slot;
  }

  protected fill(slot: number, value: V, expiry: number): void {
    this.#values[slot] = value;
    if (this.#expiries === undefined) {
      if (expiry === Infinity) return;
      this.#expiries = new Float64Array(this.#keys.length).fill(Infinity);
    }
    this.#expiries[slot] = expiry;
  }

  /** Ends the entry in a slot. The slot keeps its key and its place. */
  protected empty(slot: number): void {
    if (this.#weights !== undefined) this.weigh(slot, 0);
    this.#values[slot] = undefined;
    this.size--;
  }

  /** Frees an empty slot. */
  protected release(slot: number): void {
    this.slots.delete(this.#keys[slot] as K);
    this.#keys[slot] = undefined;
    this.unlink(slot);
    this.#links[2 * slot + 1] = this.#free;
    this.#free = slot;
  }

  /** The first slot of a list, or 0. */
  protected firstOf(list: number): number {
    const slot = this.#links[2 * list + 1]!;
    return slot === list ? 0 : slot;
  }

  protected slotsOf(list: number): number[] {
    const links = this.#links;
    const slots: number[] = [];
    for (let slot = links[2 * list + 1]!; slot !== list; slot = links[2 * slot + 1]!) {
      slots.push(slot);
    }
    return slots;
  }

  protected append(list: number, slot: number): void {
    const links = this.#links;
    const last = links[2 * list]!;
    links[2 * last + 1] = links[2 * list] = slot;
    links[2 * slot] = last;
    links[2 * slot + 1] = list;
  }

  /** Moves a slot to the end of a list. */
  protected move(list: number, slot: number): void {
    this.unlink(slot);
    this.append(list, slot);
  }

  /** Gives every array room for `length` slots. */
  protected resize(length: number): void {
    // Arrays of an exact length, since `push` would leave up to a third of them unused.
    this.#keys = lengthen(this.#keys, length);
    this.#values = lengthen(this.#values, length);
    this.#links = copyInto(new Int32Array(2 * length), this.#links);
    this.#expiries &&= copyInto(new Float64Array(length), this.#expiries);
    this.#weights &&= copyInto(new Float64Array(length), this.#weights);
  }

  protected unlink(slot: number): void {
    const links = this.#links;
    const previous = links[2 * slot]!;
    const next = links[2 * slot + 1]!;
    links[2 * previous + 1] = next;
    links[2 * next] = previous;
  }

  #grow(): void {
    const used = this.#keys.length;
    const length = Math.min(Math.max(used * 2, FIRST_CAPACITY), this.#mostSlots);
    this.resize(length);
    for (let slot = used; slot < length - 1; slot++) this.#links[2 * slot + 1] = slot + 1;
    this.#free = used;
  }
}

function lengthen<T>(source: readonly T[], length: number): T[] {
  const target = new Array<T>(length);
  for (let index = 0; index < source.length; index++) target[index] = source[index]!;
  return target;
}

/** Copies `source` to the start of `target`, and returns `target`. */
export function copyInto<T extends Int8Array | Int32Array | Float64Array>(target: T, source: T): T {
  target.set(source);
  return target;
}
