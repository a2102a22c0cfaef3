import assert from "node:assert/strict";
import { test } from "node:test";
import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { runScript } from "../../tests/support/child.ts";
import { calledBack, oldSubclass } from "./testdata/support.ts";
import { WorkQueue } from "./work_queue.ts";

const echo = (...args) => args.pop()(...args);

/** A queue that never polls within a test, and is stopped at its end. */
function makeQueue(options = {}, Class = WorkQueue) {
  const queue = new Class({ interval: 1e6, ...options });
  return Object.assign(queue, { [Symbol.dispose]: () => void queue.stop_working() });
}

test("WorkQueue runs larger priorities first, and takes every form of enqueue_task()", async () => {
  using queue = makeQueue({ priority: 3 });
  const order = [];
  const tasks = [];
  queue.on("task-enqueued", (_queue, task) => tasks.push(task));
  const note = (word) => order.push(word);
  const counts = [
    queue.enqueue_task(echo, ["usual"], note),
    queue.enqueue_task((done) => done("nine"), 9, note),
    queue.enqueue_task(echo, ["four"], 4, note),
    queue.enqueue_task((done) => done("usual too"), null, null, note),
    queue.enqueue_task((done) => done(note("zero")), 0),
    queue.enqueue_task((done) => done(note("bare"))),
  ];
  assert.deepEqual(counts, [1, 2, 3, 4, 5, 6]);
  assert.deepEqual(tasks[0], { priority: 3, method: echo, args: ["usual"], callback: note });
  await calledBack((done) => [queue.enqueue_task(echo, -1, done), queue.start_working()]);
  assert.deepEqual(order, ["nine", "four", "usual", "usual too", "bare", "zero"]);
  assert.throws(() => queue.enqueue_task(echo, [], "high"), /"priority" must be a number/);
  assert.throws(() => queue.enqueue_task(null), /"method" must be a function/);
});

test("WorkQueue fires its events in order, and starts nothing inside a call", async () => {
  using queue = makeQueue();
  const log = [];
  for (
    const event of [
      "work-beginning",
      "task-enqueued",
      "task-dequeued",
      "task-completed",
      "work-ending",
    ]
  ) {
    queue.on(
      event,
      (source, _task, results) => log.push(source === queue && event, ...results ?? []),
    );
  }
  assert.equal(queue.start_working(), 0);
  queue.enqueue_task((done) => {
    log.push(`active ${queue.active_task_count()}`);
    done("result");
    done("again");
  }, () => log.push(`active ${queue.active_task_count()}`, `pending ${queue.stop_working()}`));
  assert.equal(queue.start_working(), 1);
  log.push("returned");
  await once(queue, "work-ending");
  assert.deepEqual(log, [
    "task-enqueued",
    "returned",
    "work-beginning",
    "task-dequeued",
    "active 1",
    "active 0",
    "pending 0",
    "task-completed",
    "result",
    "work-ending",
  ]);
});

test("WorkQueue stops from a callback or a listener before the next task, and starts again", async () => {
  using queue = makeQueue();
  queue.enqueue_task(echo, queue.stop_working);
  queue.enqueue_task(echo);
  queue.enqueue_task(echo);
  for (const pending of [2, 1]) {
    queue.start_working();
    await once(queue, "work-ending");
    await sleep(5);
    assert.equal(queue.pending_task_count(), pending);
    queue.once("task-completed", queue.stop_working);
  }
});

test("WorkQueue keeps to its workers, and says busy at every poll", async () => {
  using queue = makeQueue({ workers: 2 });
  const running = [];
  for (let i = 0; i < 3; i++) queue.enqueue_task((done) => running.push(done));
  queue.start_working({ interval: 2, fuzz: 0.5 });
  for (let i = 0; i < 3; i++) assert.deepEqual(await once(queue, "busy"), [queue]);
  assert.deepEqual([queue.active_task_count(), queue.pending_task_count()], [2, 1]);
  running[0]();
  await once(queue, "task-dequeued");
  assert.deepEqual([queue.active_task_count(), queue.pending_task_count()], [2, 0]);
});

test("WorkQueue gives a throw to its error listeners, and goes on", async () => {
  using queue = makeQueue();
  const log = [];
  const method = (word) => {
    throw word;
  };
  queue.on("error", (source, task, error) => log.push([source === queue, task.method, error]));
  queue.on("task-completed", (_source, task) => log.push(task.method));
  queue.enqueue_task(method, ["oops"], () => log.push("callback"));
  queue.start_working();
  await calledBack((done) => queue.enqueue_task(echo, done));
  assert.deepEqual(log, [[true, method, "oops"], echo]);
});

test("WorkQueue survives throws that nobody hears, as uncaught exceptions", async () => {
  const { status, stdout } = await runScript(`
    import process from "node:process";
    import { WorkQueue } from "@/compat/inote_util/work_queue.ts";
    process.on("uncaughtException", (error) => console.log(error.message));
    process.on("unhandledRejection", () => console.log("rejection"));
    const fail = (message) => () => { throw new Error(message); };
    const queue = new WorkQueue();
    queue.once("task-dequeued", fail("listener"));
    queue.enqueue_task(fail("task"));
    queue.enqueue_task((done) => done(), fail("callback"));
    queue.enqueue_task((done) => done(), () => console.log("left " + queue.stop_working()));
    queue.start_working();
    queue.start_working();
  `);
  assert.deepEqual([status, stdout], [0, "listener\ntask\ncallback\nleft 0\n"]);
});

test("WorkQueue keeps the process alive while it is started", async () => {
  const { stdout } = await runScript(`
    import { WorkQueue } from "@/compat/inote_util/work_queue.ts";
    const queue = new WorkQueue();
    queue.start_working();
    setTimeout(() => console.log("alive " + queue.stop_working()), 50).unref();
  `);
  assert.equal(stdout, "alive 0\n");
});

test("WorkQueue runs many synchronous tasks", async () => {
  using queue = makeQueue();
  let count = 0;
  for (let i = 0; i < 20_000; i++) queue.enqueue_task((done) => done(count++));
  queue.start_working();
  await calledBack((done) => queue.enqueue_task(echo, done));
  assert.equal(count, 20_000);
});

test("WorkQueue can be extended in either style", async () => {
  for (const Child of [oldSubclass(WorkQueue), class extends WorkQueue {}]) {
    using queue = makeQueue({}, Child);
    assert.ok(queue instanceof Child && queue instanceof EventEmitter);
    const { enqueue_task, start_working } = queue;
    enqueue_task(echo, [1]);
    start_working();
    assert.deepEqual((await once(queue, "task-completed"))[2], [1]);
  }
});

test("WorkQueue names its own option when it refuses a number of workers", () => {
  assert.throws(() => new WorkQueue({ workers: 0 }), /"workers" must be .* got 0/);
});
