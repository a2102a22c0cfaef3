import { BentoCache, bentostore } from "bentocache";
import { memoryDriver } from "bentocache/drivers/memory";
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
  MemoryCache,
  "SharedCache, local hit": localHit,
};
