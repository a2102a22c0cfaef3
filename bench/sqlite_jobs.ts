// JobQueue on SQLite: beside plainjob, with a long backlog, and when idle. It needs node:sqlite.
//
//   npm run bench:sqlite -- [--jobs 10000] [--backlog 1000000] [--rounds 5] [--idle 10000]
//
// plainjob gets node:sqlite through an adapter, so both sides use one engine. Both use a write-ahead
// log and run one job at a time. With fsync, both wait for the disk on each add, and only then.

import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import { defineQueue, defineWorker, JobStatus } from "plainjob";
import { startScript } from "../tests/support/child.ts";
import { openRaw } from "../tests/support/sqlite.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { RUNTIME } from "../tools/runtime.ts";
import type { JobQueue } from "../workqueue/job_queue.ts";
import { builtEntry, builtUrl, ours } from "./built.ts";
import { median } from "./job.ts";
import { printHeader, printRow } from "./limits.ts";

const { sqliteBackend } = await builtEntry<
  typeof import("../workqueue/sqlite.ts")
>(
  "workqueue/sqlite",
);

interface Mail {
  id: number;
  to: string;
}

interface Jobs {
  send: { payload: Mail; result: void };
}

interface Shape {
  label: string;
  together: boolean;
  fsync: boolean;
}

/** Adds the mails, and passes each to `send`. It ends once the last is stored as done. */
type Side = (
  path: string,
  mails: Mail[],
  shape: Shape,
  send: (mail: Mail) => void,
) => Promise<void>;

const SHAPES: Shape[] = [
  { label: "added one by one", together: false, fsync: false },
  { label: "added in one call", together: true, fsync: false },
  { label: "added one by one, with fsync", together: false, fsync: true },
];

const { values } = parseArgs({
  options: {
    jobs: { type: "string", default: "10000" },
    backlog: { type: "string", default: "1000000" },
    rounds: { type: "string", default: "5" },
    idle: { type: "string", default: "10000" },
  },
});
const rounds = Number(values.rounds);

function makeMails(count: number): Mail[] {
  return Array.from(
    { length: count },
    (_, id) => ({ id, to: `user-${id}@example.com` }),
  );
}

function open(path: string, fsync: boolean): JobQueue<Jobs> {
  return new ours.JobQueue<Jobs>({ backend: sqliteBackend({ path, fsync }) });
}

async function addAll(queue: JobQueue<Jobs>, mails: Mail[]): Promise<void> {
  await queue.addMany(mails.map((payload) => ({ name: "send", payload })));
}

/** Runs `count` jobs, and closes the queue. It gives the milliseconds from the first to the last. */
async function workOff(
  queue: JobQueue<Jobs>,
  count: number,
  send: (mail: Mail) => void,
): Promise<number> {
  const last = ours.defer<number>();
  const stop = new AbortController();
  let first: number | undefined;
  await queue.work({
    send(mail) {
      first ??= performance.now();
      send(mail);
      if (--count > 0) return;
      last.resolve(performance.now() - first);
      stop.abort();
    },
  }, { signal: stop.signal });
  const time = await last.promise;
  await queue.close();
  return time;
}

const withOurs: Side = async (path, mails, { together, fsync }, send) => {
  const queue = open(path, fsync);
  if (together) await addAll(queue, mails);
  else for (const mail of mails) await queue.add("send", mail);
  await workOff(queue, mails.length, send);
};

const withPlainjob: Side = async (path, mails, { together, fsync }, send) => {
  const database = openRaw(path);
  const [begin, commit] = [
    database.prepare("BEGIN IMMEDIATE"),
    database.prepare("COMMIT"),
  ];
  const connection = {
    pragma: (text: string) => database.exec(`PRAGMA ${text}`),
    exec: database.exec,
    prepare: database.prepare,
    close: database[Symbol.dispose],
    transaction(task: (argument?: unknown) => unknown) {
      const run = (argument?: unknown): unknown => {
        begin.run();
        const result = task(argument);
        commit.run();
        return result;
      };
      return Object.assign(run, { immediate: run });
    },
  };
  const logger = { error: console.error, warn() {}, info() {}, debug() {} };
  const queue = defineQueue({ connection: connection as never, logger });
  if (fsync) connection.pragma("synchronous = FULL");
  if (together) queue.addMany("send", mails);
  else for (const mail of mails) queue.add("send", mail);
  connection.pragma("synchronous = NORMAL");
  let left = mails.length;
  const worker = defineWorker("send", (job) => {
    send(JSON.parse(job.data));
    if (--left === 0) worker.stop();
  }, { queue, logger });
  await worker.start();
  assert.equal(queue.countJobs({ status: JobStatus.Done }), mails.length);
  queue.close();
};

async function jobsPerSecond(
  side: Side,
  mails: Mail[],
  shape: Shape,
): Promise<number> {
  using dir = tempDir();
  const sent: Mail[] = [];
  const start = performance.now();
  await side(dir.at("jobs.db"), mails, shape, (mail) => void sent.push(mail));
  const time = performance.now() - start;
  assert.deepEqual(sent, mails);
  return 1000 * mails.length / time;
}

/** Microseconds to take and finish a job, while about `backlog` more are waiting. */
async function costOfNext(backlog: number): Promise<number> {
  using dir = tempDir();
  const path = dir.at("jobs.db");
  const taken = makeMails(500);
  await using producer = open(path, false);
  for (let left = backlog; left > 0; left -= 10_000) {
    await addAll(producer, makeMails(Math.min(left, 10_000)));
  }
  const costs: number[] = [];
  for (let round = 0; round <= 3 * rounds; round++) {
    await addAll(producer, taken);
    costs.push(
      1000 * await workOff(open(path, false), taken.length, () => {}) /
        taken.length,
    );
  }
  return median(costs.slice(1));
}

/** An idle worker's percentage of a core, and the most milliseconds until it starts a job. */
async function idleWorker(): Promise<[load: number, delay: number]> {
  using dir = tempDir();
  const path = dir.at("jobs.db");
  const idle = Number(values.idle);
  await using worker = startScript(
    `import process from "node:process";
    import { JobQueue, sleep } from "${builtUrl()}";
    import { sqliteBackend } from "${builtUrl("workqueue/sqlite")}";
    const queue = new JobQueue({ backend: sqliteBackend(${JSON.stringify({ path })}) });
    await queue.work({ now: () => Date.now() });
    await sleep(${idle / 5});
    const before = process.cpuUsage();
    await sleep(${idle});
    const { user, system } = process.cpuUsage(before);
    console.log(user + system);`,
    { timeout: 60_000 + 2 * idle },
  );
  const [, microseconds] = await worker.printed(/(\d+)\n/);
  await using queue = new ours.JobQueue({ backend: sqliteBackend({ path }) });
  let slowest = 0;
  for (let round = 0; round < 6 * rounds; round++) {
    await ours.sleep(50 * Math.random());
    const job = await queue.add("now");
    const added = Date.now();
    slowest = Math.max(slowest, await job.result() as number - added);
  }
  return [Number(microseconds) / idle / 10, slowest];
}

const whole = (value: number): string => Math.round(value).toLocaleString("en");

printHeader(`JobQueue on SQLite, on ${RUNTIME}`);
const mails = makeMails(Number(values.jobs));
for (const shape of SHAPES) {
  const rates = new Map<Side, number[]>([[withOurs, []], [withPlainjob, []]]);
  for (let round = 0; round <= rounds; round++) {
    for (const [side, found] of round % 2 ? [...rates].reverse() : rates) {
      found.push(await jobsPerSecond(side, mails, shape));
    }
  }
  // The first round is a warm-up.
  const [own, peer] = [...rates.values()].map((found) => median(found.slice(1))) as [
    number,
    number,
  ];
  const found = `${(own / peer).toFixed(2)} of plainjob: ${whole(own)} and ${whole(peer)} a second`;
  printRow(
    `${whole(mails.length)} jobs, ${shape.label}`,
    found,
    "at least 1",
    own >= peer,
  );
}

const backlog = Number(values.backlog);
const [short, long] = [await costOfNext(1000), await costOfNext(backlog)];
printRow(
  `the next job, with ${whole(backlog)} waiting`,
  `${(long / short).toFixed(2)} of the cost with 1,000: ${whole(long)} and ${whole(short)} µs`,
  "at most 2",
  long <= 2 * short,
);

const [load, delay] = await idleWorker();
printRow("an idle worker", `${load.toFixed(2)}% of a core`, "under 1%", load < 1);
printRow(
  "the slowest start of another process's job",
  `${delay} ms`,
  "100 ms",
  delay <= 100,
);
