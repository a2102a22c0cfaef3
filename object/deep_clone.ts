/**
 * Copies a value at any depth, keeping its prototypes, cycles and shared references.
 *
 * @module
 */

import { checkFunction } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { cloneWith } from "./_clone_with.ts";
import { CopyTable } from "./_copy_table.ts";
import { FEW_KEYS, type Fields, isObject, type Kind, kindOf, MAX_DEPTH } from "./_kind.ts";
import { fillShell, isShared, shellOf } from "./_shell.ts";

/** Options for {@linkcode deepClone}. */
export interface DeepCloneOptions {
  /**
   * Is asked first for the whole value and for each value inside, once for each object. What it
   * returns is used as the copy, and is trusted to keep the type; `undefined` declines. Unlike the
   * callback of es-toolkit's `cloneDeepWith`, it is given the value alone.
   */
  clone?: ((value: unknown) => unknown) | undefined;
}

/** Past this many keys, a copy is built faster as a hash table than through a shape for each key. */
const TABLE_KEYS = 64;

/**
 * Copies a value at any depth, keeping its prototypes, cycles and shared references.
 *
 * Dates, regular expressions, errors, URLs, maps, sets and binary data are copied too; a view gets
 * its own memory, holding just the bytes in view. Getters are read and become values. Functions,
 * promises and other objects whose content is out of reach are shared with the original. So is
 * an instance with no own properties, which keeps its state in `#private` fields. One that has both
 * is copied without those fields, unless `clone` copies it. An array's copy has its items only.
 *
 * @example
 * ```ts
 * import { deepClone } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const owner = { since: new Date(0) };
 * const copy = deepClone({ author: owner, editor: owner });
 * assert.deepEqual(copy.author, owner);
 * assert.notEqual(copy.author, owner);
 * assert.equal(copy.author, copy.editor);
 *
 * const keepDates = (value: unknown) => value instanceof Date ? value : undefined;
 * assert.equal(deepClone(owner, { clone: keepDates }).since, owner.since);
 * ```
 *
 * @typeParam T The type of the value.
 * @param value What to copy.
 * @param options How to copy values of your own. An index or a key in its place is ignored, so that
 * `items.map(deepClone)` works.
 * @returns The copy.
 * @throws {TypeError} If `clone` is not a function.
 */
export function deepClone<T>(value: T, options?: DeepCloneOptions | PropertyKey): T {
  if (isObject(options) && options.clone !== undefined) {
    checkFunction("clone", "clone", options.clone);
    return cloneWith(value, options.clone as (value: unknown) => unknown) as T;
  }
  return isObject(value) ? new Cloning().run(value) as T : value;
}

class Cloning {
  #copies = new CopyTable();
  /** Fills the copies that lie too deep for recursion. */
  #postponed: (() => void)[] = [];

  run(value: Fields): Fields {
    const result = this.#clone(value, 0);
    for (const fill of this.#postponed) fill();
    return result;
  }

  #clone(source: Fields, depth: number): Fields {
    const known = this.#copies.get(source);
    if (known !== undefined) return known;
    if (depth >= MAX_DEPTH) return this.#cloneAny(source, depth);
    if (Array.isArray(source)) return this.#cloneArray(source, depth + 1);
    if (Object.getPrototypeOf(source) !== Object.prototype) return this.#cloneAny(source, depth);
    const keys = Object.keys(source);
    return keys.length > FEW_KEYS
      ? this.#cloneLarge(source, keys, depth + 1)
      : this.#cloneSmall(source, depth + 1);
  }

  #cloneArray(source: Fields & unknown[], depth: number): Fields {
    // Reading the length first tells V8 the array's shape, which makes the prototype a constant.
    const { length } = source;
    if (Object.getPrototypeOf(source) !== Array.prototype) return this.#cloneAny(source, depth);
    const copy = source.slice() as typeof source;
    this.#copies.add(source, copy);
    for (let index = 0; index < length; index++) {
      const item = copy[index];
      if (isObject(item)) copy[index] = this.#clone(item, depth);
    }
    return copy;
  }

  /** A spread copies all the properties at once, so only those that hold objects are set singly. */
  #cloneSmall(source: Fields, depth: number): Fields {
    const copy = { ...source };
    this.#copies.add(source, copy);
    for (const key in copy) {
      const value = copy[key];
      if (isObject(value) && Object.prototype.hasOwnProperty.call(copy, key)) {
        copy[key] = this.#clone(value, depth);
      }
    }
    const symbols = Object.getOwnPropertySymbols(copy);
    if (symbols.length > 0) this.#fillKeys(copy, copy, symbols, depth);
    return copy;
  }

  #cloneLarge(source: Fields, keys: readonly string[], depth: number): Fields {
    // An object without a prototype starts as a hash table.
    const copy: Fields = keys.length > TABLE_KEYS ? Object.create(null) : {};
    this.#copies.add(source, copy);
    this.#fillKeys(source, copy, keys, depth);
    const symbols = Object.getOwnPropertySymbols(source)
      .filter(Object.prototype.propertyIsEnumerable, source);
    this.#fillKeys(source, copy, symbols, depth);
    return Object.setPrototypeOf(copy, Object.prototype);
  }

  #fillKeys(source: Fields, copy: Fields, keys: readonly PropertyKey[], depth: number): void {
    for (const key of keys) {
      const value = source[key];
      setOwn(copy, key, isObject(value) ? this.#clone(value, depth) : value);
    }
  }

  #cloneAny(source: Fields, depth: number): Fields {
    const kind = kindOf(source);
    if (kind === "Opaque" || isShared(source, kind)) return source;
    const copy = shellOf(source, kind);
    this.#copies.add(source, copy);
    if (depth < MAX_DEPTH) this.#fill(source, copy, kind, depth + 1);
    // A closure here would cost an allocation on every call, and `bind` only when it is needed.
    else this.#postponed.push(this.#fill.bind(this, source, copy, kind, 0));
    return copy;
  }

  #fill(source: Fields, copy: Fields, kind: Kind, depth: number): void {
    fillShell(source, copy, kind, (value) => isObject(value) ? this.#clone(value, depth) : value);
  }
}
