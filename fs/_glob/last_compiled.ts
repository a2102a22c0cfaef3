import type { Patterns } from "./patterns.ts";

let last: { key: string; patterns: Patterns } | undefined;

/** Compiles unless the key is that of the call before, as it is in a loop over many paths. */
export function compileOnce(key: string, compile: () => Patterns): Patterns {
  if (last?.key !== key) last = { key, patterns: compile() };
  return last.patterns;
}
