/**
 * The type of a function that orders two values.
 *
 * @module
 */

/** Gives a negative number if `a` goes first, a positive one if `b` does, and 0 for a tie. */
export type Comparator<T> = (a: T, b: T) => number;
