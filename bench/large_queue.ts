// The dashboard's pages, for a queue with very many jobs. It needs node:sqlite and both servers.
//
//   npm run bench:dashboard -- [--jobs 1000000] [sqlite redis postgres]
//
// A tenth of the jobs is delayed, 2,000 have finished, and the others wait. One in 100,000 has the
// rare name. Each figure is the median of 5 requests, from the request to the page's last byte.

import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import type { JobQueue } from "../workqueue/job_queue.ts";
import { builtEntry, ours } from "./built.ts";
import { median } from "./job.ts";
import { jobBackends } from "./job_backends.ts";
import { elapsed, printHeader, printRow } from "./limits.ts";

const { jobDashboard } = await builtEntry<typeof import("../workqueue/dashboard.ts")>(
  "workqueue/dashboard",
);

const LIMIT = 100;
const BATCH = 5000;

const { values, positionals } = parseArgs({
  options: { jobs: { type: "string", default: "1000000" } },
  allowPositionals: true,
});
const total = Number(values.jobs);

async function fill(queue: JobQueue): Promise<void> {
  const stop = new AbortController();
  const send = (n: unknown): Promise<void> => Number(n) % 2 ? Promise.resolve() : Promise.reject(n);
  await queue.work({ send }, { concurrency: 50, signal: stop.signal });
  const first = await queue.addMany(ours.range(2000).map((payload) => ({ name: "send", payload })));
  await Promise.allSettled(first.map((job) => job.result()));
  stop.abort();
  await queue.pause();
  for (let start = 0; start < total; start += BATCH) {
    await queue.addMany(
      ours.range(start, Math.min(start + BATCH, total)).map((n) => ({
        name: n % 100_000 === 1 ? "rare" : "send",
        payload: { id: n, to: `user-${n}@example.com` },
        delay: n % 10 === 0 ? 86_400_000 : 0,
      })),
    );
  }
}

async function medianOf(task: () => Promise<unknown>, rounds: number): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < rounds; round++) times.push(await elapsed(task));
  return median(times);
}

const names = positionals.length > 0 ? positionals : ["sqlite", "redis", "postgres"];
for await (const [name, newBackend] of jobBackends(names)) {
  await using queue = new ours.JobQueue({ backend: newBackend() });
  await fill(queue);
  const dashboard = jobDashboard({ mail: queue }, { authorize: () => true });
  const pages = ["waiting", "delayed", "done", "failed"]
    .map((state) => [`the first page of ${state} jobs`, `/?queue=mail&state=${state}`]);
  printHeader(`${total.toLocaleString("en")} jobs on ${name}`);
  for (const [what, path] of [["the overview", "/"], ...pages]) {
    const time = await medianOf(async () => {
      const response = await dashboard(new Request(`http://localhost${path}`));
      assert.equal(response.status, 200, await response.text());
    }, 5);
    const hasLimit = name !== "postgres";
    printRow(
      what!,
      `${time.toFixed(1)} ms`,
      hasLimit ? `${LIMIT} ms` : "",
      !hasLimit || time < LIMIT,
    );
  }
  for (const [what, job] of [["a common name", "send"], ["a rare name", "rare"]]) {
    const time = await medianOf(async () => {
      assert.ok((await queue.search({ state: "waiting", name: job })).length > 0);
    }, 3);
    printRow(`a search for ${what}`, `${time.toFixed(1)} ms`);
  }
}
