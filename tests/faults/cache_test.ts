// SharedCache against real outages, real processes, and processes that still run release 1.0.

import { Cluster } from "ioredis";
import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settled } from "node:timers/promises";
import { createCluster } from "redis";
import { redisStore } from "../../cache/redis.ts";
import { SharedCache } from "../../cache/shared_cache.ts";
import { sqliteStore } from "../../cache/sqlite.ts";
import { stampede, startCacheProcess } from "../support/cache_processes.ts";
import {
  checkTagsAndStaleValues,
  keepOnlyLocally,
  onRedis,
  startLoad,
  until,
  withStores,
} from "../support/cache_stores.ts";
import { skip, startRedis } from "../support/redis.ts";
import { REDIS_CLIENTS } from "../support/redis_clients.ts";
import { startRedisCluster } from "../support/redis_setups.ts";
import { releasedFile, RELEASES, skipWithoutRelease } from "../support/released.ts";
import { sqliteTest } from "../support/sqlite.ts";
import { tempDir } from "../support/temp_dir.ts";

const HOUR = 3_600_000;
const local = { ttl: HOUR };
const tags = ["t"];

async function checkAnnouncements({ pair, store }) {
  const prefix = "p[1]*:";
  const [cache] = pair({ prefix, local });
  const [, writer] = pair({ prefix });
  const [, outer] = pair({ prefix: "p" });
  const changes = [
    () => writer.set("é", "new"),
    () => writer.delete("é"),
    () => writer.deleteTag("t"),
    () => writer.clear(),
    () => outer.clear(),
  ];
  for (const change of changes) {
    await keepOnlyLocally(cache, store, "é", prefix);
    await change();
    await until(async () => await cache.get("é") !== "copy");
  }
}

onRedis("a change by any cache reaches every local copy", checkAnnouncements, { keyPrefix: "k*:" });

onRedis("local copies go with the connection, and return with it", async (stores) => {
  const { pair, store, server, send } = stores;
  const errors = [];
  const [cache] = pair({ local, onError: ({ message }) => errors.push(message) });
  const losses = [() => send("CLIENT", "KILL", "TYPE", "pubsub"), () => server.restart()];
  for (const [index, lose] of losses.entries()) {
    await keepOnlyLocally(cache, store, "a");
    await lose();
    await until(() => errors.length > index);
    assert.match(errors[index], /^Cannot follow changes in Redis, so no local copy is kept: ./);
    await until(() => send("PING").catch(() => {}));
    assert.equal(await cache.get("a"), undefined);
  }
  await keepOnlyLocally(cache, store, "a");
  await cache.close();
  await until(async () => await send("PUBSUB", "NUMPAT") === 0);
});

onRedis("failOpen answers while Redis is paused, stopped or empty", async (stores) => {
  const { pair, server, peer } = stores;
  const errors = [];
  const onError = (error) => errors.push(error);
  const options = { failOpen: true, singleLoad: true, loadTimeout: HOUR, timeout: 200, onError };
  const [cache] = pair({ ...options, local });
  const outages = [[server.pause, server.resume], [server.stop, server.restart]];
  for (const [index, [begin, end]] of outages.entries()) {
    const key = `${index}`;
    const isStored = async (key) => await cache.getOrLoad(key, () => 3) && await peer.get(key);
    await until(() => isStored(`before ${key}`));
    const cut = await startLoad(cache, `cut ${key}`);
    await begin();
    assert.equal(await cut.finish(1), 1);
    await assert.rejects(cache.set("written", 1));
    await assert.rejects(cache.delete("written"));
    const reads = Promise.all([cache.getOrLoad(key, () => 2), cache.get(`before ${key}`)]);
    assert.deepEqual(await Promise.race([reads, settled()]), [2, undefined]);
    assert.ok(errors.length > index);
    await end();
    await until(() => isStored(key).catch(() => {}));
  }
});

onRedis("a load that began before Redis restarted empty is not stored", async (stores) => {
  const { cache, peer, server, send } = stores;
  const load = await startLoad(cache, "a");
  await server.restart();
  await until(() => send("PING").catch(() => {}));
  await load.finish("old");
  await until(() => peer.get("a").then((value) => value === undefined, () => false));
});

async function checkProcesses(place, store) {
  // Processes are slow to start, so the full number meets on one kind of store.
  const processes = place.library === "ioredis" ? 8 : 3;
  assert.deepEqual(await stampede(place, { processes, calls: 100 }), { loads: 1, answers: 1 });

  const options = { singleLoad: true, loadTimeout: 500 };
  await using loading = startCacheProcess(
    place,
    options,
    `await cache.getOrLoad("a", () => process.kill(process.pid, "SIGKILL"));`,
  );
  assert.equal((await loading.done).signal, "SIGKILL");
  const cache = new SharedCache({ store, ...options, loadTimeout: HOUR, timeout: 60_000 });
  assert.deepEqual([await cache.getOrLoad("a", () => 1), await cache.get("a")], [1, 1]);
}

const PROCESSES = "many processes make one load, and another takes over from one that is killed";
onRedis(
  PROCESSES,
  ({ library, server, store }) => checkProcesses({ library, url: server.url }, store),
);
sqliteTest(`${PROCESSES} (SQLite)`, async () => {
  using dir = tempDir();
  const path = dir.at("cache.db");
  using store = sqliteStore({ path });
  await checkProcesses({ path }, store);
});

test("tags, clear and local copies work on a Cluster", { skip }, async () => {
  await using cluster = await startRedisCluster();
  const first = new Cluster(cluster.nodes).on("error", () => {});
  const rootNodes = cluster.servers.map(({ url }) => ({ url }));
  const second = await createCluster({ rootNodes }).on("error", () => {}).connect();
  try {
    for (const clients of [[first, second], [second, first]]) {
      await withStores(...clients.map((client) => redisStore(client)), async (stores) => {
        const { cache, peer } = stores;
        const keys = [..."abcdefgh"];
        for (const remove of [() => peer.deleteTag("t"), () => peer.clear()]) {
          await Promise.all(keys.map((key) => cache.set(key, key, { tags })));
          assert.deepEqual(await peer.getMany(keys), keys);
          await remove();
          assert.deepEqual(await cache.getMany(keys), keys.map(() => undefined));
        }
        await checkAnnouncements(stores);
      });
    }
  } finally {
    first.disconnect();
    second.destroy();
  }
});

async function shareRedisWith(release) {
  const released = {
    ...await import(releasedFile("cache/shared_cache.ts", release)),
    ...await import(releasedFile("cache/redis.ts", release)),
  };
  await using server = await startRedis();
  using connection = await REDIS_CLIENTS.ioredis(server.url);
  const oldStore = released.redisStore(connection.client);
  const old = new released.SharedCache({ store: oldStore, timeout: 60_000 });
  const options = { singleLoad: true, staleIfError: HOUR, ttl: HOUR };

  await withStores(redisStore(connection.client), oldStore, async ({ cache, pair }) => {
    const [full, onOldStore] = pair(options);
    for (const [index, current] of [cache, full, onOldStore].entries()) {
      await old.set("old", index);
      await current.set("new", index, index ? { tags } : {});
      assert.deepEqual([await current.get("old"), await old.get("new")], [index, index]);

      for (const [loader, deleter] of [[old, current], [current, old]]) {
        const load = await startLoad(loader, "raced", { tags });
        assert.equal(await deleter.get("raced"), undefined);
        await deleter.delete("raced");
        await load.finish("outdated");
        assert.equal(await deleter.get("raced"), undefined);
      }
    }

    await full.set("stale", "old", { ttl: 0 });
    const refresh = await startLoad(full, "stale");
    await old.set("stale", "set");
    await refresh.finish("outdated");
    assert.equal(await full.get("stale"), "set");

    const load = await startLoad(old, "cleared");
    await cache.clear();
    await load.finish("outdated");
    assert.equal(await old.get("cleared"), undefined);
  });
}

const STALE = { ttl: HOUR, staleIfError: HOUR, timeout: 60_000 };
const withRelease = { skip: skip || skipWithoutRelease };

for (const release of RELEASES) {
  test(
    `release ${release} shares a Redis with this one`,
    withRelease,
    () => shareRedisWith(release),
  );
}

test("release 1.1.0 shares tags and stale values on Redis", withRelease, async () => {
  const { SharedCache } = await import(releasedFile("cache/shared_cache.ts", "1.1.0"));
  const released = await import(releasedFile("cache/redis.ts", "1.1.0"));
  await using server = await startRedis();
  using connection = await REDIS_CLIENTS.ioredis(server.url);
  const oldStore = released.redisStore(connection.client);
  await using old = new SharedCache({ store: oldStore, ...STALE });
  await withStores(
    redisStore(connection.client),
    oldStore,
    ({ pair }) => checkTagsAndStaleValues(old, pair(STALE)[0]),
  );
});
