/** A set of keys that keeps small whole numbers, such as row ids, as bits: several times faster. */
export class KeySet {
  readonly #words: number;
  #bits: Int32Array | undefined;
  #others: Set<unknown> | undefined;

  /** The bits take at most 4 bytes for each of the `count` keys to come. */
  constructor(count: number) {
    // Up to 64 bytes, a typed array needs no memory outside the heap.
    this.#words = count < 256 ? 16 : count;
  }

  /** Adds a key, and tells whether it is new. */
  add(key: unknown): boolean {
    if (typeof key === "number" && key >>> 0 === key && key >>> 5 < this.#words) {
      const bits = this.#bits ??= new Int32Array(this.#words);
      const before = bits[key >>> 5]!;
      return (bits[key >>> 5] = before | 1 << key) !== before;
    }
    const others = this.#others ??= new Set();
    // Watching the size takes one hash operation, where `has` and `add` take two.
    return others.size < others.add(key).size;
  }
}
