import { type Fields, isObject, type Kind, kindOf } from "./_kind.ts";
import { fillShell, isShared, shellOf } from "./_shell.ts";

/** `deepClone` with a callback, kept apart so that the usual case never has to look for one. */
export function cloneWith(value: unknown, custom: (value: unknown) => unknown): unknown {
  const copies = new Map<object, unknown>();
  const unfilled: [source: Fields, copy: Fields, kind: Kind][] = [];
  const clone = (source: unknown): unknown => {
    let copy = isObject(source) ? copies.get(source) : undefined;
    if (copy !== undefined) return copy;
    copy = custom(source);
    if (!isObject(source)) return copy === undefined ? source : copy;
    if (copy === undefined) {
      const kind = kindOf(source);
      if (kind === "Opaque" || isShared(source, kind)) copy = source;
      else unfilled.push([source, (copy = shellOf(source, kind)) as Fields, kind]);
    }
    copies.set(source, copy);
    return copy;
  };
  const result = clone(value);
  for (const [source, copy, kind] of unfilled) fillShell(source, copy, kind, clone);
  return result;
}
