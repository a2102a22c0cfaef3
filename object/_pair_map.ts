/** A map keyed by two objects. */
export class PairMap<V> {
  #rows = new Map<object | undefined, Map<object | undefined, V | undefined>>();

  get(a: object | undefined, b: object | undefined): V | undefined {
    return this.#rows.get(a)?.get(b);
  }

  set(a: object | undefined, b: object | undefined, value: V | undefined): void {
    const row = this.#rows.get(a);
    if (row) row.set(b, value);
    else this.#rows.set(a, new Map().set(b, value));
  }
}
