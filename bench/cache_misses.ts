// Counts the misses of `eviction: "frequency"` as a share of lru-cache's. The counts are exact.
//
//   npm run bench:misses -- [trace …]
//
// A trace is a file of keys, each a 32-bit big-endian integer. Its first million keys are used.
// Without a trace, workloads are generated. Each runs with room for 1% and 10% of its distinct keys.

import { LRUCache } from "lru-cache";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import process from "node:process";
import { ours } from "./built.ts";
import { random, times } from "./data.ts";

/** The most that the geometric mean of the shares may be. No single share may be above 1. */
const FLOOR = 0.95;
const GOAL = 0.88;
const MOST_KEYS = 1_000_000;

function readTrace(path: string): number[] {
  const bytes = readFileSync(path);
  if (bytes.length === 0 || bytes.length % 4 !== 0 || bytes.toString("latin1", 1, 5) === "7zXZ") {
    throw new Error(`Cannot read ${path}: it is not an unpacked list of 32-bit keys`);
  }
  return times(Math.min(bytes.length / 4, MOST_KEYS), (index) => bytes.readInt32BE(index * 4));
}

function generate(): [name: string, keys: number[]][] {
  const skewed = (): number => Math.floor(100_000 ** random());
  return [
    ["skewed keys", times(500_000, skewed)],
    ["with scans", times(500_000, (n) => n % 50_000 < 5000 ? -n : skewed())],
    ["with changing favorites", times(500_000, (n) => skewed() + 1000 * Math.floor(n / 100_000))],
  ];
}

function countMisses(
  cache: { get(key: number): unknown; set(key: number, value: true): unknown },
  keys: readonly number[],
): number {
  let misses = 0;
  for (const key of keys) {
    if (cache.get(key)) continue;
    cache.set(key, true);
    misses++;
  }
  return misses;
}

const paths = process.argv.slice(2);
const workloads = paths.length > 0
  ? paths.map((path) => [basename(path), readTrace(path)] as const)
  : generate();

console.log("| workload | requests | max | lru-cache | frequency | share |");
console.log("| --- | --: | --: | --: | --: | --: |");
const shares = workloads.flatMap(([name, keys]) =>
  [0.01, 0.1].map((part) => {
    const max = Math.max(Math.round(new Set(keys).size * part), 1);
    const theirs = countMisses(new LRUCache<number, true>({ max }), keys);
    const own = countMisses(new ours.MemoryCache<number>({ max, eviction: "frequency" }), keys);
    const cells = [name, keys.length, max, theirs, own, (own / theirs).toFixed(3)];
    console.log(`| ${cells.join(" | ")} |`);
    return own / theirs;
  })
);
const mean = shares.reduce((product, share) => product * share) ** (1 / shares.length);
console.log(`\nGeometric mean: ${mean.toFixed(3)} (floor ${FLOOR}, goal ${GOAL})`);
if (mean > FLOOR || shares.some((share) => share > 1)) process.exitCode = 1;
