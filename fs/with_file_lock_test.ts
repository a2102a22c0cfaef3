import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { getEventListeners } from "node:events";
import { mkdirSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { test } from "node:test";
import { defer } from "../async/defer.ts";
import { NEEDS_LINKS } from "../tests/support/file_system.ts";
import { tempDir, treeOf } from "../tests/support/temp_dir.ts";
import { withFileLock } from "./with_file_lock.ts";

async function hold(path) {
  const [held, freed] = [defer(), defer()];
  const done = withFileLock(path, () => (held.resolve(), freed.promise));
  await held.promise;
  return () => (freed.resolve(), done);
}

test("withFileLock() runs callers one by one, in order, each in its own context", async () => {
  using dir = tempDir();
  const [storage, log, ids] = [new AsyncLocalStorage(), [], [...Array(40).keys()]];
  const work = async () => {
    log.push(storage.getStore());
    await new Promise((resolve) => setTimeout(resolve));
    log.push(storage.getStore());
    return storage.getStore();
  };
  const results = ids.map((id) => storage.run(id, () => withFileLock(dir.at("a"), work)));
  assert.deepEqual(await Promise.all(results), ids);
  assert.deepEqual([log, treeOf(dir.path)], [ids.flatMap((id) => [id, id]), {}]);
});

test("withFileLock() frees the lock after a throw, and takes a name of any length", async () => {
  using dir = tempDir();
  const path = dir.at("x".repeat(255));
  await assert.rejects(withFileLock(path, () => assert.fail("mine")), { message: "mine" });
  assert.equal(await withFileLock(path, () => 1, { timeout: 0 }), 1);
  assert.deepEqual(treeOf(dir.path), {});
});

test(
  "withFileLock() times out or aborts while it waits, under any name of the file",
  NEEDS_LINKS,
  async () => {
    using dir = tempDir({ a: "" });
    symlinkSync("a", dir.at("link"));
    const free = await hold(dir.at("a"));
    for (const path of [dir.at("a"), dir.at("link")]) {
      await assert.rejects(withFileLock(path, assert.fail, { timeout: 5 }), {
        name: "TimeoutError",
        timeout: 5,
      });
      const controller = new AbortController();
      const waiting = withFileLock(path, assert.fail, { signal: controller.signal });
      controller.abort("stop");
      await assert.rejects(waiting, (reason) => reason === "stop");
      assert.deepEqual(getEventListeners(controller.signal, "abort"), []);
    }
    assert.equal(await withFileLock(dir.at("b"), () => "other", { timeout: 0 }), "other");
    const next = withFileLock(dir.at("link"), () => "next");
    await free();
    assert.equal(await next, "next");
  },
);

test("withFileLock() waits for itself when it is nested", async () => {
  using dir = tempDir();
  const inner = () => withFileLock(dir.at("a"), assert.fail, { timeout: 5 });
  await assert.rejects(withFileLock(dir.at("a"), inner), { name: "TimeoutError" });
});

test("withFileLock() takes the lock of another machine only once it is silent", async () => {
  using dir = tempDir({ ".a.lock/.DS_Store": "" });
  const claim = dir.at(".a.lock/abc_1_1_00000000-0000-4000-8000-000000000000");
  mkdirSync(claim);
  const options = { timeout: 0, staleAfter: 3_600_000 };
  await assert.rejects(withFileLock(dir.at("a"), assert.fail, options), { name: "TimeoutError" });
  utimesSync(claim, 1000, 1000);
  assert.equal(await withFileLock(dir.at("a"), () => 1, options), 1);
});

test("withFileLock() reports a lost lock, a missing folder and wrong arguments", async () => {
  using dir = tempDir();
  const steal = () => rmSync(dir.at(".a.lock"), { recursive: true });
  await assert.rejects(withFileLock(dir.at("a"), steal), { code: "ECOMPROMISED" });
  await assert.rejects(withFileLock(dir.at("no/a"), assert.fail), { code: "ENOENT" });
  await assert.rejects(withFileLock(dir.at("a")), /"fn" must be/);
  for (const name of ["timeout", "staleAfter"]) {
    await assert.rejects(withFileLock(dir.at("a"), assert.fail, { [name]: -1 }), new RegExp(name));
  }
});
