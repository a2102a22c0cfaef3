import { bytesOf, type Fields, type Kind } from "./_kind.ts";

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
    const enumerable = Object.prototype.propertyIsEnumerable.call(source, key);
    const configurable = fixed?.configurable ?? true;
    Object.defineProperty(shell, key, { value, enumerable, writable: true, configurable });
  }
}
