/** The listeners of one event. */
export class Listeners<Args extends unknown[]> {
  /** Replaced and never changed, so that a listener can subscribe or leave during an event. */
  #entries: readonly { listener: ((...args: Args) => unknown) | undefined }[] = [];

  /** Whether anyone listens, so that the arguments need not be built for nobody. */
  get any(): boolean {
    return this.#entries.length > 0;
  }

  /** Subscribes, and returns the function that unsubscribes. */
  add(listener: (...args: Args) => unknown): () => void {
    const entry: { listener: typeof listener | undefined } = { listener };
    this.#entries = [...this.#entries, entry];
    return () => {
      entry.listener = undefined;
      this.#entries = this.#entries.filter((other) => other !== entry);
    };
  }

  /** Calls every listener. As with an `EventTarget`, what one throws becomes an uncaught error. */
  emit(...args: Args): void {
    for (const { listener } of this.#entries) {
      try {
        listener?.(...args);
      } catch (error) {
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }
}
