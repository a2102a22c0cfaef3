/**
 * The types that the object functions share.
 *
 * @module
 */

/** The objects that the deep types treat as one value, and do not look into. */
export type AtomicObject =
  | ((...args: never[]) => unknown)
  | (abstract new (...args: never[]) => unknown)
  | Date
  | RegExp
  | URL
  | URLSearchParams
  | ArrayBuffer
  | ArrayBufferView
  | Promise<unknown>;

/** `T`, read-only at every depth. */
export type DeepReadonly<T> = T extends AtomicObject ? T
  : T extends ReadonlyMap<infer K, infer V> ? ReadonlyMap<DeepReadonly<K>, DeepReadonly<V>>
  : T extends ReadonlySet<infer V> ? ReadonlySet<DeepReadonly<V>>
  : T extends object ? { readonly [K in keyof T]: DeepReadonly<T[K]> }
  : T;

/** `T`, with every property of a plain object optional, at every depth. */
export type DeepPartial<T> = T extends
  AtomicObject | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> ? T
  : T extends readonly (infer Item)[] ? DeepPartial<Item>[]
  : T extends object ? { [K in keyof T]?: DeepPartial<T[K]> }
  : T;

/** The keys of `T` as `Object.keys` gives them. */
export type StringKey<T> = `${Exclude<keyof T, symbol>}`;

/** Options for `camelCaseKeys` and `snakeCaseKeys`. */
export interface KeyCaseOptions {
  /**
   * Tells whether a key stays as it is, such as a UUID or a date. The keys in its value are still
   * converted. The result's type does not know which keys are kept, so type such a record as
   * `Record<string, …>`.
   */
  keep?: ((key: string) => boolean) | undefined;
}
