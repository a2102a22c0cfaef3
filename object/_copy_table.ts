import type { Fields } from "./_kind.ts";

/** Past this size a Map's table leaves the young heap, and on Node 20 an entry costs 7 times more. */
const SMALL = 4096;
const MOST_PARTS = 4;

/** The copy of each object seen so far, in several small maps for as long as that is faster. */
export class CopyTable {
  #open = new Map<object, Fields>();
  #full: Map<object, Fields>[] = [];

  get(source: object): Fields | undefined {
    let copy = this.#open.get(source);
    for (let index = 0; copy === undefined && index < this.#full.length; index++) {
      copy = this.#full[index]!.get(source);
    }
    return copy;
  }

  add(source: object, copy: Fields): void {
    if (this.#open.size === SMALL && this.#full.length < MOST_PARTS - 1) {
      this.#full.push(this.#open);
      this.#open = new Map();
    }
    this.#open.set(source, copy);
  }
}
