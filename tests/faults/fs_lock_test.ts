import assert from "node:assert/strict";
import { readdirSync, renameSync, statSync, utimesSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { waitUntil } from "../../async/wait_until.ts";
import { withFileLock } from "../../fs/with_file_lock.ts";
import { runScript, startScript } from "../support/child.ts";
import { otherDevice, skipOtherDevice } from "../support/faults.ts";
import { tempDir, treeOf } from "../support/temp_dir.ts";

const PRELUDE = `
  import process from "node:process";
  import { updateJson } from "@/fs/update_json.ts";
  import { withFileLock } from "@/fs/with_file_lock.ts";
  import { writeJsonLines } from "@/fs/write_json_lines.ts";
  const path = process.argv[2];
`;
const timeout = 600_000;

/** Starts a process that takes the lock, and then blocks its event loop for good. */
async function startHolder(path) {
  const child = startScript(
    `${PRELUDE}
    import { writeSync } from "node:fs";
    await withFileLock(path, () => {
      writeSync(1, "held");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    });`,
    { args: [path], timeout },
  );
  await child.printed(/held/);
  return child;
}

const claimIn = (dir) => dir.at(".a.lock", readdirSync(dir.at(".a.lock"))[0]);

async function runMany(count, source, path) {
  const runs = Array.from(
    { length: count },
    () => runScript(PRELUDE + source, { args: [path], timeout }),
  );
  for (const { status, stderr } of await Promise.all(runs)) assert.equal(status, 0, stderr);
}

test("8 processes that each add 1 to a JSON file 200 times end at 1,600", { timeout }, async () => {
  // Memory, where there is such a device, spares the disk 3,200 flushes in a row.
  using dir = skipOtherDevice() ? tempDir() : otherDevice();
  const source =
    "for (let n = 0; n < 200; n++) await updateJson(path, (n) => n + 1, { fallback: 0 });";
  await runMany(8, source, dir.at("a"));
  assert.deepEqual(treeOf(dir.path), { a: "1600\n" });
});

test(
  "a slow holder keeps the lock, and a killed one frees it for one at a time",
  { timeout },
  async () => {
    using dir = tempDir();
    await using holder = await startHolder(dir.at("a"));
    utimesSync(claimIn(dir), new Date(Date.now() - 20_000), new Date(Date.now() - 20_000));
    await assert.rejects(withFileLock(dir.at("a"), assert.fail, { timeout: 50 }), {
      name: "TimeoutError",
    });
    const source = "await updateJson(path, (n) => n + 1, { fallback: 0, staleAfter: Infinity });";
    const waiters = runMany(3, source, dir.at("a"));
    holder.process.kill("SIGKILL");
    await waiters;
    assert.deepEqual(treeOf(dir.path), { a: "3\n" });
  },
);

test("a lock is not kept by a later process with its holder's id", {
  skip: process.platform !== "linux",
}, async () => {
  using dir = tempDir();
  await using _holder = await startHolder(dir.at("a"));
  renameSync(claimIn(dir), claimIn(dir).replace(/_\d+(_[^_]+)$/, "_1$1"));
  assert.equal(await withFileLock(dir.at("a"), () => 1, { timeout: 0 }), 1);
});

test("a holder renews its claim, for those who cannot see its process", async () => {
  using dir = tempDir();
  const renewed = await withFileLock(dir.at("a"), () => {
    utimesSync(claimIn(dir), 1, 1);
    return waitUntil(() => statSync(claimIn(dir)).mtimeMs > 1000, { timeout: 60_000 });
  });
  assert.equal(renewed, true);
});

test("the JSON lines that several processes append stay whole", { timeout }, async () => {
  using dir = tempDir();
  const source = `for (let n = 0; n < 30; n++) {
    await writeJsonLines(path, ["x".repeat(70_000), "x".repeat(70_000)], { append: true });
  }`;
  await runMany(3, source, dir.at("a"));
  const lines = treeOf(dir.path).a.split("\n").filter(Boolean);
  assert.deepEqual(lines.map(({ length }) => length), Array(180).fill(70_002));
});
