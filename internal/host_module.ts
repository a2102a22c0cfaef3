interface Host {
  process?: { getBuiltinModule?(name: string): unknown };
}

/** A built-in module of Node, Deno or Bun. The look-up needs no import, so browsers pass. */
export function hostModule<T>(name: string): Partial<T> | undefined {
  return (globalThis as Host).process?.getBuiltinModule?.(name) as Partial<T> | undefined;
}
