/** Starts every key that stands for a whole call, so that no lone argument is taken for one. */
const MARK = "\0";

/**
 * Makes a function that gives two calls the same `Map` key exactly when their `this` and their
 * arguments are the same, as a `Map` compares them.
 */
export function createCallKey(): (self: unknown, args: readonly unknown[]) => unknown {
  const objects = new WeakMap<object, number>();
  // Not every runtime can hold a symbol weakly.
  const symbols = new Map<symbol, number>();
  let count = 0;

  const idIn = <T>(
    ids: { get(key: T): number | undefined; set(key: T, id: number): void },
    key: T,
  ) => {
    if (ids.get(key) === undefined) ids.set(key, count++);
    return `#${ids.get(key)}`;
  };
  const encode = (value: unknown): string => {
    if (typeof value === "string") return `"${value.length}:${value}`;
    if (typeof value === "bigint") return `${value}n`;
    if (typeof value === "symbol") return idIn(symbols, value);
    return Object(value) === value ? idIn(objects, value as object) : String(value);
  };

  return (self, args) => {
    const first = args[0];
    const alone = self === undefined && args.length === 1;
    if (alone && !(typeof first === "string" && first.startsWith(MARK))) return first;
    let key = MARK + encode(self);
    for (const arg of args) key += `,${encode(arg)}`;
    return key;
  };
}
