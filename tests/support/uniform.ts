import assert from "node:assert/strict";

/**
 * Asserts that `values` spread evenly over `kinds` distinct ones. The bound on chi-squared is
 * Laurent and Massart's, which an even source passes in all but one of 10^10 runs.
 */
export function assertUniform(values: Iterable<unknown>, kinds: number): void {
  const counts = new Map<unknown, number>();
  let total = 0;
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
    total++;
  }
  assert.equal(counts.size, kinds);
  const expected = total / kinds;
  const chiSquared = [...counts.values()].reduce(
    (sum, n) => sum + (n - expected) ** 2 / expected,
    0,
  );
  const bound = kinds - 1 + 2 * Math.sqrt((kinds - 1) * 24) + 48;
  assert.ok(chiSquared < bound, `chi-squared is ${chiSquared}, over ${bound}`);
}
