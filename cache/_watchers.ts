import type { CacheStoreWatcher } from "./types.ts";

/** Those who watch a store from its own process. */
export class Watchers {
  readonly #prefixes = new Map<CacheStoreWatcher, string>();

  /** Returns the function that removes the watcher. */
  add(prefix: string, watcher: CacheStoreWatcher): () => void {
    this.#prefixes.set(watcher, prefix);
    return () => void this.#prefixes.delete(watcher);
  }

  /** Does `add` as `CacheStore.watch`, for a store that has no other source of news. */
  readonly watch = (prefix: string, watcher: CacheStoreWatcher): () => void => {
    const unwatch = this.add(prefix, watcher);
    watcher.onReady();
    return unwatch;
  };

  changed(key: string): void {
    for (const [watcher, prefix] of this.#prefixes) {
      if (key.startsWith(prefix)) watcher.onChange(key);
    }
  }

  cleared(cleared: string): void {
    for (const [watcher, prefix] of this.#prefixes) {
      if (overlap(cleared, prefix)) watcher.onChange(undefined);
    }
  }
}

/** Whether some key has both prefixes. */
export function overlap(first: string, second: string): boolean {
  return first.startsWith(second) || second.startsWith(first);
}
