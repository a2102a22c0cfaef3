/**
 * The option that the random functions share.
 *
 * @module
 */

/** The option that every function with a random result takes. */
export interface RandomOptions {
  /**
   * A source of numbers from 0 up to but not including 1, such as the result of
   * {@linkcode seededRandom}. Equal numbers give equal results in every release.
   * Default: the runtime's cryptographically secure generator.
   */
  random?: (() => number) | undefined;
}
