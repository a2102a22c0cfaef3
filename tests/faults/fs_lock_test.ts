import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  chownSync,
  mkdirSync,
  readdirSync,
  renameSync,
  statSync,
  utimesSync,
} from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { waitUntil } from "../../async/wait_until.ts";
import { withFileLock } from "../../fs/with_file_lock.ts";
import { runScript, startScript } from "../support/child.ts";
import { otherDevice, skipOtherDevice, skipUnprivileged, UNPRIVILEGED } from "../support/faults.ts";
import { noteSkip } from "../support/programs.ts";
import { releasedFile, skipWithoutRelease } from "../support/released.ts";
import { tempDir, treeOf } from "../support/temp_dir.ts";
import { skipUnderWine } from "../support/windows.ts";

const PRELUDE = `
  import process from "node:process";
  import { updateJson } from "@/fs/update_json.ts";
  import { withFileLock } from "@/fs/with_file_lock.ts";
  import { writeJsonLines } from "@/fs/write_json_lines.ts";
  const path = process.argv[2];
`;
const timeout = 600_000;

const notLinux = process.platform !== "linux" && "only Linux tells when a process started";

/** The same, with the functions of release 1.1.0. */
const releasedPrelude = () =>
  PRELUDE.replace(/@\/([^"]+)/g, (_, path) => releasedFile(path, "1.1.0"));

/** Starts a process that takes the lock, and then blocks its event loop for good. */
async function startHolder(path, { prelude = PRELUDE, wrapper } = {}) {
  const child = startScript(
    `${prelude}
    import { writeSync } from "node:fs";
    await withFileLock(path, () => {
      writeSync(1, "held");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    });`,
    { args: [path], timeout, wrapper },
  );
  await child.printed(/held/);
  return child;
}

/** Tries once, and gives "taken" or the name of the error. */
const tryOnce = (path, staleAfter = Infinity) =>
  withFileLock(path, () => "taken", { timeout: 0, staleAfter }).catch(({ name }) => name);

const ticketsIn = (dir) => readdirSync(dir.at(".a.lock")).filter((name) => /^wait_/.test(name));
const claimIn = (dir) => dir.at(".a.lock", readdirSync(dir.at(".a.lock"))[0]);

async function runMany(count, source, path, prelude = PRELUDE) {
  const runs = Array.from(
    { length: count },
    () => runScript(prelude + source, { args: [path], timeout }),
  );
  for (const { status, stderr } of await Promise.all(runs)) assert.equal(status, 0, stderr);
}

test("8 processes that each add 1 to a JSON file 200 times end at 1,600", {
  timeout,
  skip: skipUnderWine("it takes minutes"),
}, async () => {
  // Memory, where there is such a device, spares the disk 3,200 flushes in a row.
  using dir = skipOtherDevice() ? tempDir() : otherDevice();
  const source =
    "for (let n = 0; n < 200; n++) await updateJson(path, (n) => n + 1, { fallback: 0 });";
  await runMany(8, source, dir.at("a"));
  assert.deepEqual(treeOf(dir.path), { a: "1600\n" });
});

test(
  "a slow holder keeps the lock, and a killed one frees it for one at a time",
  { timeout, skip: notLinux },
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
  skip: notLinux,
}, async () => {
  using dir = tempDir();
  await using _holder = await startHolder(dir.at("a"));
  renameSync(claimIn(dir), claimIn(dir).replace(/_\d+(_[^_]+)$/, "_1$1"));
  assert.equal(await withFileLock(dir.at("a"), () => 1, { timeout: 0 }), 1);
});

test("a killed holder's lock is taken at once", async () => {
  using dir = tempDir();
  await (await startHolder(dir.at("a")))[Symbol.asyncDispose]();
  assert.deepEqual([await tryOnce(dir.at("a")), treeOf(dir.path)], ["taken", {}]);
});

test("the heartbeat decides if a process has the holder's id, and no start time is known", async () => {
  using dir = tempDir();
  await using _holder = await startHolder(dir.at("a"));
  renameSync(claimIn(dir), claimIn(dir).replace(/_\d+(_[^_]+)$/, "_0$1"));
  utimesSync(claimIn(dir), new Date(Date.now() - 3000), new Date(Date.now() - 3000));
  assert.equal(await tryOnce(dir.at("a"), 3_600_000), "TimeoutError");
  assert.equal(await tryOnce(dir.at("a"), 2000), "taken");
});

const OTHER_TIME = ["unshare", "--time", "--boottime=1000", "--fork", "--kill-child"];

test("the heartbeat decides for a holder in another time namespace", {
  skip: skipWithoutRelease ||
    (spawnSync(OTHER_TIME[0], [...OTHER_TIME.slice(1), "true"]).status !== 0 &&
      noteSkip("a time namespace needs Linux and the right to make one")),
}, async () => {
  for (const prelude of [PRELUDE, releasedPrelude()]) {
    using dir = tempDir();
    await using _holder = await startHolder(dir.at("a"), { prelude, wrapper: OTHER_TIME });
    assert.equal(await tryOnce(dir.at("a")), "TimeoutError");
    utimesSync(claimIn(dir), 1, 1);
    assert.equal(await tryOnce(dir.at("a"), 2000), "taken");
  }
});

const skipOtherUser = process.getuid?.() === 0
  ? skipUnprivileged() || skipWithoutRelease
  : "only root can give a file away";

/** Tries once as a user whom file modes bind, and gives "taken" or the error's code or name. */
async function tryUnprivileged(path) {
  const source = `console.log(await withFileLock(path, () => "taken", { timeout: 0 })
    .catch((error) => error.code ?? error.name));`;
  const { stdout, stderr } = await runScript(PRELUDE + source, {
    args: [path],
    wrapper: UNPRIVILEGED,
  });
  return stdout.trim() || stderr;
}

test(
  "another user's dead claim is removed, even in a sticky folder",
  { skip: skipOtherUser },
  async () => {
    using dir = tempDir();
    chownSync(dir.path, 1234, 1234);
    chmodSync(dir.path, 0o1777);
    await (await startHolder(dir.at("a")))[Symbol.asyncDispose]();
    for (const path of [dir.at(".a.lock"), claimIn(dir)]) chownSync(path, 4321, 4321);
    assert.equal(await tryUnprivileged(dir.at("a")), "taken");
    assert.deepEqual(readdirSync(dir.at(".a.lock")), []);
  },
);

test("another user's lock of release 1.1.0 is taken once its holder is dead", {
  skip: skipOtherUser,
}, async () => {
  using dir = tempDir();
  {
    await using _holder = await startHolder(dir.at("a"), { prelude: releasedPrelude() });
    chownSync(dir.at(".a.lock"), 4321, 4321);
    assert.equal(await tryUnprivileged(dir.at("a")), "TimeoutError");
  }
  assert.equal(await tryUnprivileged(dir.at("a")), "taken");
  assert.match(readdirSync(dir.path).join(), /^\.[\da-f-]{36}\.tmp$/);

  // It was killed before it made its claim.
  mkdirSync(dir.at(".a.lock"), 0o700);
  chownSync(dir.at(".a.lock"), 4321, 4321);
  assert.equal(await tryUnprivileged(dir.at("a")), "taken");
});

test(
  "a lock in a read-only folder is a permission error",
  { skip: skipUnprivileged() },
  async () => {
    using dir = tempDir();
    chmodSync(dir.path, 0o500);
    assert.equal(await tryUnprivileged(dir.at("a")), "EACCES");
  },
);

test(
  "a waiter gets the next turn from a process that takes the lock again at once",
  { timeout },
  async () => {
    using dir = tempDir();
    let waiter;
    await withFileLock(dir.at("a"), async () => {
      const source = `await updateJson(path, () => "waiter", { fallback: 0 });`;
      waiter = startScript(PRELUDE + source, { args: [dir.at("a")], timeout });
      await waitUntil(() => ticketsIn(dir).length > 0, { timeout });
      // A ticket that was just renewed is valid, however slow the machine is.
      const ticket = dir.at(".a.lock", ticketsIn(dir)[0]);
      const { mtimeMs } = statSync(ticket);
      await waitUntil(() => statSync(ticket).mtimeMs > mtimeMs, { timeout, interval: 1 });
    });
    assert.equal(await withFileLock(dir.at("a"), () => treeOf(dir.path).a), '"waiter"\n');
    assert.equal((await waiter.done).status, 0);
    assert.deepEqual(readdirSync(dir.path), ["a"]);
  },
);

test("a waiter that is killed, stalls or gives up stops nobody", { timeout }, async () => {
  using dir = tempDir();
  await withFileLock(dir.at("a"), async () => {
    const impatient = "await withFileLock(path, () => {}, { timeout: 400 }).catch(() => {});";
    await runMany(1, impatient, dir.at("a"));
    assert.deepEqual(ticketsIn(dir), []);
    const patient = "await withFileLock(path, () => {});";
    await using _killed = startScript(PRELUDE + patient, { args: [dir.at("a")], timeout });
    await waitUntil(() => ticketsIn(dir).length > 0, { timeout });
    const stalled = dir.at(".a.lock", `wait_${"0".repeat(15)}_abc_1_1_${crypto.randomUUID()}`);
    mkdirSync(stalled);
    utimesSync(stalled, 1, 1);
  });
  assert.deepEqual([await tryOnce(dir.at("a")), treeOf(dir.path)], ["taken", {}]);
});

test("processes of release 1.1.0 and of this code lose no update of each other", {
  timeout,
  skip: skipWithoutRelease,
}, async () => {
  using dir = tempDir();
  // The holds are long enough for the waiters to make tickets.
  const source = `const add = (n) => new Promise((resolve) => setTimeout(resolve, 20, n + 1));
    for (let n = 0; n < 20; n++) await updateJson(path, add, { fallback: 0 });`;
  await Promise.all(
    [PRELUDE, releasedPrelude()].map((prelude) => runMany(2, source, dir.at("a"), prelude)),
  );
  assert.deepEqual(treeOf(dir.path), { a: "80\n" });
});

test("a holder renews its claim, for those who cannot see its process", async () => {
  using dir = tempDir();
  const renewed = await withFileLock(dir.at("a"), () => {
    utimesSync(claimIn(dir), 1, 1);
    return waitUntil(() => statSync(claimIn(dir)).mtimeMs > 1000, { timeout: 60_000 });
  });
  assert.equal(renewed, true);
});

test("the JSON lines that several processes append stay whole", {
  timeout,
  skip: skipUnderWine("an append is not atomic"),
}, async () => {
  using dir = tempDir();
  const source = `for (let n = 0; n < 30; n++) {
    await writeJsonLines(path, ["x".repeat(70_000), "x".repeat(70_000)], { append: true });
  }`;
  await runMany(3, source, dir.at("a"));
  const lines = treeOf(dir.path).a.split("\n").filter(Boolean);
  assert.deepEqual(lines.map(({ length }) => length), Array(180).fill(70_002));
});
