import { startPostgres } from "../tests/support/postgres.ts";
import { startRedis } from "../tests/support/redis.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import type { JobBackend } from "../workqueue/job_backend.ts";
import { builtEntry } from "./built.ts";

const { bullmqBackend } = await builtEntry<typeof import("../workqueue/bullmq.ts")>(
  "workqueue/bullmq",
);
const { sqliteBackend } = await builtEntry<typeof import("../workqueue/sqlite.ts")>(
  "workqueue/sqlite",
);

/** Makes the backend of a new, empty queue. In memory there is none. */
export type NewBackend = () => JobBackend | undefined;

/** Gives each of the named backends in turn, or all of them. No server flushes to disk. */
export async function* jobBackends(names: readonly string[]): AsyncGenerator<[string, NewBackend]> {
  const isChosen = (name: string): boolean => names.length === 0 || names.includes(name);
  if (isChosen("memory")) yield ["memory", () => undefined];
  if (isChosen("sqlite")) {
    using dir = tempDir();
    yield ["sqlite", () => sqliteBackend({ path: dir.at(crypto.randomUUID()), fsync: false })];
  }
  for (const [name, start] of [["redis", startRedis], ["postgres", startPostgres]] as const) {
    if (!isChosen(name)) continue;
    await using server = await start();
    const options = { url: server.url, timeout: 120_000 };
    yield [name, () => bullmqBackend({ name: crypto.randomUUID(), ...options })];
  }
}
