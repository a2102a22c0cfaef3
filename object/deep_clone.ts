import { setOwn } from "../internal/set_own.ts";
import { type Fields, isObject, type Kind, kindOf, MAX_DEPTH } from "./_kind.ts";
import { copyProperties, shellOf } from "./_shell.ts";

const { hasOwnProperty, propertyIsEnumerable } = Object.prototype;

/**
 * Copies a value at any depth, keeping its prototypes, cycles and shared references.
 *
 * Dates, regular expressions, errors, URLs, maps, sets and binary data are copied too; a view gets
 * its own memory, holding just the bytes in view. Getters are read and become values. Functions,
 * promises and other objects whose content is out of reach are shared with the original. No copy
 * can have the `#private` fields of a class, and an array's copy has its items only.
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
 * ```
 *
 * @typeParam T The type of the value.
 * @param value What to copy.
 * @returns The copy.
 */
export function deepClone<T>(value: T): T {
  return isObject(value) ? new Cloning().run(value) as T : value;
}

class Cloning {
  #copies = new Map<object, Fields>();
  /** Copies that lie too deep to fill by recursion. */
  #unfilled: [source: Fields, copy: Fields, kind: Kind][] = [];

  run(value: Fields): Fields {
    const result = this.#clone(value, 0);
    for (const job of this.#unfilled) this.#fill(...job, 0);
    return result;
  }

  #clone(source: Fields, depth: number): Fields {
    let copy = this.#copies.get(source);
    if (copy !== undefined) return copy;

    const prototype = Object.getPrototypeOf(source);
    let kind: Kind;
    if (prototype === Object.prototype) {
      kind = "Plain";
      copy = {};
    } else if (prototype === Array.prototype && Array.isArray(source)) {
      kind = "Array";
      copy = source.slice() as never;
    } else {
      kind = kindOf(source);
      if (kind === "Opaque") return source;
      copy = shellOf(source, kind);
      if (kind === "Array") kind = "Instance";
    }
    this.#copies.set(source, copy);
    if (depth < MAX_DEPTH) this.#fill(source, copy, kind, depth + 1);
    else this.#unfilled.push([source, copy, kind]);
    return copy;
  }

  #fill(source: Fields, copy: Fields, kind: Kind, depth: number): void {
    if (kind === "Plain") this.#fillPlain(source, copy, depth);
    else if (kind === "Array") this.#fillArray(copy as never, depth);
    else this.#fillOther(source, copy, kind, depth);
  }

  #fillArray(copy: unknown[], depth: number): void {
    for (let index = 0; index < copy.length; index++) {
      const item = copy[index];
      if (isObject(item)) copy[index] = this.#clone(item, depth);
    }
  }

  #fillPlain(source: Fields, copy: Fields, depth: number): void {
    for (const key in source) {
      if (!hasOwnProperty.call(source, key)) continue;
      const value = source[key];
      setOwn(copy, key, isObject(value) ? this.#clone(value, depth) : value);
    }
    for (const key of Object.getOwnPropertySymbols(source)) {
      if (!propertyIsEnumerable.call(source, key)) continue;
      const value = source[key];
      copy[key] = isObject(value) ? this.#clone(value, depth) : value;
    }
  }

  #fillOther(source: Fields, copy: Fields, kind: Kind, depth: number): void {
    // A view's keys are its indices, and a URL's symbols are the runtime's own.
    if (kind === "View" || kind === "URL" || kind === "URLSearchParams") return;
    const clone = (value: unknown): unknown => isObject(value) ? this.#clone(value, depth) : value;
    // The built-in methods, since those of a subclass may need fields that are not copied yet.
    if (kind === "Map") {
      Map.prototype.forEach.call(source, (value, key) => {
        Map.prototype.set.call(copy, clone(key), clone(value));
      });
    } else if (kind === "Set") {
      Set.prototype.forEach.call(source, (item) => Set.prototype.add.call(copy, clone(item)));
    }
    copyProperties(source, copy, clone);
  }
}
