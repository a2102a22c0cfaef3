/**
 * Adds a property, in place, that is computed when it is first read, and then kept.
 *
 * @module
 */

import { checkFunction } from "../internal/check.ts";
import { checkProperty } from "./_check_property.ts";

/** Options for {@linkcode defineLazy}. */
export interface DefineLazyOptions {
  /**
   * Whether `Object.keys` lists the property. If so, spreading and JSON compute it.
   *
   * @default {true}
   */
  enumerable?: boolean | undefined;
}

/**
 * Adds a property, in place, that is computed when it is first read, and then kept. If computing
 * throws, the next read tries again. Assigning to it first skips the computation.
 *
 * @example
 * ```ts
 * import { defineLazy } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * let runs = 0;
 * const app = defineLazy({}, "table", () => ++runs);
 * assert.equal(runs, 0);
 * assert.deepEqual([app.table, app.table], [1, 1]);
 * ```
 *
 * @typeParam T The type of the object.
 * @typeParam K The key.
 * @typeParam V The type of the value.
 * @param object The object to change. On a prototype, each instance gets a value of its own.
 * @param key The key of the property.
 * @param compute Gives the value. Its `this` is the object that was read.
 * @param options Whether the property is listed.
 * @returns The same object.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function defineLazy<T extends object, K extends PropertyKey, V>(
  object: T,
  key: K,
  compute: (this: T) => V,
  options?: DefineLazyOptions,
): T & Record<K, V> {
  checkProperty(object, key);
  checkFunction("define a property", "compute", compute);
  const enumerable = options?.enumerable ?? true;
  const keep = (holder: T, value: V): boolean =>
    Reflect.defineProperty(holder, key, { value, enumerable, writable: true, configurable: true });
  // A holder that was frozen meanwhile cannot take the value, and must still compute it only once.
  const keptAside = new WeakMap<T, V>();
  return Object.defineProperty(object, key, {
    enumerable,
    configurable: true,
    get(this: T): V {
      if (keptAside.has(this)) return keptAside.get(this)!;
      const value = compute.call(this);
      if (!keep(this, value)) keptAside.set(this, value);
      return value;
    },
    set(this: T, value: V): void {
      if (!keep(this, value)) {
        throw new TypeError(`Cannot set "${String(key)}": the object is frozen`);
      }
    },
  }) as T & Record<K, V>;
}
