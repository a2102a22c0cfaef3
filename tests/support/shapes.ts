import process from "node:process";
import { isDeepStrictEqual } from "node:util";
import { fc } from "./property.ts";

/** The nesting that every deep operation handles. */
export const DEPTH = 100_000;

/** `leaf`, wrapped {@linkcode DEPTH} times. */
export function nested(leaf: unknown, wrap = (next: unknown): unknown => ({ next })): unknown {
  for (let level = 0; level < DEPTH; level++) leaf = wrap(leaf);
  return leaf;
}

/** What lies {@linkcode DEPTH} `next` properties down. */
export function innermost(value: unknown): unknown {
  for (let level = 0; level < DEPTH; level++) value = (value as { next: unknown }).next;
  return value;
}

/** 60 objects with 2^60 paths through them. */
export function doubled(leaf: unknown, wrap = (x: unknown): unknown => [x, x]): unknown {
  for (let level = 0; level < 60; level++) leaf = wrap(leaf);
  return leaf;
}

/** Bun's own deep equality, the judge there, fails on a map with two equal objects as keys. */
const clash = ([a]: unknown[], [b]: unknown[]): boolean =>
  "bun" in process.versions && isDeepStrictEqual(a, b);

/** Values of all the built-in kinds, with few enough keys that two are often alike. */
export const anyValue: fc.Arbitrary<unknown> = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4, depthIdentifier: "value" },
    fc.constantFrom(0, -0, 1, NaN, "", "a", null, undefined, true, 1n),
    fc.integer({ min: 0, max: 1 }).map((time) => new Date(time)),
    fc.uint8Array({ maxLength: 2, max: 1 }),
    fc.constantFrom("a", "b").map((source) => new RegExp(source)),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.array(tie("value"), { maxLength: 3 }).map((items) => new Set(items)),
    fc.uniqueArray(fc.tuple(tie("value"), tie("value")), { maxLength: 3, comparator: clash }).map((
      all,
    ) => new Map(all)),
    {
      weight: 3,
      arbitrary: fc
        .array(fc.tuple(fc.constantFrom("a", "b", "valueOf", "__proto__"), tie("value")), {
          maxLength: 3,
        })
        .map((entries) => Object.fromEntries(entries)),
    },
  ),
})).value;
