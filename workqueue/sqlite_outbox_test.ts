import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { sqliteOutboxSuite } from "../tests/jobs/sqlite_outbox.ts";
import { hasSqlite, openRaw, sqliteTest } from "../tests/support/sqlite.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { isWindows } from "../tests/support/windows.ts";
import { JobQueue } from "./job_queue.ts";
import { sqliteOutbox } from "./sqlite_outbox.ts";

const getDriver = () => process.getBuiltinModule("node:sqlite").DatabaseSync;

sqliteOutboxSuite("sqliteOutbox with node:sqlite", sqliteTest, getDriver);

sqliteTest("sqliteOutbox refuses a database of another driver than the relay's", async () => {
  using dir = tempDir();
  await using queue = new JobQueue();
  await using outbox = await sqliteOutbox(queue, { path: dir.at("a.db"), driver: getDriver() });
  using other = openRaw(dir.at("a.db"));
  assert.throws(() => outbox.add(other, "a"), /an instance of DatabaseSync \(see the "driver"/);
});

sqliteTest("sqliteOutbox accepts its file under another spelling of the path", async () => {
  using dir = tempDir();
  await using queue = new JobQueue();
  await using outbox = await sqliteOutbox(queue, { path: dir.at("a.db"), relay: false });
  if (!isWindows) symlinkSync(dir.path, dir.at("link"));
  const database = new (getDriver())(`${dir.path}/./${isWindows ? "" : "link/"}a.db`);
  try {
    assert.equal(outbox.add(database, "a", undefined, { id: "mine" }), "mine");
  } finally {
    database.close();
  }
});

test("sqliteOutbox refuses a database that a second connection cannot open", async () => {
  await using queue = new JobQueue();
  await assert.rejects(
    sqliteOutbox(queue, { path: ":memory:" }),
    /"path" must be the path of a file/,
  );
});

if (!hasSqlite) {
  test("sqliteOutbox says what to do where the runtime has no SQLite", async () => {
    await using queue = new JobQueue();
    await assert.rejects(sqliteOutbox(queue, { path: "a.db" }), /no "node:sqlite".*better-sqlite3/);
  });
}
