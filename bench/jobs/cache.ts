import { BentoCache, bentostore } from "bentocache";
import { memoryDriver } from "bentocache/drivers/memory";
import { LRUCache } from "lru-cache";
import type { EvictionPolicy } from "../../cache/mod.ts";
import { ours } from "../built.ts";
import { random, times } from "../data.ts";
import { forEachShape, type Job } from "../job.ts";

/** A few keys get most of the requests. */
const skewed = (keys: number): number => Math.floor(keys ** random());

interface Workload {
  readonly options: { max: number; ttl?: number };
  readonly keys: (string | number)[];
}

function stringKeys(distinct: number, requests: number): string[] {
  const names = times(distinct, (n) => `user:${n}`);
  return times(requests, () => names[skewed(distinct)]!);
}

const WORKLOADS: Record<string, () => Workload> = {
  "1,000 string keys": () => ({ options: { max: 1000, ttl: 600_000 }, keys: stringKeys(1e4, 2e5) }),
  "10,000 of 60,000 string keys, no ttl": () => ({
    options: { max: 1e4 },
    keys: stringKeys(6e4, 5e5),
  }),
  "100,000 number keys": () => ({
    options: { max: 1e5, ttl: 600_000 },
    keys: times(1e6, () => skewed(1e7)),
  }),
};

function readThrough(eviction: EvictionPolicy): Job["shapes"] {
  return forEachShape(WORKLOADS, ({ options, keys }) => {
    // One loop each, so that neither shares a call site with the other.
    return {
      contenders: {
        "ours": () => {
          const cache = new ours.MemoryCache<string | number, number>({ ...options, eviction });
          let hits = 0;
          for (const key of keys) {
            cache.get(key) === undefined ? cache.set(key, 1) : hits++;
          }
          return hits;
        },
        "lru-cache": () => {
          const cache = new LRUCache<string | number, number>({
            ...options,
            ttlResolution: 0,
          });
          let hits = 0;
          for (const key of keys) {
            cache.get(key) === undefined ? cache.set(key, 1) : hits++;
          }
          return hits;
        },
      },
      // Another policy has other hits, which cache_misses.ts compares.
      answer: (hits: number) => eviction === "recency" ? hits : hits > 0,
    };
  });
}

/** Both keep text and parse it at each hit, so that every reader gets a copy. */
const localHit: Job = {
  floor: 2,
  goal: 3,
  shapes: forEachShape<(id: number) => unknown>({
    "1,000 numbers": () => (id) => id,
    "1,000 small records": () => (id) => ({
      id,
      name: `User ${id}`,
      roles: ["reader"],
    }),
  }, (valueOf) => {
    const ttl = 3_600_000;
    const ids = times(20_000, () => skewed(1000));
    const keys = times(1000, (id) => `user:${id}`);
    const cache = new ours.SharedCache({ ttl, local: { max: 1000, ttl } });
    const l1 = bentostore().useL1Layer(memoryDriver({ maxItems: 1000 }));
    const bento = new BentoCache({ default: "l1", stores: { l1 }, ttl }).use(
      "l1",
    );
    // The first, untimed run loads each key. From then on no call leaves the local tier.
    return {
      contenders: {
        "ours": async () => {
          const values: unknown[] = [];
          for (const id of ids) {
            values.push(await cache.getOrLoad(keys[id]!, () => valueOf(id)));
          }
          return values;
        },
        "BentoCache": async () => {
          const values: unknown[] = [];
          for (const id of ids) {
            values.push(
              await bento.getOrSet({
                key: keys[id]!,
                factory: () => valueOf(id),
              }),
            );
          }
          return values;
        },
      },
    };
  }),
};

export const jobs: Record<string, Job> = {
  "MemoryCache": { floor: 1, goal: 1.3, shapes: readThrough("recency") },
  "MemoryCache, by frequency": { floor: 0.8, goal: 1, shapes: readThrough("frequency") },
  "SharedCache, local hit": localHit,
};
