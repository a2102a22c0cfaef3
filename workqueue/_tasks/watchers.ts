/** The callbacks for one promise. */
interface Watcher<T> {
  owner: T | undefined;
  readonly onValue: (value: unknown) => void;
  readonly onError: (error: unknown) => void;
}

type Report<T> = (owner: T, outcome: unknown) => void;

/** Reports how promises end. Each reuses the callbacks of the last, which saves two closures. */
export class Watchers<T> {
  readonly #onValue: Report<T>;
  readonly #onError: Report<T>;
  #spare: Watcher<T> | undefined;

  constructor(onValue: Report<T>, onError: Report<T>) {
    this.#onValue = onValue;
    this.#onError = onError;
  }

  watch(promise: Promise<unknown>, owner: T): void {
    const watcher = this.#spare ?? this.#create();
    this.#spare = undefined;
    watcher.owner = owner;
    promise.then(watcher.onValue, watcher.onError);
  }

  #create(): Watcher<T> {
    const release = (): T => {
      const owner = watcher.owner!;
      watcher.owner = undefined;
      this.#spare = watcher;
      return owner;
    };
    const watcher: Watcher<T> = {
      owner: undefined,
      onValue: (value) => this.#onValue(release(), value),
      onError: (error) => this.#onError(release(), error),
    };
    return watcher;
  }
}
