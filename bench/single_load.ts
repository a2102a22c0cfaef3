// The loads that processes make when all miss one key under `singleLoad`. It must be one.
//
//   npm run bench:loads -- [--processes 8] [--calls 100]
//
// This counts and does not time, so the processes run the source.

import process from "node:process";
import { parseArgs } from "node:util";
import { type Place, stampede } from "../tests/support/cache_processes.ts";
import { startRedis } from "../tests/support/redis.ts";
import { hasSqlite } from "../tests/support/sqlite.ts";
import { tempDir } from "../tests/support/temp_dir.ts";

const { values } = parseArgs({
  options: {
    processes: { type: "string", default: "8" },
    calls: { type: "string", default: "100" },
  },
});
const size = {
  processes: Number(values.processes),
  calls: Number(values.calls),
};

async function report(name: string, place: Place): Promise<void> {
  const { loads, answers } = await stampede(place, size);
  console.log(`| ${name} | ${size.processes} | ${size.calls} | ${loads} |`);
  if (loads !== 1 || answers !== 1) process.exitCode = 1;
}

console.log(
  "| store | processes | misses in each | loads |\n| --- | --- | --- | --- |",
);
for (const library of ["ioredis", "node-redis"]) {
  await using server = await startRedis();
  await report(`Redis, ${library}`, { library, url: server.url });
}
if (hasSqlite) {
  using dir = tempDir();
  await report("SQLite", { path: dir.at("cache.db") });
}
