/** What a {@linkcode Chain} holds. */
export interface Link<T> {
  previous: T | undefined;
  next: T | undefined;
}

/** A doubly linked list whose items carry their own links, which saves an object for each. */
export class Chain<T extends Link<T>> {
  #first: T | undefined;
  #last: T | undefined;

  get isEmpty(): boolean {
    return this.#first === undefined;
  }

  get first(): T | undefined {
    return this.#first;
  }

  get last(): T | undefined {
    return this.#last;
  }

  /** Adds at the end an item that is in no list. */
  append(link: T): T {
    link.previous = this.#last;
    if (this.#last) this.#last.next = link;
    else this.#first = link;
    return this.#last = link;
  }

  /** Does nothing for one that is gone already. */
  delete(link: T): void {
    const { previous, next } = link;
    if (previous) previous.next = next;
    else if (this.#first === link) this.#first = next;
    else return;
    if (next) next.previous = previous;
    else this.#last = previous;
    link.previous = link.next = undefined;
  }
}

/** An item's place in a {@linkcode LinkedList}. */
export interface Place<T> extends Link<Place<T>> {
  readonly item: T;
}

/**
 * Items of any kind that come and go quickly, in order of arrival. A `Set` would keep rebuilding its
 * table, and in V8 the outworn tables hold every item until a full garbage collection.
 */
export class LinkedList<T> extends Chain<Place<T>> {
  add(item: T): Place<T> {
    return this.append({ item, previous: undefined, next: undefined });
  }

  /** A copy, so the list may change while it is gone through. */
  toArray(): T[] {
    const items: T[] = [];
    for (let place = this.first; place; place = place.next) items.push(place.item);
    return items;
  }

  /** Removes every item, and returns them. */
  clear(): T[] {
    const items = this.toArray();
    while (this.first) this.delete(this.first);
    return items;
  }
}
