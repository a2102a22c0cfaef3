// Prints the bytes that a million entries or waiting tasks hold: footprint.ts <name>

import { LRUCache } from "lru-cache";
import process from "node:process";
import PQueue from "p-queue";
import { ours } from "./built.ts";

const COUNT = 1_000_000;
const task = (): void => {};

function fill<T>(holder: T, add: (holder: T, n: number) => unknown): T {
  for (let n = 0; n < COUNT; n++) add(holder, n);
  return holder;
}

const options = { max: COUNT, ttl: 600_000 };
const FILLS: Record<string, () => unknown> = {
  "WorkQueue": () => fill(new ours.WorkQueue({ paused: true }), (queue) => queue.add(task)),
  "p-queue": () => fill(new PQueue({ autoStart: false }), (queue) => queue.add(task)),
  "MemoryCache": () => fill(new ours.MemoryCache<number>(options), (cache, n) => cache.set(n, n)),
  "lru-cache": () => fill(new LRUCache(options), (cache, n) => cache.set(n, n)),
};

async function bytesInUse(): Promise<number> {
  // Buffers are freed a moment after the collection that finds them.
  for (let pass = 0; pass < 3; pass++) {
    (globalThis as unknown as { gc(): void }).gc();
    await ours.sleep(20);
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const before = await bytesInUse();
export const held: unknown = FILLS[process.argv[2]!]!();
console.log(await bytesInUse() - before);
