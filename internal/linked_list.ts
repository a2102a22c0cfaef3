/** An item's place in a {@linkcode LinkedList}. */
export interface Place<T> {
  readonly item: T;
  previous: Place<T> | undefined;
  next: Place<T> | undefined;
}

/**
 * Items that come and go quickly, in order of arrival. A `Set` would keep rebuilding its table, and
 * in V8 the outworn tables hold every item until a full garbage collection.
 */
export class LinkedList<T> {
  #first: Place<T> | undefined;
  #last: Place<T> | undefined;

  get isEmpty(): boolean {
    return this.#first === undefined;
  }

  add(item: T): Place<T> {
    const place: Place<T> = { item, previous: this.#last, next: undefined };
    if (this.#last) this.#last.next = place;
    else this.#first = place;
    return this.#last = place;
  }

  /** Does nothing for a place that is gone already. */
  delete(place: Place<T>): void {
    const { previous, next } = place;
    if (previous) previous.next = next;
    else if (this.#first === place) this.#first = next;
    else return;
    if (next) next.previous = previous;
    else this.#last = previous;
    place.previous = place.next = undefined;
  }

  /** A copy, so the list may change while it is gone through. */
  toArray(): T[] {
    const items: T[] = [];
    for (let place = this.#first; place; place = place.next) items.push(place.item);
    return items;
  }

  /** Removes every item, and returns them. */
  clear(): T[] {
    const items = this.toArray();
    while (this.#first) this.delete(this.#first);
    return items;
  }
}
