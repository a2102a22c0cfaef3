import { createPostgresBackend, Queue } from "bullmq";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inspect } from "node:util";
import pgLibrary from "pg";
import { defer } from "../async/defer.ts";
import { createQueue, sharedServer, useEveryCall } from "../tests/jobs/bullmq.ts";
import { counts, DAYS_30, echo, gate, reaches, resultOf, until } from "../tests/jobs/harness.ts";
import { startScript } from "../tests/support/child.ts";
import { HOST } from "../tests/support/free_port.ts";
import { skip, startPostgres } from "../tests/support/postgres.ts";
import { skipWithout } from "../tests/support/programs.ts";
import { startRelay } from "../tests/support/tcp.ts";
import { steps } from "./steps.ts";

const server = sharedServer(startPostgres);

function onPostgres(title, run) {
  test(`bullmqBackend() on PostgreSQL ${title}`, { skip }, async () => {
    const postgres = await server();
    await run(postgres, { url: postgres.url, name: crypto.randomUUID() });
  });
}

onPostgres("creates its tables once, though several queues start together", async (pg, options) => {
  const queues = [1, 2, 3].map(() => createQueue({ ...options, schema: "Fresh" }));
  await Promise.all(queues.map((queue) => queue.add("echo").finally(() => queue.close())));
  assert.deepEqual(await pg.query('SELECT count(*)::int FROM "Fresh".job'), [{ count: 3 }]);
});

onPostgres("stores JSON as text, and runs what plain BullMQ added", async (pg, options) => {
  await using queue = createQueue(options);
  await queue.work({ echo });
  await resultOf(queue, "echo", { b: 1, a: "\0" }, { id: "order:7" });
  const columns = "id, name, priority, data, return_value";
  assert.deepEqual(
    await pg.query(`SELECT ${columns} FROM bullmq.job WHERE queue = $1`, [options.name]),
    [{
      id: "id-order%003a7",
      name: "echo",
      priority: 999_996,
      data: { v: 1, json: '{"payload":{"b":1,"a":"\\u0000"}}' },
      return_value: { v: 1, json: '{"result":{"b":1,"a":"\\u0000"}}' },
    }],
  );
  const plain = new Queue(options.name, { connection: pg.url }, createPostgresBackend);
  const jobId = crypto.randomUUID();
  await plain.add("echo", { v: 1, payload: 7 }, { jobId }).finally(() => plain.close());
  assert.equal(await (await queue.get(jobId)).result(), 7);
});

onPostgres("keeps queues of another prefix or schema apart", async (pg, options) => {
  await using queue = createQueue({ ...options, url: `${pg.url}?options=-c%20work_mem%3D8MB` });
  await queue.add("echo");
  for (const other of [{ prefix: "my app" }, { schema: "other", connection: { max: 1 } }]) {
    await using apart = createQueue({ ...options, ...other });
    await useEveryCall(apart);
  }
  assert.deepEqual(await queue.counts(), counts({ waiting: 1 }));
});

onPostgres(
  "needs no more rights than the manual lists, and names one it lacks",
  async (pg, options) => {
    await pg.query("CREATE ROLE jobs LOGIN PASSWORD 'secret'");
    await pg.query("REVOKE TEMPORARY ON DATABASE postgres FROM PUBLIC");
    const url = pg.url.replace(/\/\/.*@/, "//jobs:secret@");
    await using queue = createQueue({ ...options, url, schema: "guarded" });
    await assert.rejects(queue.add("echo"), { code: "42501", message: /permission denied/ });
    await using owner = createQueue({ ...options, schema: "guarded" });
    await owner.counts();
    const manual = readFileSync(new URL("../docs/scaling.md", import.meta.url), "utf8");
    for (const [grant] of manual.matchAll(/^GRANT .*/gm)) {
      await pg.query(grant.replace("bullmq", "guarded"));
    }
    await useEveryCall(queue);
  },
);

onPostgres("says that a password is wrong, and does not show it", async (pg, options) => {
  await using queue = createQueue({ ...options, url: pg.url.replace(/:[^:]*@/, ":hunter2@") });
  const error = await queue.work({ echo }).catch(echo);
  assert.match(error.message, /^Cannot start a worker: password authentication failed/);
  assert.doesNotMatch(inspect(error, { depth: 9 }), /hunter2/);
});

onPostgres("takes from `connection` what the URL leaves out, and no more", async (pg, options) => {
  const { username: user, password, hostname: host } = new URL(pg.url);
  const forms = [
    [`postgres://${user}@${host}:${pg.port}/postgres`, { password }],
    [`postgres://${host}`, { user, password: () => password, port: pg.port, database: "postgres" }],
    [pg.url, { user: "nobody", password: "wrong", port: 1, database: "none" }],
  ];
  for (const [index, [url, connection]] of forms.entries()) {
    await using queue = createQueue({ ...options, url, connection });
    await queue.add("echo");
    assert.equal((await queue.counts()).waiting, index + 1);
  }
});

onPostgres("connects through a unix socket, and hides its password", async (pg, options) => {
  const through = (password) =>
    `postgres://postgres:${password}@/postgres?host=${pg.socketDir}&port=${pg.port}`;
  await using queue = createQueue({ ...options, url: through(new URL(pg.url).password) });
  await queue.work({ echo });
  assert.equal(await resultOf(queue, "echo", 1), 1);
  await using refused = createQueue({ ...options, url: through("postgres") });
  await assert.rejects(refused.counts(), /password authentication failed for user "\*\*\*"/);
});

test(
  "bullmqBackend() speaks TLS to PostgreSQL",
  { skip: skip || skipWithout("openssl") },
  async () => {
    await using pg = await startPostgres({ tls: true });
    const { ca, caFile } = pg.credentials;
    const url = `${pg.url.replace(HOST, "localhost")}?sslmode=verify-full`;
    await using queue = createQueue({ url, connection: { ssl: { ca } } });
    await useEveryCall(queue);
    const others = "SELECT DISTINCT ssl FROM pg_stat_ssl WHERE pid <> pg_backend_pid()";
    assert.deepEqual(await pg.query(others), [{ ssl: true }]);
    await using byFile = createQueue({ url: `${url}&sslrootcert=${caFile}` });
    assert.equal((await byFile.counts()).cancelled, 1);

    // The URL asks for verification, so the options cannot turn it off.
    const refused = defer();
    const connection = { ssl: { rejectUnauthorized: false } };
    await using trusting = createQueue({ url, connection, onError: refused.resolve });
    const stop = new AbortController();
    const call = trusting.counts({ signal: stop.signal }).catch(echo);
    assert.match((await refused.promise).message, /certificate|issuer/i);
    stop.abort("never connected");
    assert.equal(await call, "never connected");
  },
);

for (const [setting, code] of [["statement_timeout", "57014"], ["lock_timeout", "55P03"]]) {
  onPostgres(`stores a result although ${setting} fires`, async (pg, options) => {
    await using producer = createQueue(options);
    const job = await producer.add("hold");
    const fired = defer();
    const url = `${pg.url}?options=-c%20${setting}%3D1000`;
    const onError = (error) => error.code === code && fired.resolve();
    await using worker = createQueue({ ...options, url, onError });
    const { handler, started, release } = gate();
    await worker.work({ hold: handler });
    await started;
    const blocker = new pgLibrary.Client(pg.url);
    await blocker.connect();
    await blocker.query("BEGIN");
    await blocker.query("SELECT FROM bullmq.job WHERE id = $1 FOR UPDATE", [job.id]);
    release("kept");
    await fired.promise;
    await blocker.end();
    assert.equal(await job.result(), "kept");
  });
}

onPostgres("keeps the order of adds that are not awaited", async (_, options) => {
  await using queue = createQueue(options);
  const sizes = Array.from({ length: 300 }, (_, n) => n % 50 ? n : 600_000);
  const jobs = await Promise.all(sizes.map((size) => queue.add("echo", "x".repeat(size))));
  const listed = await queue.list({ limit: Infinity });
  assert.deepEqual(listed.map(({ id }) => id), jobs.map(({ id }) => id));
});

onPostgres("passes over no tick that is still to come after downtime", async (pg, options) => {
  await using queue = createQueue(options);
  await queue.schedule("a", { every: DAYS_30 }, "echo");
  // The last instant of an interval, counted from the epoch, is always still to come.
  const coming = (Math.floor(Date.now() / DAYS_30) + 1) * DAYS_30 - 1;
  await pg.query(
    `WITH moved AS (UPDATE bullmq.scheduler SET next_run_ms = $2, offset_ms = $3 WHERE queue = $1)
    UPDATE bullmq.job SET id = 'repeat:key-a:' || $2, process_at_ms = $2 WHERE queue = $1`,
    [options.name, coming - 3 * DAYS_30, DAYS_30 - 1],
  );
  const { handler, started, release } = gate();
  await queue.work({ echo: handler });
  await started;
  release();
  assert.equal((await queue.schedules())[0].next, coming);
});

onPostgres("fails a job that has lost too many workers, and retries it", async (pg, options) => {
  await using queue = createQueue(options);
  const job = await queue.add("echo", "survived");
  // As a dead worker's job stands after one check, with BullMQ's count of those lost before it.
  await pg.query(
    `UPDATE bullmq.job SET state = 'active', lock_token = 'dead', locked_until_ms = 1,
    stalled_marked = true, stalled_count = 10 WHERE queue = $1`,
    [options.name],
  );
  await queue.work({ echo });
  await assert.rejects(job.result(), /stalled more than/);
  assert.equal(await job.retry(), true);
  assert.equal(await job.result(), "survived");
});

onPostgres("counts a job's stalls from its last step", async (pg, options) => {
  await using queue = createQueue(options);
  const job = await queue.add("nap");
  const setStalls = (count) =>
    pg.query("UPDATE bullmq.job SET stalled_count = $2 WHERE id = $1", [job.id, count]);
  await setStalls(10);
  await queue.work({
    async nap(_, context) {
      for (const name of ["first", "second"]) await steps(context).sleep(name, DAYS_30);
    },
  });
  await reaches(job, "delayed");
  await setStalls(20);
  await queue.runNow(job.id);
  await reaches(job, "delayed");
  await setStalls(31);
  await queue.runNow(job.id);
  await assert.rejects(job.result(), /stalled more than 10 times/);
});

onPostgres("adds all jobs of a list, or none", async (pg, options) => {
  await using queue = createQueue({ ...options, schema: "picky" });
  await queue.counts();
  await pg.query("ALTER TABLE picky.job ADD CHECK (name <> 'refused')");
  await assert.rejects(queue.addMany([{ name: "echo" }, { name: "refused" }]), { code: "23514" });
  assert.deepEqual(await queue.counts(), counts());
});

onPostgres("bounds the results that stay in the events", async (pg, options) => {
  await using queue = createQueue({ ...options, maxFinished: 1 });
  await queue.work({ large: () => "x".repeat(100_000) });
  for (let count = 0; count < 100; count++) await resultOf(queue, "large");
  await queue.close();
  const sum = "SELECT sum(length(data::text))::int AS length FROM bullmq.event WHERE queue = $1";
  const [{ length }] = await pg.query(sum, [options.name]);
  assert.ok(length < 5_000_000, `${length} characters`);
});

onPostgres("loses no job or outcome when the server crashes", async (pg, options) => {
  const refused = defer();
  const onError = (error) => error.code === "ECONNREFUSED" && refused.resolve();
  await using queue = createQueue({ ...options, onError });
  const { handler, started, release } = gate();
  let runs = 0;
  await queue.work({ echo, hold: (...args) => (runs++, handler(...args)) });
  const held = (await queue.add("hold")).result();
  const waiting = (await queue.add("echo", "before")).result();
  await started;
  await pg.kill();
  release("stored late");
  const during = resultOf(queue, "echo", "during");
  await refused.promise;
  await pg.restart();
  assert.deepEqual(await Promise.all([held, waiting, during]), ["stored late", "before", "during"]);
  assert.equal(runs, 1);
});

onPostgres("times out while the server is away, and drops those adds", async (pg, options) => {
  await using queue = createQueue({ ...options, timeout: 300 });
  const answer = (call) => until(() => call().then(() => true, () => false));
  await answer(() => queue.counts());
  await pg.kill();
  try {
    await assert.rejects(queue.add("echo"), {
      name: "TimeoutError",
      message: /^Cannot add a job: PostgreSQL at 127.0.0.1:\d+ did not answer for 300 ms \(.+\)/,
    });
  } finally {
    await pg.restart();
  }
  await answer(() => queue.add("echo", null, { id: "after" }));
  await using patient = createQueue(options);
  assert.deepEqual((await patient.list()).map(({ id }) => id), ["after"]);
});

onPostgres(
  "replaces the connection that it listens on, if only that is silent",
  async (pg, options) => {
    await using producer = createQueue(options);
    // The migration's text has that word too.
    await producer.counts();
    using relay = await startRelay(() => pg.port);
    relay.forgetAt("LISTEN");
    const url = pg.url.replace(`:${pg.port}`, `:${relay.port}`);
    const dropped = defer();
    const onError = (error) => /did not answer/.test(error.message) && dropped.resolve();
    await using worker = createQueue({ ...options, url, timeout: 1000, onError });
    await until(() => worker.work({ echo }).then(() => true, () => false));
    await dropped.promise;
    assert.equal(await resultOf(producer, "echo", 1), 1);
  },
);

for (const state of ["gone", "frozen"]) {
  onPostgres(`lets the process end while the server is ${state}`, async (pg, options) => {
    using relay = await startRelay(() => pg.port);
    const url = pg.url.replace(`:${pg.port}`, `:${relay.port}`);
    await using program = startScript(`
      import process from "node:process";
      import { bullmqBackend } from "@/workqueue/bullmq.ts";
      import { JobQueue } from "@/workqueue/job_queue.ts";
      const backend = bullmqBackend(${JSON.stringify({ ...options, url, timeout: 60_000 })});
      const queue = new JobQueue({ backend });
      const told = new Promise((resolve) => process.stdin.on("end", resolve).resume());
      await queue.add("hold");
      await queue.work({ hold: () => (console.log("ready"), told) }, { concurrency: 2 });
      await told;
      const added = queue.add("hold").catch((error) => error.name);
      await queue.close({ signal: AbortSignal.timeout(200) }).catch(() => {});
      console.log(await added);`);
    await program.printed(/ready/);
    if (state === "gone") relay[Symbol.dispose]();
    else relay.freeze();
    program.process.stdin.end();
    const { status, stdout, stderr } = await program.done;
    assert.deepEqual(
      { status, stdout, stderr },
      { status: 0, stdout: "ready\nTimeoutError\n", stderr: "" },
    );
  });
}
