import type { IoRedisClient, NodeRedisClient } from "../../cache/redis.ts";

/** Connects a child process. It loads one library alone, since that is most of its work. */
export async function connect(
  library: string,
  url: string,
): Promise<IoRedisClient | NodeRedisClient> {
  if (library === "ioredis") return new (await import("ioredis")).Redis(url);
  return await (await import("redis")).createClient({ url }).connect();
}
