import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { getEventListeners } from "node:events";
import fs from "node:fs";
import { test } from "node:test";
import { createZip, extractZip, listZip, openZip, zipBytes, zipStream } from "../../zip/mod.ts";
import { runScript } from "../support/child.ts";
import {
  descriptorLimit,
  mountFile,
  openFiles,
  skipDescriptorLimit,
  skipSmallDisk,
  skipUnprivileged,
  smallDisk,
  UNPRIVILEGED,
} from "../support/faults.ts";
import { tempDir } from "../support/temp_dir.ts";
import { isWine } from "../support/windows.ts";
import { contentsOf, forgeZip, noise, prose } from "../support/zip.ts";

const IMPORT = 'import { createZip, extractZip, listZip } from "@/zip/mod.ts";';
const OLD = forgeZip([{ name: "old", content: "old" }, { name: "small", content: "old" }]);

/** Inputs of every kind, an old archive, and a destination with files to replace. */
async function scene() {
  const dir = tempDir({
    "in/large": prose(1_100_000),
    "in/medium": prose(50_000),
    "in/small": "new",
    "in/sub/large": noise(600_000),
    "out/large": "old",
    "out/small": "old",
    "old.zip": OLD,
  });
  // Wine cannot make links.
  if (isWine) dir.write("in/link", "small");
  else fs.symlinkSync("small", dir.at("in/link"));
  await createZip(dir.at("new.zip"), ".", { cwd: dir.at("in") });
  return dir;
}

const OPERATIONS = {
  "createZip()": (dir, options) =>
    createZip(dir.at("old.zip"), ".", { cwd: dir.at("in"), ...options }),
  "createZip() with append": (dir, options) =>
    createZip(dir.at("old.zip"), ".", { cwd: dir.at("in"), append: true, ...options }),
  "extractZip()": (dir, options) =>
    extractZip(dir.at("new.zip"), dir.at("out"), { overwrite: true, ...options }),
  "listZip()": (dir, options) => listZip(dir.at("new.zip"), options),
  async "openZip()"(dir, options) {
    using archive = await openZip(dir.at("new.zip"), options);
    for (const name of ["small", "large"]) await archive.read(name, options);
  },
};

/**
 * Stops `attempt` at its first chance, then its second and so on, until it gets through. It is
 * given a function that says whether the present chance is the one, and the error to stop with.
 */
async function stopAtEveryChance(attempt) {
  using dir = await scene();
  const before = contentsOf(dir.path);
  for (let chance = 0;; chance++) {
    const reason = new Error("Stop");
    let seen = 0;
    try {
      await attempt(dir, () => seen++ === chance, reason);
      return assert.ok(chance > 2, `only ${chance} chances`);
    } catch (error) {
      if (error !== reason) throw error;
    }
    assert.deepEqual(Object.keys(reason), []);
    assert.deepEqual(openFiles(dir.path), []);
    assert.deepEqual(contentsOf(dir.path), before);
  }
}

for (const [name, operation] of Object.entries(OPERATIONS)) {
  test(`${name} leaves no trace of an abort at any look at the signal`, () =>
    stopAtEveryChance(async (dir, isNow, reason) => {
      const controller = new AbortController();
      const { signal } = controller;
      signal.throwIfAborted = () => {
        if (isNow()) controller.abort(reason);
        if (signal.aborted) throw reason;
      };
      await operation(dir, { signal }).finally(() => {
        assert.deepEqual(getEventListeners(signal, "abort"), []);
      });
    }));

  if (name === "listZip()" || name === "openZip()") continue;

  test(`${name} leaves no trace of an abort at any report of progress`, () =>
    stopAtEveryChance(async (dir, isNow, reason) => {
      const controller = new AbortController();
      const onProgress = () => isNow() && controller.abort(reason);
      await operation(dir, { signal: controller.signal, onProgress });
      assert.equal(controller.signal.aborted, false);
    }));

  test(`${name} leaves no trace if onProgress throws`, () =>
    stopAtEveryChance((dir, isNow, reason) =>
      operation(dir, {
        onProgress() {
          if (isNow()) throw reason;
        },
      })
    ));
}

test("createZip() can be aborted while it waits for its turn", async () => {
  using dir = await scene();
  const controller = new AbortController();
  const append = OPERATIONS["createZip() with append"];
  const settled = [];
  const first = append(dir, {}).then(() => settled.push("first"));
  const second = append(dir, { signal: controller.signal }).catch((error) => settled.push(error));
  const third = createZip(dir.at("old.zip"), dir.write("third", ""), { append: true });
  controller.abort("second");
  await Promise.all([first, second, third]);
  assert.deepEqual(settled, ["second", "first"]);
  assert.equal((await listZip(dir.at("old.zip"))).length, 8);
});

test("each caller's functions run in that caller's async context", async () => {
  using dir = await scene();
  const storage = new AsyncLocalStorage();
  const seen = new Set();
  const streams = await Promise.all([1, 2, 3].map((id) =>
    storage.run(id, async () => {
      const note = (what) => () => Boolean(seen.add(`${what} ${storage.getStore() === id}`));
      const options = { filter: note("filter"), onProgress: note("onProgress") };
      // The three take turns at one path.
      await createZip(dir.at("old.zip"), dir.at("in"), options);
      await extractZip(dir.at("new.zip"), dir.at(`out${id}`), options);
      async function* data() {
        for (let count = 0; count < 9; count++) yield note("data")() && prose(500_000);
      }
      function* entries() {
        for (const name of "ab") yield note("entries")() && { name, data: data() };
      }
      await zipBytes(entries());
      return zipStream(entries());
    })
  ));
  for (const stream of streams) {
    await storage.run("reader", () => new Response(stream).arrayBuffer());
  }
  assert.deepEqual([...seen], ["filter true", "onProgress true", "entries true", "data true"]);
});

test("an abort does not wait for a filter that hangs", async () => {
  using dir = await scene();
  for (const name of ["createZip()", "extractZip()"]) {
    const controller = new AbortController();
    const filter = () => new Promise(() => queueMicrotask(() => controller.abort("stop")));
    const working = OPERATIONS[name](dir, { filter, signal: controller.signal });
    await assert.rejects(working, (error) => error === "stop");
  }
  assert.deepEqual(openFiles(dir.path), []);
});

test("on Windows, extractZip() outwaits a scanner in its renames and removals", async () => {
  using dir = await scene();
  dir.write("bad.zip", forgeZip([{ name: "a/b" }, { name: "c", crc: 1 }]));
  const { stdout, stderr } = await runScript(
    `${IMPORT} import fs from "node:fs"; import process from "node:process";
    await listZip("new.zip");
    Object.defineProperty(process, "platform", { value: "win32" });
    const refused = new Set();
    for (const name of ["renameSync", "unlinkSync", "rmdirSync"]) {
      const real = fs[name];
      let calls = 0;
      fs[name] = (...args) => {
        if (++calls % 3 === 0) return real(...args);
        refused.add(name);
        throw Object.assign(new Error("Held open"), { code: "EPERM" });
      };
    }
    await extractZip("new.zip", "out", { overwrite: true });
    await extractZip("bad.zip", "fresh").catch((error) => console.log(error.name, refused.size));`,
    { cwd: dir.path },
  );
  assert.equal(stdout, "ParseError 3\n", stderr);
  assert.deepEqual(contentsOf(dir.at("out")), contentsOf(dir.at("in")));
  assert.equal(fs.existsSync(dir.at("fresh")), false);
});

test("a process killed during createZip() leaves the old archive", async () => {
  using dir = tempDir({ "a.zip": OLD, "large": noise(12_000_000) });
  for (const append of [false, true]) {
    const { stdout, stderr } = await runScript(
      `${IMPORT} import process from "node:process";
      await createZip("a.zip", "large", { append: ${append}, level: 0, onProgress({ loaded }) {
        if (loaded > 10_000_000) process.kill(process.pid, "SIGKILL");
      } });
      console.log("finished");`,
      { cwd: dir.path },
    );
    assert.equal(stdout + stderr, "");
    assert.ok(OLD.equals(fs.readFileSync(dir.at("a.zip"))));
  }
});

/** Runs an extraction that is killed just before the `count`th call of `fs[name]`. */
async function killAt(dir, dest, name, count) {
  const { stdout, stderr } = await runScript(
    `${IMPORT} import fs from "node:fs"; import process from "node:process";
    const real = fs.${name};
    let calls = 0;
    fs.${name} = (...args) => ++calls === ${count} ? process.kill(process.pid, "SIGKILL") : real(...args);
    await extractZip("a.zip", "${dest}", { overwrite: true });
    console.log("finished");`,
    { cwd: dir.path },
  );
  assert.equal(stdout + stderr, "");
}

test("a process killed during extractZip() leaves no part of a file under its name", async () => {
  const files = { "a": noise(20_000), "b": noise(20_001), "sub/c": noise(1_200_000) };
  const entries = Object.entries(files).map(([name, content]) => ({ name, content }));
  using whole = tempDir(files);
  using dir = tempDir({ "a.zip": forgeZip(entries), "out/a": "old", "out/b": "old" });
  const visible = () =>
    Object.entries(contentsOf(dir.path)).filter(([name]) => !/\.tmp|^fresh$/.test(name));
  const before = visible();
  for (const dest of ["out", "fresh"]) {
    for (const count of [2, 4]) await killAt(dir, dest, "writeSync", count);
  }
  assert.deepEqual(visible(), before);

  // Between the renames, each file is whole, but some are new and some old.
  await killAt(dir, "out", "renameSync", 3);
  const [after, expected] = [contentsOf(dir.at("out")), contentsOf(whole.path)];
  const states = ["a", "b"].map((name) => after[name] === expected[name] ? "new" : after[name]);
  assert.deepEqual([states.sort(), after["sub/c"]], [["new", "old"], expected["sub/c"]]);
});

test("extractZip() restores the old files whichever rename fails", async () => {
  const entries = ["a", "b", "new", "old/c", "new folder/deep/d"];
  const bytes = forgeZip(entries.map((name) => ({ name, content: "new" })));
  using dir = tempDir({ "a": "old", "b": "old", "old/c": "old" });
  const before = contentsOf(dir.path);
  const real = fs.renameSync;
  for (let failing = 1; failing <= entries.length; failing++) {
    let calls = 0;
    fs.renameSync = (from, to) => {
      if (++calls === failing) throw Object.assign(new Error("I/O error"), { code: "EIO" });
      real(from, to);
    };
    const extracting = extractZip(bytes, dir.path, { overwrite: true });
    await assert.rejects(extracting.finally(() => fs.renameSync = real), { code: "EIO" });
    assert.deepEqual(contentsOf(dir.path), before);
  }
});

test("extractZip() restores the old files if one is a mount point", {
  skip: skipSmallDisk(),
}, async () => {
  using dir = tempDir({ "out/a": "old", "out/b": "", "out/c": "old", "mounted": "old" });
  using _ = mountFile(dir.at("mounted"), dir.at("out/b"));
  const bytes = forgeZip([..."abc"].map((name) => ({ name, content: "new" })));
  const extracting = extractZip(bytes, dir.at("out"), { overwrite: true });
  await assert.rejects(extracting, { code: "EBUSY", path: dir.at("out/b") });
  assert.deepEqual(contentsOf(dir.at("out")), { a: "old", b: "old", c: "old" });
});

test(
  "a full disk leaves the old archive and the old files",
  { skip: skipSmallDisk() },
  async () => {
    using disk = smallDisk(256 * 1024);
    disk.write("a.zip", OLD);
    disk.write("data", "old");
    const before = contentsOf(disk.path);
    for (const size of [400_000, 8_000_000]) {
      using dir = tempDir({ data: noise(size) });
      for (const append of [false, true]) {
        const creating = createZip(disk.at("a.zip"), dir.at("data"), { append });
        await assert.rejects(creating, { code: "ENOSPC", path: disk.at("a.zip") });
      }
      await createZip(dir.at("a.zip"), dir.at("data"));
      for (const dest of [disk.path, disk.at("new/folder")]) {
        const extracting = extractZip(dir.at("a.zip"), dest, { overwrite: true });
        await assert.rejects(extracting, { code: "ENOSPC", path: `${dest}/data` });
      }
      assert.deepEqual([...openFiles(disk.path), ...openFiles(dir.path)], []);
      assert.deepEqual(contentsOf(disk.path), before);
    }
  },
);

test("a denied permission is reported, and changes nothing", {
  skip: skipUnprivileged(),
}, async () => {
  using dir = tempDir({
    "a.zip": OLD,
    "b.zip": forgeZip([{ name: "a", content: "new" }, { name: "locked/b" }]),
    "c.zip": forgeZip([{ name: "a/", mode: 0o40400 }, { name: "a/b/", mode: 0o40500 }]),
    "d.zip": forgeZip([{ name: "locked/x", content: "new" }]),
    "file/secret": "x",
    "folder/secret/x": "",
    "out/a": "old",
    "out/locked/x": "",
  });
  const before = contentsOf(dir.path);
  const modes = { "file/secret": 0, "folder/secret": 0, "out/locked": 0o555 };
  for (const [name, mode] of Object.entries(modes)) fs.chmodSync(dir.at(name), mode);
  using other = tempDir();
  const { stdout, stderr } = await runScript(
    `${IMPORT} const report = (error) => console.log(error.code, error.path);
    await createZip("a.zip", "file").catch(report);
    await createZip("a.zip", "folder").catch(report);
    await extractZip("b.zip", "out", { overwrite: true }).catch(report);
    await extractZip("d.zip", "out", { overwrite: true }).catch(report);
    await extractZip("c.zip", ${JSON.stringify(other.path)}).catch(report);`,
    { cwd: dir.path, wrapper: UNPRIVILEGED },
  );
  for (const name of Object.keys(modes)) fs.chmodSync(dir.at(name), 0o755);
  fs.chmodSync(other.at("a"), 0o755);
  const paths = ["file/secret", "folder/secret", "out/locked/b", "out/locked/x"];
  assert.equal(stdout + stderr, paths.map((name) => `EACCES ${dir.at(name)}\n`).join(""));
  assert.deepEqual(contentsOf(dir.path), before);
});

test("2,000 files go in and out under a limit of 256 descriptors", {
  skip: skipDescriptorLimit(),
  timeout: 300_000,
}, async () => {
  using dir = tempDir(Object.fromEntries(
    Array.from({ length: 2000 }, (_, n) => [`in/${n % 300}/${n}`, n % 20 ? "" : `file ${n}`]),
  ));
  const { status, stderr } = await runScript(
    `${IMPORT} await createZip("a.zip", ".", { cwd: "in" }); await extractZip("a.zip", "out");`,
    { cwd: dir.path, wrapper: descriptorLimit(256), timeout: 280_000 },
  );
  assert.equal(status, 0, stderr);
  assert.deepEqual(contentsOf(dir.at("out")), contentsOf(dir.at("in")));
});

test("1,000 archives are listed at once under a limit of 256 descriptors", {
  skip: skipDescriptorLimit(),
}, async () => {
  using dir = tempDir({ "a.zip": OLD });
  const { stdout, stderr } = await runScript(
    `${IMPORT} const lists = await Promise.all(Array.from({ length: 1000 }, () => listZip("a.zip")));
    console.log(lists.flat().length);`,
    { cwd: dir.path, wrapper: descriptorLimit(256) },
  );
  assert.equal(stdout, "2000\n", stderr);
});
