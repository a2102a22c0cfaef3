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

const { hasOwnProperty, propertyIsEnumerable } = Object.prototype;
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
    const prototype = Object.getPrototypeOf(source);
    if (prototype === Object.prototype && depth < MAX_DEPTH) {
      return this.#clonePlain(source, depth + 1);
    }
    if (prototype !== Array.prototype || !Array.isArray(source)) {
      return this.#cloneAny(source, depth);
    }
    const copy = source.slice();
    this.#copies.add(source, copy as never);
    if (depth < MAX_DEPTH) this.#fillArray(copy, depth + 1);
    else this.#postpone(this.#fillArray.bind(this, copy, 0));
    return copy as never;
  }

  /** Takes a bound method, since a closure would cost its maker an allocation on every call. */
  #postpone(fill: () => void): void {
    this.#postponed.push(fill);
  }

  #fillArray(copy: unknown[], depth: number): void {
    for (let index = 0; index < copy.length; index++) {
      const item = copy[index];
      if (isObject(item)) copy[index] = this.#clone(item, depth);
    }
  }

  #clonePlain(source: Fields, depth: number): Fields {
    const keys = Object.keys(source);
    // Without a prototype it starts as a hash table, and does not pass through a shape per key.
    const copy: Fields = keys.length > TABLE_KEYS ? Object.create(null) : {};
    this.#copies.add(source, copy);
    if (keys.length > FEW_KEYS) {
      this.#fillKeys(source, copy, keys, depth);
      Object.setPrototypeOf(copy, Object.prototype);
    } else {
      for (const key in source) {
        if (!hasOwnProperty.call(source, key)) continue;
        let value = source[key];
        if (isObject(value)) value = this.#clone(value, depth);
        if (key === "__proto__") setOwn(copy, key, value);
        else copy[key] = value;
      }
    }
    const symbols = Object.getOwnPropertySymbols(source);
    if (symbols.length > 0) this.#fillSymbols(source, copy, symbols, depth);
    return copy;
  }

  #fillSymbols(source: Fields, copy: Fields, symbols: symbol[], depth: number): void {
    const enumerable = symbols.filter((key) => propertyIsEnumerable.call(source, key));
    this.#fillKeys(source, copy, enumerable, depth);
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
    else this.#postpone(this.#fill.bind(this, source, copy, kind, 0));
    return copy;
  }

  #fill(source: Fields, copy: Fields, kind: Kind, depth: number): void {
    fillShell(source, copy, kind, (value) => isObject(value) ? this.#clone(value, depth) : value);
  }
}
