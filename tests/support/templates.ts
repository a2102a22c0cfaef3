import { fc } from "./property.ts";

const PARTS = [
  ["", "+"],
  ["", "", "0", "'_", "'0", "''"],
  ["", "-"],
  ["", "1", "4", "12", "007"],
  ["", "", ".0", ".1", ".3", ".20"],
  [..."bcdefgijostTuvxX"],
];

/** `sprintf` placeholders with every flag and type, each after one of `starts`. */
export function placeholders(...starts: string[]): fc.Arbitrary<string> {
  return fc.tuple(...[starts, ...PARTS].map((choices) => fc.constantFrom(...choices)))
    .map((parts) => parts.join(""));
}

/** Values to fill them with, fitting or not. */
export const templateValues: fc.Arbitrary<unknown> = fc.oneof(
  fc.integer(),
  fc.integer({ min: -999, max: 999 }).map((n) => n / 8),
  fc.double(),
  fc.string({ unit: "grapheme", maxLength: 6 }),
  fc.constantFrom<unknown>(
    ...[null, undefined, true, false, NaN, -0, -Infinity, 1e21, 1e-7, 7n],
    ...["", " ", "12", "-3.75", "+4", " 5 ", "1e3", "0x1f", "12px", "%s"],
    ...[[], [-2], [1, [2]], { a: { b: 1 } }, new Date(0), /x/, () => -8],
  ),
);
