// Type-checked, never run.

import type { Cluster, Redis } from "ioredis";
import { createClient, createClientPool, createCluster, type RedisClientType } from "redis";
import { type CacheLoader, type CacheSetOptions, memoize, MemoryCache, SharedCache } from "../mod.ts";
import { redisStore } from "../redis.ts";

interface User {
  name: string;
  nickname?: string;
}

/** Subclasses that know only a fixed `ttl`. */
export class Logged extends MemoryCache<string, User> {
  override getOrLoad(key: string, loader: CacheLoader<string, User>, options?: CacheSetOptions) {
    return super.getOrLoad(key, loader, options);
  }
}
export class LoggedShared extends SharedCache<User> {
  override set(key: string, value: User, options?: CacheSetOptions) {
    return super.set(key, value, options);
  }
  override getOrLoad<Loaded extends User | undefined = User>(
    key: string,
    loader: CacheLoader<string, Loaded>,
    options?: CacheSetOptions,
  ) {
    return super.getOrLoad(key, loader, options);
  }
}

export function clients(single: Redis, cluster: Cluster, annotated: RedisClientType): void {
  redisStore(single);
  redisStore(cluster);
  redisStore(annotated);
  redisStore(createClient());
  redisStore(createClient({ RESP: 2 }));
  redisStore(createClientPool());
  redisStore(createCluster({ rootNodes: [] }));
  // @ts-expect-error: not a client
  redisStore(new Map());
}

export async function values(find: (id: string) => Promise<User | undefined>): Promise<void> {
  const users = new SharedCache<User>();
  (await users.getOrLoad("1", (name) => ({ name }))) satisfies User;
  (await users.getOrLoad("1", find)) satisfies User | undefined;
  // @ts-expect-error: the loader may find nothing
  (await users.getOrLoad("1", find)) satisfies User;
  // @ts-expect-error: not a User
  await users.set("1", { name: 1 });

  const options = { tags: ["a"] as const, loadTimeout: 1 };
  (await users.getOrLoad("1", find, { ...options, ttl: (user) => user.name.length })) satisfies
    | User
    | undefined;
  await users.set("1", { name: "" }, { tags: options.tags });
  (await users.getMany(options.tags)) satisfies (User | undefined)[];
  await new MemoryCache<number, User>({ maxSize: 9, sizeOf: (user, id) => user.name.length + id })
    .getOrLoad(1, () => ({ name: "" }), { ttl: (user) => user.name.length });

  new MemoryCache<number, User>({ onEvict: (id, user) => user.name.repeat(id) });

  const repeat = memoize((text: string, count: number) => text.repeat(count), {
    key: (text) => text.toLowerCase(),
  });
  repeat("a", 2) satisfies string;
  // @ts-expect-error: the count is missing
  repeat("a");
}
