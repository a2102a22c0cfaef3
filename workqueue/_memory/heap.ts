/** An item that knows its place, so it can be in one heap at a time. */
export interface HeapItem {
  heapIndex: number;
}

/** Gives the first item by `compare` at once, and adds or deletes any in logarithmic time. */
export class Heap<T extends HeapItem> {
  readonly #compare: (a: T, b: T) => number;
  readonly #items: T[] = [];

  constructor(compare: (a: T, b: T) => number) {
    this.#compare = compare;
  }

  get size(): number {
    return this.#items.length;
  }

  get first(): T | undefined {
    return this.#items[0];
  }

  add(item: T): void {
    this.#settle(item, this.#items.length);
  }

  /** The item must be in this heap. */
  delete(item: T): void {
    const last = this.#items.pop()!;
    if (last !== item) this.#settle(last, item.heapIndex);
  }

  /** A copy, in order. */
  toArray(): T[] {
    return this.#items.toSorted(this.#compare);
  }

  /** Moves the gap at `index` up or down to where `item` belongs, and puts it there. */
  #settle(item: T, index: number): void {
    const items = this.#items;
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (this.#compare(item, items[parent]!) >= 0) break;
      (items[index] = items[parent]!).heapIndex = index;
      index = parent;
    }
    for (let child; (child = 2 * index + 1) < items.length; index = child) {
      if (child + 1 < items.length && this.#compare(items[child + 1]!, items[child]!) < 0) child++;
      if (this.#compare(items[child]!, item) >= 0) break;
      (items[index] = items[child]!).heapIndex = index;
    }
    (items[index] = item).heapIndex = index;
  }
}
