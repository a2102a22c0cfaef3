import { Redis } from "ioredis";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { createClient, createClientPool, RESP_TYPES } from "redis";
import { sleep } from "../async/sleep.ts";
import { onRedis as onEachClient, startLoad, until } from "../tests/support/cache_stores.ts";
import { runCommand, runScript } from "../tests/support/child.ts";
import { skip, startRedis } from "../tests/support/redis.ts";
import { REDIS_CLIENTS } from "../tests/support/redis_clients.ts";
import { denoPath, ROOT, RUNTIME } from "../tools/runtime.ts";
import { redisStore } from "./redis.ts";
import { SharedCache } from "./shared_cache.ts";

function onRedis(name, run, clientOptions) {
  const start = (stores) => run({ ...stores, cache: stores.pair({ prefix: "p:" })[0] });
  onEachClient(`redisStore() ${name}`, start, clientOptions);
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

onRedis("writes and reads tags and stale values in their format", async ({ pair, send }) => {
  const [cache] = pair({ prefix: "p:", staleIfError: Infinity });
  await send("SET", "p:__haversack_tag__:a%20b", '{"haversack":1,"version":"v1","until":null}');
  await send("SET", "p:a", '{"haversack":1,"tagged":"a%20b=v1","value":1}');
  await send("SET", "p:b", '{"haversack":1,"tagged":"a%20b=v0","value":2}');
  await send("SET", "p:c", '{"haversack":1,"freshUntil":5,"value":3}');
  assert.deepEqual(await cache.getMany(["a", "b", "c"]), [1, undefined, undefined]);
  assert.equal(await cache.getOrLoad("c", assert.fail), 3);
  await cache.set("d", 4, { tags: ["a b"], ttl: 1 });
  assert.match(
    await send("GET", "p:d"),
    /^\{"haversack":1,"tagged":"a%20b=v1","freshUntil":\d{13},"value":4\}$/,
  );
  const load = await startLoad(cache, "e", { tags: ["a b"] });
  assert.match(
    await send("GET", "p:e"),
    /^\{"haversack":1,"loading":"\w{22}","loadingTagged":"a%20b=v1"\}$/,
  );
  await load.finish(5);
});

onRedis("reads many keys and their tags with one command", async ({ cache, send }) => {
  await cache.set("a", 1, { tags: ["x", "y"] });
  await cache.set("b", 2, { tags: ["gone"] });
  await cache.deleteTag("gone");
  await send("CONFIG", "RESETSTAT");
  assert.deepEqual(await cache.getMany(["a", "b", "c"]), [1, undefined, undefined]);
  assert.match(`${await send("INFO", "commandstats")}`, /cmdstat_eval:calls=1,/);
}, { keyPrefix: "app:" });

onRedis("clears no other program's keys", async ({ cache, peer, send }) => {
  await send("MSET", "session", "1", "p:damaged", "{");
  await send("LPUSH", "queue", "job");
  await cache.set("a", 1, { tags: ["t"] });
  await peer.set("b", 1, { tags: ["t"] });
  await cache.clear();
  await peer.clear();
  assert.deepEqual((await send("KEYS", "*")).sort(), ["queue", "session"]);
});

onRedis("needs few rights, and keeps no copy without more", async ({ pair, send, peer }) => {
  const rights = ["+get", "+set", "+psetex", "+del", "+eval", "+pttl", "+@connection", "+info"];
  await send("ACL", "SETUSER", "default", "resetchannels", "-@all", ...rights);
  const errors = [];
  const [cache] = pair({ local: { ttl: Infinity }, onError: (error) => errors.push(error) });
  await cache.set("a", 1);
  await until(() => errors.length > 0);
  assert.equal(await cache.get("a"), 1);
  assert.equal(await peer.delete("a"), true);
  assert.equal(await cache.get("a"), undefined);
  assert.match(errors[0].message, /no local copy is kept: NOPERM/);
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

onRedis("replaces bytes that are no text under failOpen", async ({ pair, send, cache }) => {
  await send("SET", "p:a", Buffer.from([0x1f, 0x8b, 0xff]));
  await assert.rejects(cache.getOrLoad("a", () => 1), { name: "ParseError" });
  const [lenient] = pair({ prefix: "p:", failOpen: true });
  assert.deepEqual([await lenient.getOrLoad("a", () => 2), await cache.get("a")], [2, 2]);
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
    await new SharedCache({ store: redisStore(client), local: {}, timeout: Infinity }).get("a");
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

test("redisStore() reads past node-redis's clientSideCache", { skip }, async () => {
  await using server = await startRedis();
  const options = { url: server.url, RESP: 3, clientSideCache: {} };
  const client = await createClient(options).connect();
  try {
    for (const local of [undefined, {}]) {
      await using cache = new SharedCache({ store: redisStore(client), local, timeout: 60_000 });
      for (let count = 0; count < 20; count++) {
        await cache.get("a");
        assert.equal((await Promise.all([cache.set("a", count), cache.get("a")]))[1], count);
      }
    }
  } finally {
    client.destroy();
  }
});

test("redisStore() keeps the order of calls on a node-redis pool", { skip }, async () => {
  await using server = await startRedis();
  const pool = await createClientPool({ url: server.url }, { minimum: 4 }).connect();
  // Each write is slow to leave, as on a connection that is busy or still opening.
  const send = pool.eval.bind(pool);
  pool.eval = async (script, options) => {
    if (script.includes("PUBLISH")) await sleep(5);
    return await send(script, options);
  };
  try {
    for (const local of [undefined, { ttl: Infinity }]) {
      await using cache = new SharedCache({ store: redisStore(pool), local, timeout: 60_000 });
      assert.equal((await Promise.all([cache.set("a", 1), cache.get("a")]))[1], 1);
      for (const remove of [() => cache.delete("a"), () => cache.deleteTag("t")]) {
        await cache.set("a", 2, { tags: ["t"] });
        assert.equal((await Promise.all([remove(), cache.get("a")]))[1], undefined);
        assert.equal(await cache.get("a"), undefined);
      }
    }
  } finally {
    pool.destroy();
  }
});

test("redisStore() refuses a client that returns no promises", () => {
  const [node, io] = [createClient(), new Redis({ lazyConnect: true })];
  for (const client of [node.legacy(), node.multi(), io.pipeline()]) {
    assert.throws(() => redisStore(client), /^TypeError: .*"client" must be one that returns prom/);
  }
  assert.ok(redisStore(createClientPool()).get);
});

test("redisStore() refuses what is not a client", () => {
  for (const client of [undefined, "a URL", new Map(), Promise.resolve()]) {
    assert.throws(
      () => redisStore(client),
      /^TypeError: .*"client" must be an ioredis or node-redis/,
    );
  }
});

// Once is enough, since Deno does the checking whichever runtime asks.
if (RUNTIME === "deno") {
  test("real clients and interface values pass a strict type check", async () => {
    const command = [denoPath(), "check", "--quiet", "cache/testdata/types.ts"];
    const { status, stderr } = await runCommand(command, { cwd: ROOT, timeout: 300_000 });
    assert.equal(status, 0, stderr);
  });
}
