// Runs one job on the SQLite file or the server that the first argument names.

import { JobQueue } from "@haversack/util/workqueue";
import { bullmqBackend } from "@haversack/util/workqueue/bullmq";
import { sqliteBackend } from "@haversack/util/workqueue/sqlite";
import process from "node:process";

const place = process.argv[2]!;
const backend = place.includes("://")
  ? bullmqBackend({ name: "jobs", url: place, timeout: 60_000 })
  : sqliteBackend({ name: "jobs", path: place });
await using queue = new JobQueue<{ double: { payload: number; result: number } }>({ backend });
await queue.work({ double: (n) => n * 2 });
console.log(await (await queue.add("double", 21)).result());
