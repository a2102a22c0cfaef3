import { LRUCache } from "lru-cache";
import { ours } from "../built.ts";
import { random, times } from "../data.ts";
import { forEachShape, type Job } from "../job.ts";

/** A few keys get most of the requests. */
const skewed = (keys: number): number => Math.floor(keys ** random());

const MemoryCache: Job = {
  floor: 1,
  goal: 1.3,
  shapes: forEachShape<{ max: number; keys: (string | number)[] }>({
    "1,000 string keys": () => {
      const names = times(1e4, (n) => `user:${n}`);
      return { max: 1000, keys: times(2e5, () => names[skewed(1e4)]!) };
    },
    "100,000 number keys": () => ({
      max: 1e5,
      keys: times(1e6, () => skewed(1e7)),
    }),
  }, ({ max, keys }) => {
    const options = { max, ttl: 600_000 };
    // One loop each, so that neither shares a call site with the other.
    return {
      contenders: {
        "ours": () => {
          const cache = new ours.MemoryCache<string | number, number>(options);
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
    };
  }),
};

export const jobs: Record<string, Job> = { MemoryCache };
