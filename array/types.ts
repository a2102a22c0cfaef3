/**
 * The types that the array functions share.
 *
 * @module
 */

/** An array, a `Set` or any other iterable but a string. Only `takeWhile` takes an endless one. */
export type Collection<T> = Iterable<T> & object;

/** Says what to read from each item: a function, or the name of a property whose type is `V`. */
export type ItemSelector<T, V = unknown> =
  | ((item: T, index: number) => V)
  | (unknown extends V ? keyof T : keyof { [K in keyof T as T[K] extends V ? K : never]: K });

/** The type of what the {@linkcode ItemSelector} `By` reads from a `T`. */
export type SelectedValue<T, By> = By extends (...args: never[]) => infer V ? V : T[By & keyof T];
