// The tests that a SQLite outbox passes with every driver.

import assert from "node:assert/strict";
import { JobQueue } from "../../workqueue/job_queue.ts";
import { type SqliteDriver, sqliteOutbox } from "../../workqueue/sqlite_outbox.ts";
import { tempDir } from "../support/temp_dir.ts";
import { until } from "./harness.ts";
import { type OutboxSite, outboxSuite } from "./outbox.ts";

function setUp(driver: SqliteDriver): OutboxSite {
  const dir = tempDir();
  const path = dir.at("shop.db");
  const client = new driver(path);
  return {
    client,
    open: (queue, options) => sqliteOutbox(queue, { path, ...options }),
    sql(text) {
      const statement = client.prepare(text);
      if (/^(SELECT|PRAGMA)/.test(text)) return Promise.resolve(statement.all() as never);
      statement.run();
      return Promise.resolve([]);
    },
    [Symbol.asyncDispose]() {
      client.close();
      return Promise.resolve(dir[Symbol.dispose]());
    },
  };
}

/** Registers the tests. The outbox has to find the driver by itself. */
export function sqliteOutboxSuite(
  name: string,
  register: (name: string, run: () => Promise<void>) => void,
  getDriver: () => SqliteDriver,
): void {
  outboxSuite(name, register, () => setUp(getDriver()));

  for (const mode of ["delete", "wal"]) {
    register(`${name} waits for a lock, and leaves journal mode ${mode} alone`, async () => {
      await using site = setUp(getDriver());
      await site.sql(`PRAGMA journal_mode = ${mode}`);
      await using queue = new JobQueue();
      await using writer = await site.open(queue, { relay: false });
      const id = writer.add(site.client, "a");
      assert.equal(typeof id, "string");

      await site.sql("BEGIN EXCLUSIVE");
      const errors: Error[] = [];
      const opening = site.open(queue, { onError: (error) => errors.push(error) });
      const locked = Date.now();
      await until(() => Date.now() > locked + 100);
      assert.equal(await queue.get(id as string), undefined);
      await site.sql("COMMIT");
      await using _relay = await opening;
      await until(() => queue.get(id as string));
      assert.deepEqual(errors, []);
      assert.equal((await site.sql("PRAGMA journal_mode"))[0]!.journal_mode, mode);
    });
  }

  register(`${name} refuses a database in another file than its own`, async () => {
    await using site = setUp(getDriver());
    await using other = setUp(getDriver());
    await using queue = new JobQueue();
    await using outbox = await site.open(queue);
    await using _withTable = await other.open(queue, { relay: false });
    assert.throws(() => outbox.add(other.client, "a"), /the database's file is not the outbox's/);
    assert.deepEqual(await other.sql("SELECT * FROM job_outbox"), []);
  });

  register(`${name} names the file that it cannot open`, async () => {
    using dir = tempDir();
    await using queue = new JobQueue();
    await assert.rejects(
      sqliteOutbox(queue, { path: dir.at("missing/shop.db"), driver: getDriver() }),
      /Cannot open an outbox in ".*shop\.db": /,
    );
  });

  register(`${name} relays a row that was claimed before the clock was put back`, async () => {
    await using site = setUp(getDriver());
    await using queue = new JobQueue();
    await using outbox = await site.open(queue);
    const id = outbox.add(site.client, "a") as string;
    await site.sql(`UPDATE job_outbox SET retry_at = ${Date.now() + 3_600_000}`);
    await until(() => queue.get(id));
  });
}
