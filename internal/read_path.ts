/** Splits `a.b[0].c` into its keys. The empty path has none. */
export function splitPath(path: string): string[] {
  if (path === "") return [];
  return path.replace(/^\[(\d+)\]/, "$1").replace(/\[(\d+)\]/g, ".$1").split(".");
}

/**
 * Reads a key as data. Inherited values and getters count, such as a URL's `host`; inherited
 * methods and `__proto__` do not, so that `constructor` is found only where someone stored it.
 */
export function readKey(holder: unknown, key: PropertyKey): unknown {
  if (holder === null || holder === undefined) return undefined;
  const value = (holder as Record<PropertyKey, unknown>)[key];
  const mayBeMachinery = typeof value === "function" || key === "__proto__";
  return mayBeMachinery && !Object.hasOwn(holder, key) ? undefined : value;
}

/** Follows `keys` with {@linkcode readKey}. */
export function readPath(value: unknown, keys: readonly PropertyKey[]): unknown {
  for (const key of keys) value = readKey(value, key);
  return value;
}
