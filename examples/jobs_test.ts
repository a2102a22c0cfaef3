import assert from "node:assert/strict";
import { test } from "node:test";
import { until } from "../tests/jobs/harness.ts";
import { startCommand } from "../tests/support/child.ts";
import { skip as skipPostgres, startPostgres } from "../tests/support/postgres.ts";
import { skip, startRedis } from "../tests/support/redis.ts";
import { hasSqlite, sqliteTest } from "../tests/support/sqlite.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { commandFor, ROOT } from "../tools/runtime.ts";

const COUNTS = "168 primes below 1000\n78498 primes below 1000000\n";

function start(args, cwd) {
  const env = { JOBS_URL: undefined, JOBS_PAUSE: "0", JOBS_TIMEOUT: "60000" };
  return startCommand(commandFor(`${ROOT}examples/jobs.ts`), { args, env, cwd });
}

async function run(args, cwd) {
  const { status, stdout, stderr } = await start(args, cwd).done;
  return [status, stdout.replace(/^.*% done\n/gm, ""), stderr];
}

async function survivesKill(args, cwd) {
  {
    await using killed = start([...args, "--pause", "3600000"], cwd);
    await killed.printed(/primes:1000 is 25% done/);
    await killed.printed(/primes:1000000 is 25% done/);
  }
  assert.deepEqual(await run(args, cwd), [0, COUNTS, ""]);
}

sqliteTest("the jobs example shows progress, and survives a kill, on SQLite", async () => {
  using dir = tempDir();
  await survivesKill([], dir.path);
  // No job runs again, or this would never end.
  assert.deepEqual(await run(["--pause", "3600000"], dir.path), [0, COUNTS, ""]);
});

test("the jobs example does the same on Redis", { skip }, async () => {
  await using redis = await startRedis();
  await survivesKill(["--url", redis.url]);
});

test("the jobs example does the same on PostgreSQL", { skip: skipPostgres }, async () => {
  await using postgres = await startPostgres();
  await survivesKill(["--url", postgres.url]);
});

if (!hasSqlite) {
  test("the jobs example runs in memory where there is no SQLite, and says so", async () => {
    const [status, stdout, stderr] = await run([]);
    assert.deepEqual([status, stdout], [0, COUNTS]);
    assert.match(stderr, /^This runtime has no SQLite, .* a kill loses them\. .*--url.*\n$/);
  });
}

test("the jobs example counts in child jobs on one worker, and splits only once", async () => {
  using dir = tempDir();
  const [status, stdout] = await run(["--parts", "7", "--concurrency", "1", "1000"], dir.path);
  assert.deepEqual([status, stdout], [0, "Splitting 1000 into 7 parts\n168 primes below 1000\n"]);
});

test("the jobs example serves the dashboard on loopback, with live sample jobs", async () => {
  await using child = start(["--dashboard"]);
  const [, url] = await child.printed(/(http:\/\/127\.0\.0\.1:\d+\/)\n/);
  const read = async (query, init) => await (await fetch(url + query, init)).text();
  const sent = async () => Number(/<b>(\d+)<\/b> <span>done/.exec(await read(""))[1]);
  const before = await sent();
  await until(async () => await sent() > before);
  await until(async () =>
    (await read("?queue=Exports&state=delayed")).includes("after its children")
  );
  assert.match(await read("?action=pause&on=Mail", { method: "POST" }), /The queue was paused/);
});

test("the jobs example reports a job that failed", async () => {
  using dir = tempDir();
  const [status, stdout, stderr] = await run(["10", "2.5"], dir.path);
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, /^Cannot count primes below 2\.5: .*\n$/m);
});

test("the jobs example gives help, and refuses a mistyped flag or limit", async () => {
  const [help, flag, limit] = await Promise.all(
    [["--help"], ["--concurency", "3"], ["ten"]].map((args) => run(args)),
  );
  assert.deepEqual([help[0], flag[0], limit[0]], [0, 1, 1]);
  assert.match(help[1], /^Usage: jobs\.ts[^]*--url +JOBS_URL\b.*postgres:/);
  assert.match(flag[2], /did you mean --concurrency/);
  assert.equal(limit[2], 'Cannot count primes below "ten": give a number\n');
});

test("the jobs example says in one line that Redis is down", { skip }, async () => {
  await using redis = await startRedis();
  await redis.stop();
  const [status, stdout, stderr] = await run(["--url", redis.url, "--timeout", "200"]);
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, /^Cannot add jobs: Redis at 127\.0\.0\.1:\d+ did not answer .*\n$/);
});
