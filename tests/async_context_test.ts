import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { test } from "node:test";
import {
  batch,
  CircuitBreaker,
  defer,
  KeyedMutex,
  mapConcurrent,
  mapStream,
  Mutex,
  RateLimiter,
  repeat,
  retry,
  Semaphore,
  waitUntil,
  withTimeout,
} from "../async/mod.ts";
import * as inote from "../compat/inote_util/mod.ts";
import { debounce, throttle } from "../function/mod.ts";
import { onAbort } from "../internal/on_abort.ts";
import { WorkQueue } from "../workqueue/work_queue.ts";
import { runScript } from "./support/child.ts";
import { fakeClock } from "./support/fake_clock.ts";

const storage = new AsyncLocalStorage();
const who = () => storage.getStore();
const as = (name, fn) => storage.run(name, fn);
const asEach = (fn) => Promise.all([1, 2, 3].map((name) => as(name, fn)));
const hang = () => new Promise(() => {});

test("WorkQueue runs each task in the context of its own caller", async () => {
  const rateLimit = { count: 1, interval: 1 };
  for (const options of [{}, { concurrency: 2 }, { timeout: 1e9 }, { rateLimit }]) {
    const queue = new WorkQueue(options);
    const task = async () => [who(), await null, who()];
    assert.deepEqual(await asEach(() => queue.add(task)), [1, 2, 3].map((n) => [n, null, n]));
  }
});

test("WorkQueue gives no context to a task whose caller had none", async () => {
  const queue = new WorkQueue();
  const results = [as(1, () => queue.add(who)), queue.add(who), as(3, () => queue.add(who))];
  assert.deepEqual(await Promise.all(results), [1, undefined, 3]);
});

test("WorkQueue starts tasks inside the call that makes room, but not in its context", () => {
  const queue = new WorkQueue({ paused: true });
  const controller = new AbortController();
  const seen = [];
  const task = () => hang(seen.push(who()));
  as(1, () => queue.add(task, { signal: controller.signal }).catch(() => {}));
  for (const name of [2, 3]) as(name, () => queue.add(task));
  as("admin", () => {
    queue.resume();
    assert.deepEqual(seen, [1]);
    controller.abort();
    assert.deepEqual(seen, [1, 2]);
    queue.concurrency = 2;
    assert.deepEqual([seen, who()], [[1, 2, 3], "admin"]);
  });
});

test("WorkQueue emits a task's events in its context, and idle in the listener's", async () => {
  const queue = new WorkQueue();
  const controller = new AbortController();
  const seen = [];
  for (const event of ["dequeue", "complete", "error", "idle"]) {
    as("listener", () => queue.on(event, () => seen.push(`${event} ${who()}`)));
  }
  const results = Promise.allSettled([
    as(1, () => queue.add(hang, { signal: controller.signal })),
    as(2, () => queue.add(hang, { timeout: 1 })),
    as(3, () => queue.add(who)),
  ]);
  as("admin", () => controller.abort());
  await results;
  assert.equal(
    seen.join(),
    "dequeue 1,error 1,dequeue 2,error 2,dequeue 3,complete 3,idle listener",
  );
});

test("WorkQueue and debounce() work where the host has no async context", async () => {
  const { stdout, stderr } = await runScript(`
    import process from "node:process";
    import { debounce } from "@/function/debounce.ts";
    import { WorkQueue } from "@/workqueue/work_queue.ts";
    process.getBuiltinModule = undefined;
    const queue = new WorkQueue();
    const add = debounce(function (n) { return this.base + n; }, 1e6);
    add.call({ base: 1 }, 2);
    console.log([await Promise.all([1, 2].map((n) => queue.add(() => n))), add.flush()].join());`);
  assert.deepEqual([stdout, stderr], ["1,2,3\n", ""]);
});

test("debounce() and throttle() run a call in the context that gave its arguments", async () => {
  using _clock = fakeClock();
  for (const postpone of [debounce, throttle]) {
    const last = defer();
    const postponed = postpone((name) => name > 2 && (last.resolve(who()), who()), 1);
    await asEach(() => postponed(who()));
    assert.equal(await last.promise, 3);
    as(4, () => postponed(4));
    assert.equal(as("admin", postponed.flush), 4);
  }
});

test("the loops of async keep the context of their caller", async () => {
  const seen = await asEach(async () => {
    const names = await mapConcurrent([0, 0], () => Promise.resolve(who()), { concurrency: 1 });
    await repeat(() => names.push(who()), 0, { times: 2 });
    await retry((attempt) => attempt < 2 ? Promise.reject() : names.push(who()), { delay: 0 });
    await waitUntil(() => names.push(who()) > 6, { interval: 0 });
    return names.join("");
  });
  assert.deepEqual(seen, ["1111111", "2222222", "3333333"]);
});

test("locks, limiters and breakers run a function in the context of its caller", async () => {
  const [mutex, semaphore, keyed] = [new Mutex(), new Semaphore(2), new KeyedMutex()];
  const limiter = new RateLimiter({ count: 1, interval: 1 });
  const breaker = new CircuitBreaker({ failures: 1, resetAfter: 1 });
  for (
    const call of [
      () => mutex.run(who),
      () => mutex.acquire().then((permit) => (permit.close(), who())),
      () => semaphore.run(who),
      () => keyed.run("key", who),
      () => limiter.take().then(who),
      () => breaker.run(who),
    ]
  ) assert.deepEqual(await asEach(call), [1, 2, 3]);
});

test("batch() loads in the context of the first caller that is left", async () => {
  const load = batch((keys) => keys.map(who), { maxSize: 2 });
  assert.deepEqual(await asEach(async () => [await load(0), who()]), [[1, 1], [1, 2], [3, 3]]);
  const controller = new AbortController();
  const kept = batch((keys) => keys.map(who));
  as(4, () => kept(0, { signal: controller.signal }).catch(() => {}));
  const result = as(5, () => kept(0));
  controller.abort();
  assert.equal(await result, 5);
});

test("mapStream() reads, maps and closes in its caller's context, whoever iterates", async () => {
  const seen = [];
  function* source() {
    try {
      while (true) yield who();
    } finally {
      seen.push(who());
    }
  }
  const stream = as(1, () => mapStream(source(), (reader) => [reader, who()]));
  for (const name of [2, 3]) seen.push(...(await as(name, () => stream.next())).value);
  await as(4, () => stream.return());
  assert.deepEqual(seen, [1, 1, 1, 1, 1]);
});

test("an abort reaches the work of each caller in that caller's context", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const seen = [];
  const work = (given) => hang(given.addEventListener("abort", () => seen.push(who())));
  const results = Promise.allSettled([
    as(1, () => withTimeout(work, Infinity, { signal })),
    as(2, () => mapConcurrent([0], (_item, _index, given) => work(given), { signal })),
    as(3, () => withTimeout(work, Infinity, { signal })),
  ]);
  as("admin", () => controller.abort());
  await results;
  assert.deepEqual(seen, [1, 2, 3]);
});

test("the listener that callers share does not carry the context of the first", async () => {
  const controller = new AbortController();
  const seen = [];
  await asEach(() => onAbort(controller.signal, () => seen.push(who())));
  as("admin", () => controller.abort());
  assert.deepEqual(seen, ["admin", "admin", "admin"]);
});

test("onExit() runs each hook in the context that added it, however the process ends", async () => {
  for (const ending of ["", `storage.run("admin", () => process.exit())`]) {
    const { stdout, stderr } = await runScript(`
      import { AsyncLocalStorage } from "node:async_hooks";
      import process from "node:process";
      import { onExit } from "@/process/on_exit.ts";
      const storage = new AsyncLocalStorage();
      for (const n of ["1", "2", "3"]) storage.run(n, onExit, () => console.log(storage.getStore()));
      ${ending}`);
    assert.deepEqual([stdout, stderr], ["3\n2\n1\n", ""]);
  }
});

/** Calls back as a connection pool does: later, in the context of someone else. */
const pooled = (done, ...results) => as("pool", () => setTimeout(done, 0, ...results));

test("inote-util's WorkQueue runs each task and callback in its caller's context", async () => {
  const queue = new inote.WorkQueue();
  const busy = new Set();
  queue.on("busy", () => busy.add(who()));
  as("admin", () => queue.start_working());
  const seen = await asEach(() =>
    new Promise((resolve) => {
      queue.enqueue_task((done) => pooled(done, who()), (name) => resolve([name, who()]));
    })
  );
  queue.stop_working();
  assert.deepEqual([seen, [...busy]], [[[1, 1], [2, 2], [3, 3]], ["admin"]]);
});

test("inote-util's loops keep their caller's context, whoever calls back", async () => {
  const { AsyncUtil, Sequencer } = inote;
  const loops = [
    (step, end) => AsyncUtil.throttled_fork(1, [step, step], end),
    (step, end) => AsyncUtil.fork([step, step], end),
    (step, end) => AsyncUtil.for_each_async([0, 0], step, end),
    (step, end) => AsyncUtil.throttled_fork_for_each_async(1, [0, 0], step, { delay: 1 }, end),
    (step, end) => AsyncUtil.invoke_with_timeout(step, [], 1e9, () => step(() => {}) && end()),
    (step, end) => new Sequencer().first(step).next(step).run(end),
  ];
  for (const loop of loops) {
    const seen = await asEach(() =>
      new Promise((resolve) => {
        let names = "";
        const step = (...args) => (names += who(), pooled(args.at(-1)));
        loop(step, () => resolve(names + who()));
      })
    );
    assert.deepEqual(seen, ["111", "222", "333"]);
  }
});
