import assert from "node:assert/strict";
import { readFileSync, rmSync, statSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { defer } from "../async/defer.ts";
import { contractOf, counts, DAYS_30, echo, gate, resultOf, until } from "../tests/jobs/harness.ts";
import { testKills } from "../tests/jobs/kills.ts";
import { testLocalBackend } from "../tests/jobs/local.ts";
import { testJobBackend } from "../tests/jobs/suite.ts";
import { openFiles, skipSmallDisk, smallDisk } from "../tests/support/faults.ts";
import { hasSqlite, NO_SQLITE, openRaw, sqliteTest } from "../tests/support/sqlite.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { JobQueue } from "./job_queue.ts";
import { sqliteBackend } from "./sqlite.ts";
import { steps } from "./steps.ts";

const SQLITE = {
  name: "on SQLite",
  test: sqliteTest,
  setUp() {
    const dir = tempDir();
    const options = { path: dir.at("jobs.db") };
    return { ...dir, file: "workqueue/sqlite.ts", factory: "sqliteBackend", options };
  },
};

testJobBackend(SQLITE);
testKills(SQLITE);
testLocalBackend(SQLITE);

function open(path, options, queueOptions) {
  return new JobQueue({ backend: sqliteBackend({ path, ...options }), ...queueOptions });
}

test("sqliteBackend() refuses bad options, naming them", () => {
  const cases = { path: ":memory:", name: "", fsync: 0, timeout: -1, stallTimeout: 0, onError: 1 };
  for (const [name, value] of Object.entries(cases)) {
    assert.throws(
      () => sqliteBackend({ path: "a.db", [name]: value }),
      new RegExp(`"${name}" must`),
    );
  }
  assert.throws(() => sqliteBackend("a.db"), /"options" must be an object/);
});

test("sqliteBackend() refuses a server's URL, and shows only its scheme", () => {
  const url = "postgres://me:hunter2@127.0.0.1/app";
  for (const options of [url, new URL(url), { path: url }, { path: new URL(url) }]) {
    assert.throws(() => sqliteBackend(options), /must be .*, got "postgres:\/\/…"$/);
  }
});

test("sqliteBackend() stores a job, or names the runtimes that can", async () => {
  using dir = tempDir();
  await using queue = open(pathToFileURL(dir.at("new/jobs.db")));
  if (hasSqlite) assert.equal((await (await queue.add("echo")).status()).state, "waiting");
  else {
    await assert.rejects(queue.add("echo"), NO_SQLITE);
    await assert.rejects(queue.work({ echo }), NO_SQLITE);
  }
  await queue.close();
  assert.deepEqual(openFiles(dir.path), []);
});

sqliteTest("sqliteBackend() keeps the queues of one file apart", async () => {
  using dir = tempDir();
  await using mail = open(dir.at("a.db"), { name: "mail" }, { keep: { count: 0 } });
  await using other = open(dir.at("a.db"), { name: "mail\0", fsync: false });
  const [generated] = await other.addMany([{ name: "echo" }, { name: "echo", id: "same" }]);
  await other.schedule("monthly", { every: DAYS_30 }, "echo");
  await mail.work({ echo });
  assert.equal(await resultOf(mail, "echo", "mine", { id: "same" }), "mine");
  assert.deepEqual([await mail.get(generated.id), await mail.schedules()], [undefined, []]);
  assert.deepEqual(await other.counts(), counts({ waiting: 2, delayed: 1 }));
});

sqliteTest("sqliteBackend() makes calls in their order, though none is awaited", async () => {
  using dir = tempDir();
  await using queue = open(dir.at("a.db"));
  const { signal } = new AbortController();
  queue.add("first");
  queue.add("second", null, { signal });
  queue.add("third");
  const jobs = await queue.list({ state: "waiting" });
  assert.deepEqual(jobs.map((job) => job.name), ["first", "second", "third"]);
});

sqliteTest("sqliteBackend() reads version 1 of its file", async () => {
  using dir = tempDir();
  {
    using raw = openRaw(dir.at("a.db"));
    raw.exec(readFileSync(new URL("testdata/jobs_v1.sql", import.meta.url), "utf8"));
  }
  await using queue = open(dir.at("a.db"), {}, { keep: { age: Infinity } });
  assert.deepEqual(await queue.counts(), counts({ waiting: 2, running: 1, done: 1, failed: 1 }));
  const timing = { cron: "0 3 * * *", timeZone: "Europe/Oslo" };
  const [{ next: _, ...schedule }] = await queue.schedules();
  assert.deepEqual(schedule, { key: "nightly", name: "echo", ...timing });
  await assert.rejects((await queue.get("failed")).result(), { message: "no", code: "E_NO" });
  const jobs = await queue.list();
  await jobs.at(-1).retry();
  await queue.work({ echo });
  const results = await Promise.all(jobs.map((job) => job.result()));
  assert.deepEqual(results, [{ to: "Ada" }, "tick", "orphan", [1], "again"]);
});

sqliteTest("sqliteBackend() refuses a newer schema and a foreign file, undamaged", async () => {
  using dir = tempDir({ "notes.txt": "my notes\n".repeat(100) });
  {
    await using queue = open(dir.at("a.db"));
    await queue.add("echo");
    using raw = openRaw(dir.at("a.db"));
    raw.exec("UPDATE haversack_versions SET version = 99");
  }
  const cases = { "a.db": /has version 99 of the jobs schema/, "notes.txt": /not a SQLite/ };
  for (const [name, message] of Object.entries(cases)) {
    const before = readFileSync(dir.at(name));
    await using queue = open(dir.at(name));
    await assert.rejects(queue.add("echo"), { message, path: dir.at(name) });
    await assert.rejects(queue.work({ echo }), { message });
    await queue.close();
    assert.deepEqual(readFileSync(dir.at(name)), before);
  }
});

sqliteTest("sqliteBackend() loses nothing to a full disk", async () => {
  using disk = smallDisk(1_000_000);
  const reported = defer();
  await using queue = open(disk.at("a.db"), { onError: reported.resolve });
  const large = "x".repeat(200_000);
  const job = await queue.add("large");
  const filler = disk.write("filler", new Uint8Array(800_000));
  await assert.rejects(queue.addMany([{ name: "large" }, { name: "large", payload: large }]), {
    code: "ENOSPC",
    message: `Cannot add jobs: the disk that holds ${disk.at("a.db")} is full`,
  });
  let runs = 0;
  await queue.work({ large: () => (runs++, large) });
  assert.equal((await reported.promise).code, "ENOSPC");
  rmSync(filler);
  assert.equal(await job.result(), large);
  assert.deepEqual([runs, await queue.counts()], [1, counts({ done: 1 })]);
  using raw = openRaw(disk.at("a.db"));
  assert.equal(raw.prepare("PRAGMA integrity_check").get().integrity_check, "ok");
}, { skip: skipSmallDisk() });

sqliteTest("sqliteBackend() gives up on a locked file, and still closes", async () => {
  using dir = tempDir();
  const reported = [];
  await using queue = open(dir.at("a.db"), { timeout: 10, onError: (e) => reported.push(e.name) });
  const { handler, started, release } = gate();
  await queue.add("hold");
  await queue.work({ hold: handler });
  const { progress } = await started;
  using raw = openRaw(dir.at("a.db"));
  raw.exec("BEGIN IMMEDIATE");
  await assert.rejects(queue.add("hold"), { name: "TimeoutError", message: /a\.db locked/ });
  await progress(1);
  await progress(2);
  release();
  await queue.close();
  assert.deepEqual([...new Set(reported)], ["TimeoutError"]);
});

sqliteTest("sqliteBackend() renews the lease of a job that is running", async () => {
  using dir = tempDir();
  await using queue = open(dir.at("a.db"), { stallTimeout: 20 });
  const { handler, started, release } = gate();
  const job = await queue.add("hold");
  await queue.work({ hold: handler }, { concurrency: 2 });
  const { signal } = await started;
  using raw = openRaw(dir.at("a.db"));
  const expiries = new Set();
  await until(() => expiries.add(raw.prepare("SELECT rank FROM jobs").get().rank).size > 3);
  release();
  await job.result();
  assert.deepEqual([signal.aborted, raw.prepare("SELECT stalls FROM jobs").get().stalls], [
    false,
    0,
  ]);
});

sqliteTest("sqliteBackend() fails a job that has lost more than 10 workers", async () => {
  using dir = tempDir();
  await using queue = open(dir.at("a.db"));
  const job = await queue.add("crash");
  for (let lost = 0; lost < 11; lost++) {
    // A connection that is closed with no handBack is a worker that has died.
    const dying = sqliteBackend({ path: dir.at("a.db"), stallTimeout: 1 }).connect();
    const { handler, started } = gate();
    await dying.work((_, payload, context) => handler(payload, context), 1);
    assert.equal((await started).attempt, 1);
    dying.close(new Error("died"));
  }
  await queue.work({ crash: () => "survived" });
  await assert.rejects(job.result(), /stalled more than 10 times/);
  await job.retry();
  assert.equal(await job.result(), "survived");
});

sqliteTest(
  "sqliteBackend() tells another queue of a job that is not kept, then frees its row",
  async () => {
    using dir = tempDir();
    await using producer = open(dir.at("a.db"));
    await using worker = open(dir.at("a.db"), {}, { keep: { count: 0 } });
    const [awaited, late] = await producer.addMany([{ name: "echo", payload: 1 }, {
      name: "echo",
    }]);
    await worker.work({ echo });
    assert.equal(await awaited.result(), 1);
    await until(async () => await producer.get(late.id) === undefined);
    using raw = openRaw(dir.at("a.db"));
    raw.exec("UPDATE jobs SET rank = rank - 10000");
    await until(() => raw.prepare("SELECT count(*) AS n FROM jobs").get().n === 0);
    const heir = await producer.add("echo", 2, { delay: DAYS_30 });
    assert.notEqual(heir.id, awaited.id);
    await assert.rejects(late.result(), /no longer kept/);
  },
);

contractOf(SQLITE)(
  "aborts a job whose worker was taken for dead, and drops its result",
  async (queue, site) => {
    const frozen = site.start(
      `import { existsSync } from "node:fs";
    const queue = createQueue();
    await queue.work({
      async slow(thaw, { signal }) {
        console.log("started");
        // Blocks the event loop, with no lock held, until the test says so.
        const cell = new Int32Array(new SharedArrayBuffer(4));
        while (!existsSync(thaw)) Atomics.wait(cell, 0, 0, 5);
        await new Promise((resolve) => signal.addEventListener("abort", resolve));
        console.log(signal.reason.message);
        queue.close();
        return "stale";
      },
    });`,
      { stallTimeout: 50 },
    );
    using dir = tempDir();
    const job = await queue.add("slow", dir.at("thaw"));
    await frozen.printed(/started/);
    await queue.work({ slow: (_, { attempt }) => attempt });
    assert.equal(await job.result(), 1);
    dir.write("thaw", "");
    assert.match((await frozen.done).stdout, /its worker stalled/);
    assert.equal(await (await queue.get(job.id)).result(), 1);
  },
);

sqliteTest("sqliteBackend() does not write a payload again with each progress", async () => {
  using dir = tempDir();
  await using queue = open(dir.at("a.db"));
  const payload = "x".repeat(5_000_000);
  const job = await queue.add("report", payload);
  using raw = openRaw(dir.at("a.db"));
  raw.exec("PRAGMA wal_checkpoint(TRUNCATE)");
  // An open reader keeps the log from starting over, so its size is all that was written.
  raw.exec("BEGIN; SELECT count(*) FROM jobs");
  await queue.work({
    async report({ length }, { progress }) {
      for (let n = 0; n < 100; n++) await progress("#".repeat(n));
      return length;
    },
  });
  assert.equal(await job.result(), payload.length);
  const { size } = statSync(dir.at("a.db-wal"));
  assert.ok(size > 0 && size < 1_000_000, `${size} bytes`);
  assert.equal((await queue.inspect(job.id)).payload, payload);
});

sqliteTest(
  "sqliteBackend() keeps a schedule's long payload, and no part of a gone job",
  async () => {
    using dir = tempDir();
    await using queue = open(dir.at("a.db"), {}, { keep: { count: 0 } });
    const [long, seen] = ["x".repeat(2000), []];
    for (const payload of ["old" + long, "short", long]) {
      await queue.schedule("often", { every: 5 }, "parent", payload);
    }
    await queue.work({
      echo,
      async parent(payload, context) {
        const [child] = await steps(context).children("one", [{ name: "echo", payload }]);
        seen.push(child.value);
      },
    });
    await until(() => seen.length >= 2);
    await queue.unschedule("often");
    await until(async () => Object.values(await queue.counts()).every((count) => count === 0));
    assert.deepEqual(new Set(seen), new Set([long]));
    using raw = openRaw(dir.at("a.db"));
    for (const table of ["job_payloads", "job_steps", "job_children"]) {
      assert.equal(raw.prepare(`SELECT count(*) AS n FROM ${table}`).get().n, 0, table);
    }
  },
);

sqliteTest("sqliteBackend() goes on when a schedule's next tick cannot be found", async () => {
  using dir = tempDir();
  const reported = [];
  await using queue = open(dir.at("a.db"), { onError: ({ message }) => reported.push(message) });
  const timing = { cron: "0 3 * * *", timeZone: "Europe/Oslo" };
  await queue.schedule("nightly", timing, "echo", "tick");
  using raw = openRaw(dir.at("a.db"));
  const rename = raw.prepare("UPDATE job_schedules SET timing = replace(timing, ?, ?)");
  rename.run("Europe/Oslo", "Mars/Base");
  const [tick] = await queue.list();
  await queue.runNow(tick.id);
  await queue.work({ echo });
  assert.deepEqual([await tick.result(), await resultOf(queue, "echo", 1)], ["tick", 1]);
  assert.match(reported.join("\n"), /^Cannot plan schedule "nightly", which stops until [^\n]*$/);
  rename.run("Mars/Base", "Europe/Oslo");
  await queue.schedule("nightly", timing, "echo");
  assert.ok((await queue.schedules())[0].next < Date.now() + DAYS_30);
});
