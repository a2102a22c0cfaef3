import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { RESP_TYPES } from "redis";
import { runCommand, runScript } from "../tests/support/child.ts";
import { skip, startRedis } from "../tests/support/redis.ts";
import { REDIS_CLIENTS } from "../tests/support/redis_clients.ts";
import { denoPath, ROOT } from "../tools/runtime.ts";
import { redisStore } from "./redis.ts";
import { SharedCache } from "./shared_cache.ts";

function onRedis(name, run, clientOptions) {
  for (const [library, connect] of Object.entries(REDIS_CLIENTS)) {
    test(`redisStore() ${name} (${library})`, { skip }, async () => {
      await using server = await startRedis();
      using connection = await connect(server.url, clientOptions);
      const store = redisStore(connection.client);
      const cache = new SharedCache({ store, prefix: "p:", timeout: 60_000 });
      await run({ server, store, cache, library, send: connection.send });
    });
  }
}

onRedis("writes and reads the released format", async ({ cache, send }) => {
  await cache.set("é", { name: "Zoë", tags: [1, null] });
  assert.equal(await send("GET", "p:é"), '{"haversack":1,"value":{"name":"Zoë","tags":[1,null]}}');
  assert.equal(await send("STRLEN", "p:é"), 55);
  assert.equal(await send("PTTL", "p:é"), -1);

  await cache.getOrLoad("a", async () => {
    assert.match(await send("GET", "p:a"), /^\{"haversack":1,"loading":"\w{22}"\}$/);
    assert.equal(Math.ceil(await send("PTTL", "p:a") / 600_000), 1);
    return "x";
  }, { ttl: 3_600_000 });
  assert.equal(await send("GET", "p:a"), '{"haversack":1,"value":"x"}');
  assert.equal(Math.ceil(await send("PTTL", "p:a") / 600_000), 6);

  await send("SET", "p:b", '{ "value": [true], "haversack": 1, "later": 0 }');
  await send("SET", "p:c", '{"haversack":1,"loading":"token"}');
  assert.deepEqual([await cache.get("b"), await cache.get("c")], [[true], undefined]);
});

onRedis("applies the client's keyPrefix to every command", async ({ cache, send }) => {
  await cache.set("a", 1);
  await cache.set("b", 1, { ttl: 1e9 });
  await cache.getOrLoad("c", () => 1);
  assert.equal(await cache.delete("a"), true);
  assert.deepEqual((await send("KEYS", "*")).sort(), ["app:p:b", "app:p:c"]);
  assert.equal(await cache.get("c"), 1);
}, { keyPrefix: "app:" });

onRedis("names a key of another type, and can delete it", async ({ cache, send }) => {
  await send("LPUSH", "p:a", "item");
  await assert.rejects(cache.get("a"), /Cannot get the cache entry "p:a": WRONGTYPE/);
  await assert.rejects(cache.getOrLoad("a", assert.fail), /"p:a": WRONGTYPE/);
  assert.equal(await cache.delete("a"), true);
  assert.equal(await send("EXISTS", "p:a"), 0);
});

onRedis("fails in bounded time without Redis, and recovers", async ({ server, store, cache }) => {
  const hasty = new SharedCache({ store, timeout: 50 });
  const failEverywhere = (expected) =>
    Promise.all(
      [hasty.get("a"), hasty.set("b", 1), hasty.delete("c"), hasty.getOrLoad("d", assert.fail)]
        .map((call) => assert.rejects(call, expected)),
    );
  server.pause();
  await failEverywhere({ name: "TimeoutError", timeout: 50, message: /not answer within 50 ms$/ });
  server.resume();
  assert.equal(await cache.getOrLoad("a", () => 1), 1);
  await server.kill();
  await failEverywhere(/Cannot \w+ the cache entry "\w": ./);
  await hasty.close();
  await server.restart();
  assert.equal(await cache.getOrLoad("a", () => 2), 2);
});

onRedis("leaves nothing that keeps a process alive", async ({ server, library }) => {
  const { status, stdout, stderr } = await runScript(`
    import { SharedCache } from "@/cache/mod.ts";
    import { redisStore } from "@/cache/redis.ts";
    import { REDIS_CLIENTS } from "@/tests/support/redis_clients.ts";
    const { client } = await REDIS_CLIENTS["${library}"]("${server.url}");
    const cache = new SharedCache({ store: redisStore(client), timeout: Infinity });
    await cache.getOrLoad("a", () => 1);
    await cache.close();
    console.log(await client.ping());
    await client.quit();`);
  assert.deepEqual({ status, stdout }, { status: 0, stdout: "PONG\n" }, stderr);
});

test("redisStore() takes a node-redis client that replies with bytes", { skip }, async () => {
  await using server = await startRedis();
  using connection = await REDIS_CLIENTS["node-redis"](server.url);
  const client = connection.client.withTypeMapping({ [RESP_TYPES.BLOB_STRING]: Buffer });
  const cache = new SharedCache({ store: redisStore(client) });
  await cache.getOrLoad("a", () => "é");
  assert.equal(await cache.get("a"), "é");
});

test("redisStore() refuses what is not a client", () => {
  for (const client of [undefined, "a URL", new Map(), Promise.resolve()]) {
    assert.throws(
      () => redisStore(client),
      /^TypeError: .*"client" must be an ioredis or node-redis/,
    );
  }
});

test("real clients and interface values pass a strict type check", async () => {
  const command = [denoPath(), "check", "--quiet", "cache/testdata/types.ts"];
  const { status, stderr } = await runCommand(command, { cwd: ROOT, timeout: 300_000 });
  assert.equal(status, 0, stderr);
});
