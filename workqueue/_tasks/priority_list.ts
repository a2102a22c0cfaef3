import { Chain, type Link } from "../../internal/linked_list.ts";

/** What a {@linkcode PriorityList} holds. */
export interface Linked<T> extends Link<T> {
  readonly priority: number;
}

/** The items of one priority, oldest first. */
interface Level<T extends Link<T>> {
  readonly priority: number;
  readonly items: Chain<T>;
  /** The level's place in the heap. */
  index: number;
}

/**
 * Items by descending priority, and by arrival within one: a binary heap of linked lists. Adding or
 * removing any item takes constant time, unless it is the only one of its priority; then the time
 * is logarithmic in the number of priorities.
 */
export class PriorityList<T extends Linked<T>> {
  readonly #levels = new Map<number, Level<T>>();
  readonly #heap: Level<T>[] = [];
  #size = 0;

  get size(): number {
    return this.#size;
  }

  /** The item whose turn it is. */
  peek(): T | undefined {
    return this.#size === 0 ? undefined : this.#heap[0]!.items.first;
  }

  add(item: T): void {
    const { priority } = item;
    const level = this.#levels.get(priority) ?? this.#open(priority);
    this.#size++;
    level.items.append(item);
  }

  /** Removes an item, which must be in the list. */
  remove(item: T): void {
    const top = this.#heap[0]!;
    const level = top.items.first === item ? top : this.#levels.get(item.priority)!;
    this.#size--;
    level.items.delete(item);
    if (level.items.isEmpty) this.#drop(level);
  }

  #open(priority: number): Level<T> {
    const level = { priority, items: new Chain<T>(), index: 0 };
    this.#levels.set(priority, level);
    this.#settle(level, this.#heap.length);
    return level;
  }

  #drop(level: Level<T>): void {
    this.#levels.delete(level.priority);
    const last = this.#heap.pop()!;
    if (last !== level) this.#settle(last, level.index);
  }

  /** Puts `level` in the heap, moving up or down from the free place `index`. */
  #settle(level: Level<T>, index: number): void {
    const heap = this.#heap;
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (heap[parent]!.priority > level.priority) break;
      this.#put(heap[parent]!, index);
      index = parent;
    }
    for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && heap[child + 1]!.priority > heap[child]!.priority) child++;
      if (heap[child]!.priority < level.priority) break;
      this.#put(heap[child]!, index);
      index = child;
    }
    this.#put(level, index);
  }

  #put(level: Level<T>, index: number): void {
    this.#heap[index] = level;
    level.index = index;
  }
}
