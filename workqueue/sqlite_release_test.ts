// Files that release 1.1.0 wrote, and its processes.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { counts, DAYS_30, echo, fail, gate, reaches, resultOf } from "../tests/jobs/harness.ts";
import { runScript } from "../tests/support/child.ts";
import { skipWithout } from "../tests/support/programs.ts";
import { releasedFile, skipWithoutRelease } from "../tests/support/released.ts";
import { hasSqlite, openRaw, sqliteTest } from "../tests/support/sqlite.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { JobQueue } from "./job_queue.ts";
import { sqliteBackend } from "./sqlite.ts";

function takesNumberedParameters() {
  using raw = openRaw(":memory:");
  try {
    return raw.prepare("SELECT ?1 AS n").get(1).n === 1;
  } catch {
    return false;
  }
}

const skip = skipWithoutRelease ||
  (hasSqlite && !takesNumberedParameters() && "the jobs of 1.1.0 do not run on this node:sqlite");

async function openOld(path, name) {
  const { JobQueue } = await import(releasedFile("workqueue/job_queue.ts", "1.1.0"));
  const { sqliteBackend } = await import(releasedFile("workqueue/sqlite.ts", "1.1.0"));
  return new JobQueue({ backend: sqliteBackend({ path, name, stallTimeout: 1000 }) });
}

const open = (path, name) => new JobQueue({ backend: sqliteBackend({ path, name }) });

const LONG = "é\0".repeat(5000);

sqliteTest("sqliteBackend() opens a file of 1.1.0 with a job in every state", async () => {
  using dir = tempDir();
  const old = await openOld(dir.at("a.db"));
  const { handler, started } = gate();
  await old.work({ echo, fail, hold: handler }, { rateLimit: { count: 9, interval: DAYS_30 } });
  await resultOf(old, "echo", "result", { id: "done" });
  await resultOf(old, "fail", LONG, { id: "failed", attempts: 2 }).catch(echo);
  await old.add("hold", "orphan", { id: "running" });
  await (await started).progress(50);
  await (await old.add("echo", null, { id: "cancelled" })).cancel();
  await old.add("echo", LONG, { id: "waiting", priority: 7 });
  await old.add("echo", "never", { id: "delayed", delay: Infinity });
  await old.schedule("monthly", { every: DAYS_30 }, "echo", LONG);
  const [schedules, before] = [await old.schedules(), await old.counts()];
  await old.close({ signal: AbortSignal.abort() }).catch(echo);
  {
    await using other = await openOld(dir.at("a.db"), "other");
    await other.add("echo");
  }

  await using queue = open(dir.at("a.db"));
  await using other = open(dir.at("a.db"), "other");
  assert.deepEqual([await queue.counts(), await queue.schedules()], [before, schedules]);
  assert.deepEqual(await other.counts(), counts({ waiting: 1 }));
  const jobs = await queue.search();
  assert.deepEqual(jobs.map((job) => [job.state, job.payload, job.attempt, job.attempts]), [
    ["delayed", LONG, 0, 1],
    ["delayed", "never", 0, 1],
    ["waiting", LONG, 0, 1],
    ["running", "orphan", 1, 1],
    // 1.1.0 kept no payload of a job that could not run again.
    ["done", undefined, 1, 1],
    ["failed", LONG, 2, 2],
    ["cancelled", undefined, 0, 1],
  ]);
  assert.ok(jobs.every((job) => !("addedAt" in job) && !("startedAt" in job)));
  assert.equal(jobs[0].runAt, schedules[0].next);
  assert.ok(jobs[4].finishedAt <= jobs[2].runAt && jobs[2].runAt <= Date.now());
  assert.deepEqual([jobs[3].progress, jobs[4].result, jobs[5].error.message], [50, "result", "no"]);

  for (const { id } of jobs.slice(0, 2)) assert.equal(await queue.runNow(id), true);
  assert.equal(await queue.retryAll(), 1);
  await queue.work({ echo, fail: echo, hold: echo });
  const handles = await Promise.all(jobs.slice(0, 6).map(({ id }) => queue.get(id)));
  const results = await Promise.all(handles.map((job) => job.result()));
  assert.deepEqual(results, [LONG, "never", LONG, "orphan", "result", LONG]);
  // With the four starts under 1.1.0, that was all that the stored rate limit allows.
  await reaches(await queue.add("echo", null, { delay: 100 }), "waiting");
  assert.deepEqual(await queue.counts(), counts({ done: 6, cancelled: 1, delayed: 1, waiting: 1 }));
}, { skip });

sqliteTest("sqliteBackend() loses nothing when it is killed during the migration", async () => {
  using dir = tempDir();
  const path = dir.at("a.db");
  const payloads = Array.from({ length: 300 }, (_, n) => n + LONG);
  {
    await using old = await openOld(path);
    await old.addMany(payloads.map((payload) => ({ name: "echo", payload })));
  }
  for (const before of ["CREATE TABLE job_payloads", "UPDATE jobs SET rank", "DROP TABLE"]) {
    const { stdout, stderr } = await runScript(`
      import { writeSync } from "node:fs";
      import process from "node:process";
      import { JobQueue } from "@/workqueue/job_queue.ts";
      import { sqliteBackend } from "@/workqueue/sqlite.ts";
      const { prototype } = process.getBuiltinModule("node:sqlite").DatabaseSync;
      const { exec } = prototype;
      prototype.exec = function (text) {
        const cut = text.indexOf(${JSON.stringify(before)});
        if (cut < 0) return exec.call(this, text);
        exec.call(this, text.slice(0, cut));
        writeSync(1, "halfway");
        process.kill(process.pid, "SIGKILL");
      };
      await new JobQueue({ backend: sqliteBackend({ path: ${JSON.stringify(path)} }) }).counts();`);
    assert.equal(stdout, "halfway", stderr);
    await using old = await openOld(path);
    assert.deepEqual(await old.counts(), counts({ waiting: 300 }));
  }
  await using queue = open(path);
  assert.deepEqual((await queue.search({ limit: Infinity })).map((job) => job.payload), payloads);
}, { skip });

sqliteTest("sqliteBackend() keeps a running process of 1.1.0 from changing the file", async () => {
  using dir = tempDir();
  await using old = await openOld(dir.at("a.db"));
  const job = await old.add("echo", LONG);
  await using queue = open(dir.at("a.db"));
  await queue.counts();
  await assert.rejects(old.add("echo"), /^Error: Cannot add a job/);
  await assert.rejects(job.cancel(), /^Error: Cannot cancel a job/);
  await old.work({ echo: () => "ran without its payload" });
  await reaches(await queue.add("echo", null, { delay: 200 }), "waiting");
  await queue.work({ echo });
  assert.equal(await (await queue.get(job.id)).result(), LONG);
  await using late = await openOld(dir.at("a.db"));
  await assert.rejects(late.counts(), /has version 2 of the jobs schema/);
}, { skip });

sqliteTest("sqliteBackend() opens a file that was dumped as SQL and restored", async () => {
  using dir = tempDir();
  {
    await using queue = open(dir.at("a.db"));
    await queue.addMany([1, LONG].map((payload) => ({ name: "echo", payload })));
  }
  const restore = `import sqlite3, sys
sqlite3.connect(sys.argv[2]).executescript("\\n".join(sqlite3.connect(sys.argv[1]).iterdump()))`;
  const { status, stderr } = spawnSync("python3", ["-c", restore, dir.at("a.db"), dir.at("b.db")]);
  assert.equal(status, 0, String(stderr));
  await using queue = open(dir.at("b.db"));
  const jobs = await queue.list();
  await queue.work({ echo });
  assert.deepEqual(await Promise.all(jobs.map((job) => job.result())), [1, LONG]);
}, { skip: skipWithout("python3") });
