// Counts primes in jobs that outlive their process. Kill it half-way and start it again: it does the
// jobs that are left, and remembers the answers. One URL moves the jobs from a SQLite file to Redis
// or PostgreSQL, where copies of this program on any number of machines share them. Node 20 has no
// SQLite, so without a URL the jobs stay in memory there.
//
//   deno run -A examples/jobs.ts 1000 1000000
//   deno run -A examples/jobs.ts --url redis://127.0.0.1:6379 1000 1000000
//   deno run -A examples/jobs.ts --parts 4 1000000    a job with steps and children
//   deno run -A examples/jobs.ts --dashboard          the dashboard, with sample jobs
//   node --import ./tools/register_ts.mjs examples/jobs.ts --help

import process from "node:process";
import { sleep } from "../async/mod.ts";
import { loadConfig } from "../config/mod.ts";
import { toError } from "../errors/mod.ts";
import { bullmqBackend } from "../workqueue/bullmq.ts";
import {
  type JobBackend,
  type JobHandle,
  JobQueue,
  type JobRunContext,
  PermanentError,
  steps,
} from "../workqueue/mod.ts";
import { sqliteBackend } from "../workqueue/sqlite.ts";
import { serveDashboard } from "./jobs_dashboard.ts";

interface Jobs {
  countPrimes: { payload: { from?: number; below: number }; result: number };
  countInParts: { payload: { below: number; parts: number }; result: number };
}

const STAGES = 4;

async function countPrimes(
  { from = 0, below }: Jobs["countPrimes"]["payload"],
  pause: number,
  context: JobRunContext,
): Promise<number> {
  if (!Number.isInteger(below) || below < 0 || below > 1e7) {
    throw new PermanentError(`Cannot count primes below ${below}: give an integer from 0 to 1e7`);
  }
  const isComposite = new Uint8Array(below);
  let count = 0;
  for (let stage = 1, n = 2; stage <= STAGES; stage++) {
    for (; n < below * stage / STAGES; n++) {
      if (isComposite[n]) continue;
      if (n >= from) count++;
      for (let multiple = n * n; multiple < below; multiple += n) isComposite[multiple] = 1;
    }
    await context.progress(100 * stage / STAGES);
    await sleep(pause, { signal: context.signal });
  }
  return count;
}

/** Gives each part of the range to a child job. While it waits for them, it holds no worker's place. */
async function countInParts(
  { below, parts }: Jobs["countInParts"]["payload"],
  context: JobRunContext,
): Promise<number> {
  const flow = steps<Jobs>(context);
  // The handler starts again when its children have finished, but this step is not repeated.
  const ranges = await flow.run("split", () => {
    console.log(`Splitting ${below} into ${parts} parts`);
    const edge = (part: number): number => below * part / parts;
    return Array.from({ length: parts }, (_, part) => (
      { from: Math.floor(edge(part)), below: part + 1 < parts ? Math.floor(edge(part + 1)) : below }
    ));
  });
  const counts = await flow.children(
    "count",
    ranges.map((payload) => ({ name: "countPrimes", payload })),
  );
  return counts.reduce((sum, count) => {
    if (count.status === "rejected") throw count.reason;
    return sum + count.value;
  }, 0);
}

/** Prints a job's progress, whichever process runs it, until it has finished. */
async function follow(job: JobHandle<number>): Promise<number> {
  for (let shown: unknown;; await sleep(50)) {
    const { state, progress } = await job.status();
    if (["done", "failed", "cancelled"].includes(state)) return await job.result();
    if (progress !== shown) console.log(`${job.id} is ${shown = progress}% done`);
  }
}

/** Only this function knows where the jobs are kept. */
function chooseBackend(url: string, path: string, timeout: number): JobBackend | undefined {
  const options = { name: "primes", timeout, stallTimeout: 2000 };
  if (url) return bullmqBackend({ url, ...options });
  if (process.getBuiltinModule("node:sqlite")) return sqliteBackend({ path, ...options });
  console.error(
    "This runtime has no SQLite, so the jobs stay in memory, and a kill loses them. " +
      "To keep them, give --url, or use Deno or Node 22.13 or later.",
  );
  return undefined;
}

async function main(): Promise<void> {
  const config = loadConfig({
    defaults: {
      file: ".cache/primes.db",
      url: "",
      concurrency: 2,
      parts: 1,
      dashboard: false,
      port: 0,
      pause: 300,
      timeout: 5000,
      help: false,
    },
    usage: "Usage: jobs.ts [options] [limit ...]\n\nCounts the primes below each limit.",
    descriptions: {
      file: "The SQLite file that keeps the jobs",
      url: "A redis:// or postgres:// server that keeps them instead",
      concurrency: "How many jobs this process runs at once",
      parts: "Into how many child jobs each count is split",
      dashboard: "Serves the dashboard on loopback, with sample jobs in memory",
      port: "The dashboard's port, or 0 for any free one",
      pause: "Milliseconds of rest after each stage, which give you time to kill it",
      timeout: "Milliseconds to wait for the file or the server",
      help: "Prints this text",
    },
    aliases: { h: "help" },
    secrets: ["url"],
    strict: true,
    envPrefix: "JOBS_",
    dir: false,
  });
  const { file, url, concurrency, parts, dashboard, port, pause, timeout, help } = config.value;
  if (help) return console.log(config.help());
  if (dashboard) return await serveDashboard(port);
  const limits = config.positionals.length > 0 ? config.positionals : ["1000", "1000000"];
  const wrong = limits.find((limit) => !Number.isFinite(Number(limit)));
  if (wrong !== undefined) throw new Error(`Cannot count primes below "${wrong}": give a number`);

  await using queue = new JobQueue<Jobs>({ backend: chooseBackend(url, file, timeout) });
  // By its id, a question that was asked before finds its job again, finished or not.
  const jobs = await queue.addMany(
    limits.map(Number).map((below) =>
      parts > 1
        ? { name: "countInParts", payload: { below, parts }, id: `primes:${below}/${parts}` }
        : { name: "countPrimes", payload: { below }, id: `primes:${below}` }
    ),
  );
  await queue.work({
    countPrimes: (range, context) => countPrimes(range, pause, context),
    countInParts,
  }, { concurrency });
  const counts = await Promise.all(jobs.map(follow));
  for (const [index, count] of counts.entries()) {
    console.log(`${count} primes below ${limits[index]}`);
  }
}

main().catch((error) => {
  console.error(toError(error).message);
  process.exitCode = 1;
});
