/** Stores an attempt's progress, one value at a time. Of those that wait, only the last is stored. */
export class ProgressWriter {
  /** Resolves once every value so far is stored. Missing until there is one. */
  writing: Promise<void> | undefined;
  #store: (value: unknown) => Promise<void> | undefined;
  #next: { value: unknown } | undefined;

  /** `store` must never reject. */
  constructor(store: (value: unknown) => Promise<void> | undefined) {
    this.#store = store;
  }

  /** Resolves once this value, or a later one, is stored. */
  write = (value: unknown): Promise<void> => {
    if (this.#next) {
      this.#next.value = value;
      return this.writing!;
    }
    const next = this.#next = { value };
    return this.writing = Promise.resolve(this.writing).then(() => {
      this.#next = undefined;
      return this.#store(next.value);
    });
  };
}
