import { setOwn } from "../internal/set_own.ts";
import { bytesOf, type Fields, type Kind } from "./_kind.ts";

const { propertyIsEnumerable } = Object.prototype;

/**
 * Whether a copy must hold the object itself: an instance of a class that has no own properties
 * keeps its state, if any, in fields that no shell can have.
 */
export function isShared(source: object, kind: Kind): boolean {
  return kind === "Instance" && Reflect.ownKeys(source).length === 0 &&
    Object.hasOwn(Object.getPrototypeOf(source), "constructor");
}

/**
 * Makes an object of the same kind and prototype as `source`, with its primitive content (a time,
 * a pattern, bytes) but without its properties, items or members. No subclass constructor runs.
 */
export function shellOf(source: object, kind: Exclude<Kind, "Opaque">): Fields {
  const prototype = Object.getPrototypeOf(source);
  if (kind === "Plain" || kind === "Instance") return Object.create(prototype);
  const shell = builtInShell(source, kind);
  return Object.getPrototypeOf(shell) === prototype
    ? shell as Fields
    : Object.setPrototypeOf(shell, prototype);
}

function builtInShell(source: object, kind: Kind): object {
  switch (kind) {
    case "Array":
      return new Array((source as unknown[]).length);
    case "Map":
      return new Map();
    case "Set":
      return new Set();
    case "Date":
      return new Date((source as Date).getTime());
    case "RegExp":
      return new RegExp(source as RegExp);
    case "URL":
      return new URL((source as URL).href);
    case "URLSearchParams":
      return new URLSearchParams(`${source}`);
    case "ArrayBuffer":
      return bytesOf(source as ArrayBuffer).slice().buffer;
    case "View": {
      // Only the bytes in view: a Buffer's neighbours in Node's pool are other people's data.
      const { buffer } = bytesOf(source as ArrayBufferView).slice();
      const name = (source as Uint8Array)[Symbol.toStringTag];
      return new globalThis[name](buffer);
    }
    case "Error":
      return source instanceof DOMException
        ? new DOMException(source.message, source.name)
        : new Error();
    default:
      return Object(source.valueOf());
  }
}

/** Gives `shell` all that `source` holds, with each value passed through `convert`. */
export function fillShell(
  source: Fields,
  shell: Fields,
  kind: Kind,
  convert: (value: unknown) => unknown,
): void {
  if (kind === "Plain") {
    for (const key of Object.keys(source)) setOwn(shell, key, convert(source[key]));
    for (const key of Object.getOwnPropertySymbols(source)) {
      if (propertyIsEnumerable.call(source, key)) shell[key] = convert(source[key]);
    }
    return;
  }
  if (Array.isArray(source) && Object.getPrototypeOf(source) === Array.prototype) {
    return source.forEach((item, index) => shell[index] = convert(item));
  }
  // A view's keys are its indices, and a URL's symbols are the runtime's own.
  if (kind === "View" || kind === "URL" || kind === "URLSearchParams") return;
  // The built-in methods, since those of a subclass may need fields that are not copied yet.
  if (kind === "Map") {
    Map.prototype.forEach.call(source, (value, key) => {
      Map.prototype.set.call(shell, convert(key), convert(value));
    });
  } else if (kind === "Set") {
    Set.prototype.forEach.call(source, (item) => Set.prototype.add.call(shell, convert(item)));
  }
  copyProperties(source, shell, convert);
}

/**
 * Gives `shell` the own properties of `source`, hidden ones too, with each value passed through
 * `convert`. They are defined and not assigned, so that no setter of the class runs.
 */
export function copyProperties(
  source: object,
  shell: object,
  convert: (value: unknown) => unknown,
): void {
  for (const key of Reflect.ownKeys(source)) {
    const fixed = Object.getOwnPropertyDescriptor(shell, key);
    // A runtime's own bookkeeping, which the shell's constructor has set up afresh.
    if (fixed && (typeof key === "symbol" || fixed.writable === false)) continue;
    const value = convert((source as Fields)[key]);
    const enumerable = propertyIsEnumerable.call(source, key);
    const configurable = fixed?.configurable ?? true;
    Object.defineProperty(shell, key, { value, enumerable, writable: true, configurable });
  }
}
