import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { sleep } from "../async/sleep.ts";
import { checkTagsAndStaleValues, until } from "../tests/support/cache_stores.ts";
import { runScript } from "../tests/support/child.ts";
import { releasedFile, skipWithoutRelease } from "../tests/support/released.ts";
import { hasSqlite, NO_SQLITE, openRaw, sqliteTest } from "../tests/support/sqlite.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { SharedCache } from "./shared_cache.ts";
import { sqliteStore } from "./sqlite.ts";

const keysIn = (raw) => raw.prepare("SELECT key FROM cache_entries").all().map(({ key }) => key);

sqliteTest("sqliteStore() keeps what a process wrote, and lets that process end", async () => {
  using dir = tempDir();
  const path = dir.at("new", "cache.db");
  const { status, stderr } = await runScript(`
    import { SharedCache } from "@/cache/mod.ts";
    import { sqliteStore } from "@/cache/sqlite.ts";
    const cache = new SharedCache({ store: sqliteStore({ path: ${JSON.stringify(path)} }) });
    await cache.set("a", "é", { tags: ["t"], ttl: Number.MAX_SAFE_INTEGER });`);
  assert.equal(status, 0, stderr);
  using store = sqliteStore({ path });
  assert.equal(await new SharedCache({ store }).get("a"), "é");
  store.close();
  await assert.rejects(new SharedCache({ store }).get("a"), /"a": the store at .* is closed/);
});

sqliteTest("sqliteStore() opens and shares a file that release 1.1.0 wrote", async () => {
  const released = {
    ...await import(releasedFile("cache/shared_cache.ts", "1.1.0")),
    ...await import(releasedFile("cache/sqlite.ts", "1.1.0")),
  };
  using dir = tempDir();
  const path = dir.at("cache.db");
  const options = { ttl: 3_600_000, staleIfError: 3_600_000, timeout: 60_000 };
  using oldStore = released.sqliteStore({ path });
  await using old = new released.SharedCache({ store: oldStore, ...options });
  await old.set("é\0", { name: "Zoë" }, { tags: ["users"] });
  await old.set("for ever", null, { ttl: Infinity });

  using store = sqliteStore({ path });
  await using cache = new SharedCache({ store, ...options });
  assert.deepEqual(await cache.getMany(["é\0", "for ever"]), [{ name: "Zoë" }, null]);
  await checkTagsAndStaleValues(old, cache);
}, { skip: skipWithoutRelease });

sqliteTest("sqliteStore() removes expired rows on a timer, and as it writes", async () => {
  using dir = tempDir();
  const path = dir.at("cache.db");
  using writer = sqliteStore({ path, purgeInterval: Infinity });
  await writer.set("kept", "", Infinity);
  using raw = openRaw(path);
  const expire = (count) =>
    raw.exec(`WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < ${count})
      INSERT INTO cache_entries SELECT '"' || i || '"', 'text', 1 FROM n`);
  expire(3);
  assert.deepEqual([await writer.get("1"), await writer.get("kept")], [undefined, ""]);
  await writer.delete("absent");
  assert.deepEqual(keysIn(raw), ['"kept"']);

  expire(1200);
  using reader = sqliteStore({ path, purgeInterval: 1 });
  await reader.get("kept");
  await until(() => keysIn(raw).length === 1);
});

sqliteTest("sqliteStore() lets timers run while it clears many rows", async () => {
  using dir = tempDir();
  using store = sqliteStore({ path: dir.at("cache.db") });
  for (let key = 0; key < 600; key++) await store.set(`${key}`, "", Infinity);
  using raw = openRaw(dir.at("cache.db"));
  const seen = sleep(0).then(() => keysIn(raw).length);
  await new SharedCache({ store, timeout: 60_000 }).clear();
  assert.deepEqual([await seen, keysIn(raw)], [100, []]);
});

sqliteTest("sqliteStore() leaves a foreign file alone, and failOpen goes without it", async () => {
  using dir = tempDir({ "notes.txt": "Not a database" });
  using store = sqliteStore({ path: dir.at("notes.txt") });
  const cache = new SharedCache({ store, failOpen: true });
  assert.equal(await cache.getOrLoad("a", () => 1), 1);
  await assert.rejects(cache.set("a", 1), /notes\.txt is not a SQLite database/);
  assert.equal(readFileSync(dir.at("notes.txt"), "utf8"), "Not a database");
});

test("sqliteStore() checks its options, and opens nothing before its first use", async () => {
  using dir = tempDir();
  const path = dir.at("cache.db");
  assert.throws(() => sqliteStore(path), /^TypeError: .*"options"/);
  for (const bad of [{ path: 1 }, { path: ":memory:" }, { timeout: -1 }, { purgeInterval: 0 }]) {
    assert.throws(() => sqliteStore({ path, ...bad }), new RegExp(`"${Object.keys(bad)}" must be`));
  }
  using store = sqliteStore({ path });
  if (!hasSqlite) await assert.rejects(store.get("a"), NO_SQLITE);
  assert.equal(existsSync(path), false);
});
