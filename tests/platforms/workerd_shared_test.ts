// Instances at module level, which overlapping requests share.

import assert from "node:assert/strict";
import { test } from "node:test";
import { until } from "../support/cache_stores.ts";
import { startWorker } from "./workerd.ts";

const HOUR = 3_600_000;

/** Serves `routes`, each of which gets the request's context. */
function serveRoutes(setup, routes, options) {
  const source = `
    import { KeyedMutex, Mutex, RateLimiter, Semaphore, sleep } from "@/async/mod.ts";
    import { MemoryCache, memoryStore, SharedCache } from "@/cache/mod.ts";
    import { WorkQueue } from "@/workqueue/mod.ts";
    const log = [];
    /** Waits, on timers of the current request, until the log has that many entries. */
    const logged = async (count) => { while (log.length < count) await sleep(5); };
    ${setup}
    const routes = { ${routes} };
    export default {
      async fetch(request, _env, context) {
        return Response.json(await routes[new URL(request.url).pathname.slice(1)](context) ?? null);
      },
    };`;
  return startWorker(source, options);
}

const overlap = (worker, path) => Promise.all([1, 2, 3].map(() => worker.json(path)));

for (const flags of [[], ["nodejs_compat"]]) {
  for (const [name, extra] of [["MemoryCache", "onEvict() {}"], ["SharedCache", "local: {}"]]) {
    test(`${name} outlasts the requests that load it (flags: ${flags})`, async () => {
      await using worker = await serveRoutes(
        `const cache = new ${name}({ ttl: ${HOUR}, staleWhileRevalidate: ${HOUR}, ${extra} });
         const hang = () => sleep(${HOUR});
         let loads = 0;`,
        `share() {
           log.push("asked");
           return cache.getOrLoad("shared", () => logged(3).then(() => sleep(400)).then(() => ++loads));
         },
         abandon: () => Promise.race([cache.getOrLoad("a", hang), sleep(10)]),
         load: () => cache.getOrLoad("a", () => sleep(1).then(() => "loaded")),
         async abandonRefresh() {
           await cache.set("b", "old", { ttl: 0 });
           await cache.getOrLoad("b", hang);
           await sleep(10);
         },
         async refresh() {
           const value = await cache.getOrLoad("b", () => "new");
           await sleep(10);
           return value;
         }`,
        { flags },
      );
      assert.deepEqual(await overlap(worker, "/share"), [1, 1, 1]);
      await worker.json("/abandon");
      assert.deepEqual(await overlap(worker, "/load"), ["loaded", "loaded", "loaded"]);
      await worker.json("/abandonRefresh");
      await until(async () => await worker.json("/refresh") === "new");
    });
  }

  test(`locks and RateLimiter.take serve overlapping requests (flags: ${flags})`, async () => {
    await using worker = await serveRoutes(
      `const [mutex, keyed, semaphore] = [new Mutex(), new KeyedMutex(), new Semaphore(1)];
       const limiter = new RateLimiter({ count: 1, interval: 100 });
       let inside = 0;
       async function enter(run) {
         const all = Math.ceil(log.push("asked") / 3) * 3;
         return await run(async () => {
           inside++;
           await logged(all);
           await (await fetch("http://origin/")).text();
           return inside--;
         });
       }`,
      `mutex: () => enter((fn) => mutex.run(fn)),
       keyed: () => enter((fn) => keyed.run("key", fn)),
       semaphore: () => enter((fn) => semaphore.run(fn)),
       take: () => limiter.take().then(() => true),
       abandonTake: () => void [limiter.take(), limiter.take()]`,
      { flags },
    );
    for (const path of ["/mutex", "/keyed", "/semaphore"]) {
      assert.deepEqual(await overlap(worker, path), [1, 1, 1]);
    }
    await worker.json("/abandonTake");
    assert.deepEqual(await overlap(worker, "/take"), [true, true, true]);
  });
}

test("waitUntil lets a lock's holder and a refresh outlive their response", async () => {
  await using worker = await serveRoutes(
    `const mutex = new Mutex();
     const cache = new MemoryCache({ staleWhileRevalidate: ${HOUR} }).set("a", "old", { ttl: 0 });`,
    `hold: (context) => context.waitUntil(mutex.run(() => logged(1))),
     lock: () => log.push("asked") && mutex.run(() => "locked"),
     refresh: (context) => cache.getOrLoad("a", () => {
       const load = sleep(20).then(() => "new");
       context.waitUntil(load);
       return load;
     }),
     get: () => cache.get("a")`,
  );
  await worker.json("/hold");
  assert.equal(await worker.json("/lock"), "locked");
  assert.equal(await worker.json("/refresh"), "old");
  await until(async () => await worker.json("/get") === "new");
});

test("a tagged write that ends with its request does not block its key", async () => {
  await using worker = await serveRoutes(
    `const real = memoryStore();
     const get = (key) => sleep(key.endsWith(":slow") ? ${HOUR} : 0).then(() => real.get(key));
     const cache = new SharedCache({ store: { ...real, get } });`,
    `abandon: () => void cache.set("a", 1, { tags: ["slow"] }),
     load: () => cache.getOrLoad("a", () => 2)`,
  );
  await worker.json("/abandon");
  assert.equal(await worker.json("/load"), 2);
});

test("a MemoryCache is created and filled at global scope", async () => {
  await using worker = await serveRoutes(
    `const cache = new MemoryCache({ ttl: ${HOUR}, purgeInterval: 1000 });
     cache.set("kept", 1).set("brief", 2, { ttl: 1 });`,
    `get: () => [cache.get("kept"), cache.get("brief")],
     fill() {
       for (let key = 0; key < 5000; key++) cache.set(key, key, { ttl: 0 });
       return cache.size;
     }`,
  );
  await until(async () => (await worker.json("/get"))[1] === null);
  assert.deepEqual(await worker.json("/get"), [1, null]);
  assert.ok(await worker.json("/fill") <= 1024);
});

test("a WorkQueue for each request works beside a shared Semaphore", async () => {
  await using worker = await serveRoutes(
    `const limit = new Semaphore(2);`,
    `run() {
       const queue = new WorkQueue({ concurrency: 2, timeout: ${HOUR} });
       const task = (n) => queue.add(() => limit.run(() => sleep(5).then(() => n)));
       return Promise.all([1, 2, 3].map(task));
     }`,
  );
  assert.deepEqual(await overlap(worker, "/run"), Array(3).fill([1, 2, 3]));
});

test("a SharedCache call at global scope rejects, and the cache works in a request", async () => {
  await using worker = await serveRoutes(
    `const cache = new SharedCache();
     const early = await cache.set("a", 1).catch((error) => error.message);`,
    `run: async () => [early, await cache.getOrLoad("a", () => 2)]`,
  );
  const [early, value] = await worker.json("/run");
  assert.match(early, /global scope/);
  assert.equal(value, 2);
});
