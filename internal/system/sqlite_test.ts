import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { test } from "node:test";
import { sleep } from "../../async/sleep.ts";
import { startScript } from "../../tests/support/child.ts";
import { openFiles, skipSmallDisk, smallDisk } from "../../tests/support/faults.ts";
import { hasSqlite, NO_SQLITE, openRaw, sqliteTest } from "../../tests/support/sqlite.ts";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { SqliteFile, toSqlitePath } from "./sqlite.ts";

const NOTES = { component: "notes", migrations: ["CREATE TABLE notes (text)"], timeout: 60_000 };

function open(path, settings) {
  const file = new SqliteFile({ path, ...NOTES, ...settings });
  return {
    add: (text, options) =>
      file.write("add", (sql) => sql("INSERT INTO notes (text) VALUES (?)").run(text), options),
    all: () => file.read("list", (sql) => sql("SELECT * FROM notes").all().map((row) => row.text)),
    file,
    [Symbol.dispose]: () => file.close(new Error("closed")),
  };
}

test("SqliteFile opens where the runtime has SQLite, and else names those that do", async () => {
  using dir = tempDir();
  using notes = open(dir.at("new/folder/a.db"));
  if (hasSqlite) assert.deepEqual(await notes.all(), []);
  else {
    await assert.rejects(notes.all(), NO_SQLITE);
    assert.deepEqual(readdirSync(dir.path), []);
  }
});

test("toSqlitePath() refuses what names no file", () => {
  for (const path of [":memory:", "", 1]) {
    assert.throws(() => toSqlitePath("open", path), /"path" must be/);
  }
});

sqliteTest("SqliteFile asks for the fsync that reaches the disk on macOS", async () => {
  using dir = tempDir();
  using notes = open(dir.at("a.db"));
  const { fullfsync } = await notes.file.read("ask", (sql) => sql("PRAGMA fullfsync").get());
  assert.equal(fullfsync, 1);
});

sqliteTest("SqliteFile undoes a task that throws, and releases the file on close", async () => {
  using dir = tempDir();
  using notes = open(dir.at("a.db"));
  await notes.add("kept", { flush: true });
  const thrown = new Error("no");
  const failing = notes.file.write("add", (sql) => {
    sql("DELETE FROM notes").run();
    throw thrown;
  });
  await assert.rejects(failing, (error) => error === thrown);
  assert.deepEqual(await notes.all(), ["kept"]);
  notes.file.close(thrown);
  await assert.rejects(notes.all(), (error) => error === thrown);
  assert.deepEqual(openFiles(dir.path), []);
});

sqliteTest("SqliteFile refuses a file that is not its own, and leaves it as it was", async () => {
  using dir = tempDir({ byte: "x", text: "not a database\n".repeat(100), "folder/file": "" });
  {
    using other = openRaw(dir.at("other"));
    other.exec("CREATE TABLE users (name)");
  }
  const cases = { byte: /not a SQLite/, text: /not a SQLite/, other: /another program's database/ };
  for (const [name, message] of Object.entries(cases)) {
    const before = readFileSync(dir.at(name));
    using notes = open(dir.at(name));
    await assert.rejects(notes.add("a"), { message, path: dir.at(name) });
    assert.deepEqual(readFileSync(dir.at(name)), before);
  }
  using folder = open(dir.at("folder"));
  await assert.rejects(folder.all(), { code: "EISDIR" });
  assert.deepEqual(readdirSync(dir.path).sort(), ["byte", "folder", "other", "text"]);

  using again = open(dir.at("text"));
  await assert.rejects(again.all());
  rmSync(dir.at("text"));
  assert.deepEqual(await again.all(), []);
});

sqliteTest("SqliteFile keeps a version for each component, and refuses a newer one", async () => {
  using dir = tempDir();
  const path = dir.at("a.db");
  using first = open(path);
  await first.add("old");
  using second = open(path, { migrations: [...NOTES.migrations, "ALTER TABLE notes ADD tag"] });
  assert.deepEqual(await second.all(), ["old"]);
  using other = open(path, { component: "other", migrations: ["CREATE TABLE other (x)"] });
  assert.deepEqual(await other.all(), ["old"]);
  using late = open(path);
  await assert.rejects(late.all(), /has version 2 of the notes schema, .* up to version 1/);
});

sqliteTest("SqliteFile waits for a lock in order, while the event loop goes on", async () => {
  using dir = tempDir();
  using notes = open(dir.at("a.db"));
  using hasty = open(dir.at("a.db"), { timeout: 1 });
  await notes.add("first");
  using holder = openRaw(dir.at("a.db"));
  holder.exec("BEGIN IMMEDIATE");
  const controller = new AbortController();
  const aborted = notes.add("aborted", { signal: controller.signal });
  const calls = [notes.add("second"), notes.add("third"), notes.all()];
  await assert.rejects(hasty.add("late"), { name: "TimeoutError", message: /locked for 1 ms/ });
  controller.abort("enough");
  await assert.rejects(aborted, (reason) => reason === "enough");
  const closed = hasty.add("closed");
  hasty.file.close("closing");
  await assert.rejects(closed, (reason) => reason === "closing");
  await sleep(1);
  holder.exec("COMMIT");
  assert.deepEqual((await Promise.all(calls))[2], ["first", "second", "third"]);
});

sqliteTest("SqliteFile lets several processes create the same files at once", async () => {
  using dir = tempDir();
  const children = [0, 1, 2, 3].map((n) =>
    startScript(`
      import process from "node:process";
      import { SqliteFile } from "@/internal/system/sqlite.ts";
      console.log("ready");
      await new Promise((resolve) => process.stdin.on("end", resolve).resume());
      for (let index = 0; index < 10; index++) {
        const path = ${JSON.stringify(dir.at("db"))} + index;
        const file = new SqliteFile({ path, ...${JSON.stringify(NOTES)} });
        await file.write("add", (sql) => sql("INSERT INTO notes VALUES (${n})").run());
        file.close();
      }`)
  );
  await Promise.all(children.map((child) => child.printed(/ready/)));
  for (const child of children) child.process.stdin.end();
  for (const { status, stderr } of await Promise.all(children.map((child) => child.done))) {
    assert.equal(status, 0, stderr);
  }
  for (let index = 0; index < 10; index++) {
    using notes = open(dir.at(`db${index}`));
    assert.deepEqual((await notes.all()).sort(), [0, 1, 2, 3]);
  }
});

sqliteTest("SqliteFile says that the disk is full, and goes on once there is room", async () => {
  using disk = smallDisk();
  using notes = open(disk.at("a.db"));
  await notes.add("before");
  const filler = disk.write("filler", new Uint8Array(150_000));
  const large = "x".repeat(100_000);
  await assert.rejects(notes.add(large), { code: "ENOSPC", message: /^Cannot add: the disk/ });
  assert.deepEqual(await notes.all(), ["before"]);
  rmSync(filler);
  await notes.add(large);
  assert.deepEqual(await notes.all(), ["before", large]);
}, { skip: skipSmallDisk() });
