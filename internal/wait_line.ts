import { onAbort } from "./on_abort.ts";

/** The function that lets a caller through. One who cannot leave the line needs no more. */
type Enter = () => void;

/** A caller who leaves the line when a signal aborts. */
interface Watched {
  readonly enter: Enter;
  readonly reject: (reason: unknown) => void;
  readonly signal: AbortSignal;
  readonly unwatch: () => void;
  /** Its index in the line. */
  place: number;
}

/** How many empty places a short line may have, before it closes up. */
const SLACK = 64;

/** Callers who wait for their turn, in order of arrival. Each goes on in its own async context. */
export class WaitLine {
  /** An array with gaps: collecting the garbage of a long linked list would double the time. */
  #places: (Enter | Watched | undefined)[] = [];
  /** Every place before this one is empty. */
  #front = 0;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  /** Resolves with `value` on admission. An abort rejects, and then calls `onLeave`. */
  join<T>(value: T, signal: AbortSignal | undefined, onLeave?: () => void): Promise<T> {
    return new Promise((resolve, reject) => {
      const enter = value === undefined ? resolve as Enter : () => resolve(value);
      this.#places.push(signal ? this.#watch(enter, reject, signal, onLeave) : enter);
      this.#size++;
    });
  }

  /** Lets the first caller through, and says whether there was one. */
  admit(): boolean {
    while (this.#size > 0) {
      const place = this.#front++;
      const waiter = this.#places[place];
      if (waiter === undefined) continue;
      this.#vacate(place);
      if (typeof waiter === "function") {
        waiter();
        return true;
      }
      waiter.unwatch();
      // An earlier listener of the signal can get here before the line has heard of the abort.
      if (waiter.signal.aborted) waiter.reject(waiter.signal.reason);
      else {
        waiter.enter();
        return true;
      }
    }
    return false;
  }

  #watch(
    enter: Enter,
    reject: Watched["reject"],
    signal: AbortSignal,
    onLeave: (() => void) | undefined,
  ): Watched {
    const unwatch = onAbort(signal, () => {
      this.#vacate(waiter.place);
      reject(signal.reason);
      onLeave?.();
    });
    const waiter: Watched = { enter, reject, signal, unwatch, place: this.#places.length };
    return waiter;
  }

  #vacate(place: number): void {
    this.#places[place] = undefined;
    this.#size--;
    if (this.#places.length > 4 * this.#size + SLACK) this.#closeUp();
  }

  #closeUp(): void {
    this.#places = this.#places.filter((waiter) => waiter !== undefined);
    this.#front = 0;
    this.#places.forEach((waiter, place) => {
      if (typeof waiter === "object") waiter.place = place;
    });
  }
}
