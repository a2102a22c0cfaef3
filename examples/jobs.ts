// Counts primes in a job queue, and remembers the answers in a shared cache. One setting moves both
// from memory to Redis, where any number of copies of this program share the work and the answers.
//
//   deno run -A examples/jobs.ts 1000 1000000 1000
//   deno run -A examples/jobs.ts --redis-url redis://127.0.0.1:6379 1000 1000000
//
// The variables JOBS_REDIS_URL and JOBS_CONCURRENCY work as well as the flags.

import process from "node:process";
import { SharedCache } from "../cache/mod.ts";
import { redisStore } from "../cache/redis.ts";
import { loadConfig } from "../config/mod.ts";
import { toError } from "../errors/mod.ts";
import { bullmqBackend } from "../workqueue/bullmq.ts";
import { JobQueue } from "../workqueue/mod.ts";

interface Jobs {
  countPrimes: { payload: { below: number }; result: number };
}

function countPrimes({ below }: { below: number }): number {
  if (!Number.isInteger(below) || below < 0 || below > 1e8) {
    throw new RangeError(`Cannot count primes below ${below}: give an integer from 0 to 1e8`);
  }
  const isComposite = new Uint8Array(below);
  let count = 0;
  for (let n = 2; n < below; n++) {
    if (isComposite[n]) continue;
    count++;
    for (let multiple = n * n; multiple < below; multiple += n) isComposite[multiple] = 1;
  }
  return count;
}

async function main(): Promise<void> {
  const config = loadConfig({
    defaults: { redisUrl: "", concurrency: 2, timeout: 5000 },
    envPrefix: "JOBS_",
    dir: false,
  });
  const { redisUrl: url, concurrency, timeout } = config.value;
  const limits = config.positionals.length > 0 ? config.positionals.map(Number) : [1e3, 1e6, 1e3];

  // Only these lines know where the jobs and the answers are kept.
  const backend = url ? bullmqBackend({ name: "primes", url, timeout }) : undefined;
  const client = url ? new (await import("ioredis")).Redis(url) : undefined;
  // The calls below report an outage themselves.
  client?.on("error", () => {});
  const store = client && redisStore(client);

  const queue = new JobQueue<Jobs>({ backend });
  const cache = new SharedCache<number>({ store, prefix: "primes:", ttl: 3_600_000, timeout });
  try {
    await queue.work({ countPrimes }, { concurrency });
    let jobsAdded = 0;
    const counts = await Promise.all(limits.map((below) =>
      cache.getOrLoad(`${below}`, async () => {
        jobsAdded++;
        const job = await queue.add("countPrimes", { below });
        return await job.result();
      })
    ));
    for (const [index, count] of counts.entries()) {
      console.log(`${count} primes below ${limits[index]}`);
    }
    console.log(
      `${counts.length} answers from ${jobsAdded} jobs, ${url ? "on Redis" : "in memory"}`,
    );
  } finally {
    await queue.close();
    await cache.close();
    client?.disconnect();
  }
}

main().catch((error) => {
  console.error(toError(error).message);
  process.exitCode = 1;
});
