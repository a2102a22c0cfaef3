import Database from "better-sqlite3";
import assert from "node:assert/strict";
import { before, test } from "node:test";
import { JobQueue } from "../../workqueue/job_queue.ts";
import { sqliteOutbox } from "../../workqueue/sqlite_outbox.ts";
import { until } from "../jobs/harness.ts";
import { sqliteOutboxSuite } from "../jobs/sqlite_outbox.ts";
import { runCommand } from "../support/child.ts";
import { tempDir } from "../support/temp_dir.ts";

// Dependencies are installed without their scripts, so the addon is compiled on first use.
before(async () => {
  try {
    new Database(":memory:").close();
  } catch {
    const { status, stderr } = await runCommand(["npm", "rebuild", "better-sqlite3"], {
      cwd: import.meta.dirname,
      env: { npm_config_build_from_source: "true", CFLAGS: "-O0", CXXFLAGS: "-O0" },
      timeout: 900_000,
    });
    assert.equal(status, 0, stderr);
  }
});

sqliteOutboxSuite("sqliteOutbox with better-sqlite3", test, () => Database);

test("sqliteOutbox adds inside a transaction function of better-sqlite3", async () => {
  using dir = tempDir();
  const database = new Database(dir.at("shop.db"));
  await using queue = new JobQueue();
  await using outbox = await sqliteOutbox(queue, { path: database.name, driver: Database });
  const save = database.transaction((id) => {
    outbox.add(database, "confirm", null, { id });
    if (id === "bad") throw new Error("rolled back");
  });
  assert.throws(() => save("bad"), /rolled back/);
  save("good");
  database.close();
  await until(() => queue.get("good"));
  assert.equal(await queue.get("bad"), undefined);
});
