import assert from "node:assert/strict";
import { chmodSync, existsSync, readFileSync, statSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { setImmediate } from "node:timers";
import {
  copy,
  copyFile,
  glob,
  listDir,
  move,
  moveFile,
  updateJson,
  writeFileAtomic,
} from "../../fs/mod.ts";
import { patiently, patientlySync } from "../../internal/system/patient.ts";
import { downloadToFile } from "../../io/download_to_file.ts";
import { runScript } from "../support/child.ts";
import {
  descriptorLimit,
  mountFile,
  otherDevice,
  skipDescriptorLimit,
  skipOtherDevice,
  skipSmallDisk,
  skipUnprivileged,
  smallDisk,
  UNPRIVILEGED,
} from "../support/faults.ts";
import { tempDir, treeOf } from "../support/temp_dir.ts";

/** Runs code in `cwd` with `fs` in scope, and gives the JSON lines that it prints with `show`. */
async function run(code, cwd, wrapper = UNPRIVILEGED) {
  const { status, stdout, stderr } = await runScript(
    `import * as fs from "@/fs/mod.ts";
    import { chmodSync } from "node:fs";
    import process from "node:process";
    process.chdir(process.argv[2]);
    const show = async (work) => console.log(JSON.stringify(await work.catch((e) => e.code) ?? "ok"));
    ${code}`,
    { args: [cwd], wrapper },
  );
  assert.equal(status, 0, stderr);
  return stdout.trim().split("\n").map((line) => JSON.parse(line));
}

test("glob() reads no folder that cannot match", { skip: skipUnprivileged() }, async () => {
  using dir = tempDir({ "src/a.ts": "", "src/closed/b.ts": "", ".closed/c.ts": "" });
  const closed = [dir.at("src/closed"), dir.at(".closed")];
  for (const path of closed) chmodSync(path, 0);
  const results = await run(
    `for (const patterns of ["*/*.ts", "{src,lib/x}/*", ["**", "!**/closed"], ["**", "!*/*/**/*"]]) {
      await show(fs.glob(patterns));
    }
    await show(fs.glob("**", { onError() {} }));
    await show(fs.glob("**"));`,
    dir.path,
  );
  for (const path of closed) chmodSync(path, 0o700);
  assert.deepEqual(results, [...Array(5).fill(["src/a.ts"]), "EACCES"]);
});

test("a full disk leaves the source whole and the destination as it was", {
  skip: skipSmallDisk(),
}, async () => {
  using dir = tempDir({ "in/a": "1", "in/sub/big": "x".repeat(1_000_000) });
  using disk = smallDisk();
  disk.write("out/a", "old");
  const before = [treeOf(dir.path), treeOf(disk.path)];
  for (const transfer of [copy, move]) {
    await assert.rejects(transfer(dir.at("in"), disk.at("out"), { overwrite: true }), {
      code: "ENOSPC",
    });
    assert.deepEqual([treeOf(dir.path), treeOf(disk.path)], before);
  }
});

test("a move across devices takes read-only folders, and undoes itself if the source must stay", {
  skip: skipUnprivileged() || skipOtherDevice(),
}, async () => {
  using dir = tempDir({ "fixed/in/a": "1", "secret/a": "2", "free/sealed/a": "3" });
  using far = otherDevice({ "out/old": "4" });
  const modes = { "fixed": 0o555, "secret/a": 0, "free/sealed": 0o555 };
  for (const [name, mode] of Object.entries(modes)) chmodSync(dir.at(name), mode);
  const results = await run(
    `const far = ${JSON.stringify(far.path)};
    await show(fs.move("fixed/in", far + "/out", { overwrite: true }));
    await show(fs.move("secret", far + "/out", { overwrite: true }));
    await show(fs.copy("secret", far + "/out"));
    await show(fs.move("free", far + "/free"));
    const temp = await fs.tempDir({ dir: "." });
    await fs.copy(far + "/free", temp.path);
    await show(temp.close());`,
    dir.path,
  );
  assert.equal(statSync(far.at("free/sealed")).mode & 0o777, 0o555);
  for (const path of [dir.at("fixed"), dir.at("secret/a"), far.at("free/sealed")]) {
    chmodSync(path, 0o700);
  }
  assert.deepEqual(results, ["EACCES", "EACCES", "EACCES", "ok", "ok"]);
  const left = { "fixed": "/", "fixed/in": "/", "fixed/in/a": "1", "secret": "/", "secret/a": "2" };
  assert.deepEqual(treeOf(dir.path), left);
  const moved = { "free": "/", "free/sealed": "/", "free/sealed/a": "3" };
  assert.deepEqual(treeOf(far.path), { "out": "/", "out/old": "4", ...moved });
});

test(
  "hundreds of calls at once need few descriptors",
  { skip: skipDescriptorLimit() },
  async () => {
    using dir = tempDir({ "in/a": "1", "in/sub/b": "2" });
    const results = await run(
      `await show(Promise.all(Array.from({ length: 200 }, (_, n) => Promise.all([
      fs.copy("in", "out" + n),
      fs.glob("in/**"),
      fs.writeJsonLines("lines" + n, [n], { append: true }),
      fs.updateJson("json" + n, () => n, { fallback: 0 }),
    ]))).then(({ length }) => length));`,
      dir.path,
      descriptorLimit(),
    );
    assert.deepEqual(results, [200]);
  },
);

test("replacing a mounted file says to mount its folder, and keeps the content", {
  skip: skipSmallDisk(),
}, async () => {
  using dir = tempDir({ host: "1", mounted: "", new: "2" });
  const path = dir.at("mounted");
  using _mount = mountFile(dir.at("host"), path);
  for (
    const write of [
      () => writeFileAtomic(path, "2"),
      () => updateJson(path, () => 2),
      () => downloadToFile("data:,2", path, { resume: true }),
      ...[copy, copyFile, move, moveFile].map((f) => () =>
        f(dir.at("new"), path, { overwrite: true })
      ),
    ]
  ) {
    await assert.rejects(write(), { code: "EBUSY", path, message: /mount the folder/ });
    assert.deepEqual(treeOf(dir.path), { host: "1", mounted: "1", new: "2" });
  }
});

test("copy() restores the old files when a rename fails", { skip: skipSmallDisk() }, async () => {
  const files = (folder, text) => ["a", "b", "c"].map((name) => [`${folder}/${name}`, text]);
  for (const busy of ["a", "b", "c"]) {
    using dir = tempDir(Object.fromEntries([...files("in", "new"), ...files("out", "old")]));
    dir.write("in/added/d", "new");
    using _mount = mountFile(dir.write("host", "mounted"), dir.at("out", busy));
    const before = treeOf(dir.path);
    await assert.rejects(copy(dir.at("in"), dir.at("out"), { overwrite: true }), {
      code: "EBUSY",
      path: dir.at("out", busy),
    });
    assert.deepEqual(treeOf(dir.path), before);
  }
});

test("a folder that exists is no error, even if mkdir refuses it as Windows does a drive", async () => {
  using dir = tempDir({ "in/a": "1", "drive/old": "" });
  const { stdout, stderr } = await runScript(
    `import nodeFs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    let refusals = 0;
    for (const [owner, name] of [[nodeFs, "mkdirSync"], [nodeFs.promises, "mkdir"]]) {
      const real = owner[name];
      const refuse = () => {
        refusals++;
        throw Object.assign(new Error("refused"), { code: "EPERM" });
      };
      owner[name] = (path, options) => !/^(drive|none)$/.test(path)
        ? real(path, options)
        : owner === nodeFs ? refuse() : Promise.resolve().then(refuse);
    }
    syncBuiltinESMExports();
    const fs = await import("@/fs/mod.ts");
    const { downloadToDir } = await import("@/io/download_to_dir.ts");
    const { makeFolderSync } = await import("@/internal/system/make_folder.ts");
    await fs.emptyDir("drive");
    await fs.ensureDir("drive");
    await fs.ensureFile("drive/file");
    await fs.copy("in", "drive/copied");
    await fs.move("in", "drive/moved");
    await downloadToDir("data:,1", "drive");
    makeFolderSync("drive");
    console.log(\`\${refusals} \${await fs.ensureDir("none").catch(({ code }) => code)}\`);`,
    { cwd: dir.path },
  );
  assert.equal(stdout, "7 EPERM\n", stderr);
});

test("listing and copying give the event loop turns while the disk is slow", async () => {
  using dir = tempDir(Object.fromEntries(Array.from({ length: 50 }, (_, n) => [`in/${n}/a`, ""])));
  const calls = [
    () => listDir(dir.path, { recursive: true }),
    () => glob("**", { cwd: dir.path }),
    () => copy(dir.at("in"), dir.at("out")),
  ];
  const realNow = performance.now;
  let now = performance.now();
  performance.now = () => now += 10;
  try {
    for (const call of calls) {
      let [turns, isDone] = [0, false];
      const count = () => void (isDone || (turns++, setImmediate(count)));
      setImmediate(count);
      await call().finally(() => isDone = true);
      assert.ok(turns >= 40, `${call}: ${turns}`);
    }
  } finally {
    performance.now = realNow;
  }
});

function pretendPlatform(value) {
  const original = Object.getOwnPropertyDescriptor(process, "platform");
  Object.defineProperty(process, "platform", { value, configurable: true });
  return { [Symbol.dispose]: () => Object.defineProperty(process, "platform", original) };
}

/** A change that fails with each code in turn, and then gives the number of its calls. */
function failing(...codes) {
  let calls = 0;
  return () => {
    if (calls++ < codes.length) throw Object.assign(new Error("held"), { code: codes[calls - 1] });
    return calls;
  };
}

test("only Windows retries, only three codes, and not for ever", { timeout: 60_000 }, async () => {
  {
    using _linux = pretendPlatform("linux");
    await assert.rejects(patiently(failing("EPERM")), { code: "EPERM" });
    assert.throws(() => patientlySync(failing("EBUSY")), { code: "EBUSY" });
  }
  using _windows = pretendPlatform("win32");
  assert.equal(await patiently(failing("EPERM", "EACCES", "EBUSY")), 4);
  assert.equal(patientlySync(failing("EPERM", "EACCES", "EBUSY")), 4);
  await assert.rejects(patiently(failing("EPERM", "ENOENT")), { code: "ENOENT" });
  await assert.rejects(patiently(failing(...Array(50).fill("EPERM"))), { code: "EPERM" });
  await assert.rejects(patiently(failing("EPERM"), AbortSignal.abort()), { name: "AbortError" });
});

test(
  "on Windows, writes, moves and removals outwait a refusal",
  { skip: skipUnprivileged() },
  async () => {
    using dir = tempDir({ "d/a": "old", "d/b": "", "d/c": "", "d/sub/e": "", "d/full/f": "" });
    // The folder is read-only until the call starts its first pause.
    const results = await run(
      `Object.defineProperty(process, "platform", { value: "win32" });
    const startTimer = setTimeout;
    let pauses = 0;
    globalThis.setTimeout = (...args) => (pauses++, chmodSync("d", 0o700), startTimer(...args));
    const hold = () => chmodSync("d", 0o500);
    await show(fs.writeFileAtomic("d/a", (async function* () { yield "new"; hold(); })()));
    hold();
    await show(fs.moveFile("d/b", "d/moved"));
    hold();
    await show(fs.move("d/sub", "d/moved-sub"));
    for (const path of ["d/c", "d/full"]) await show((hold(), fs.remove(path)));
    console.log(pauses);`,
      dir.path,
    );
    assert.deepEqual(results, [...Array(5).fill("ok"), 5]);
    assert.equal(readFileSync(dir.at("d/a"), "utf8"), "new");
    assert.deepEqual(["d/c", "d/full", "d/moved"].map((n) => existsSync(dir.at(n))), [
      false,
      false,
      true,
    ]);
  },
);
