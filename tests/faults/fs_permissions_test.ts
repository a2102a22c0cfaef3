import assert from "node:assert/strict";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { denoPath, ROOT } from "../../tools/runtime.ts";
import { runCommand } from "../support/child.ts";
import { tempDir } from "../support/temp_dir.ts";
import { skipUnderWine } from "../support/windows.ts";

const skip = skipUnderWine("Deno does not start");

/**
 * Runs code with each of `flags` granted for `folders` alone. Gives what else it asked for, even if
 * it went on without: in a terminal, Deno would prompt for that.
 */
async function runOnDeno(flags, body, folders = ["data"]) {
  using dir = tempDir({ "data/a.json": "1", "data/sub/b": "", "deep/er/box/c.txt": "" });
  if (body.includes("followSymlinks")) symlinkSync("sub", dir.at("data/link"));
  const module = JSON.stringify(pathToFileURL(`${ROOT}fs/mod.ts`));
  const script = dir.write(
    "script.ts",
    `import assert from "node:assert/strict";
    import { resolve } from "node:path";
    import * as fs from ${module};\n${body}\nconsole.log("ok");`,
  );
  const granted = flags.map((flag) => `--${flag}=${folders}`);
  const command = [denoPath(), "run", "--no-prompt", "--config", `${ROOT}deno.json`, ...granted];
  const env = { DENO_AUDIT_PERMISSIONS: dir.at("audit") };
  const { stdout, stderr } = await runCommand([...command, script], { cwd: dir.path, env });
  assert.equal(stdout, "ok\n", stderr);
  const lines = existsSync(dir.at("audit"))
    ? readFileSync(dir.at("audit"), "utf8").split("\n")
    : [];
  const asked = lines.filter(Boolean).map((line) => JSON.parse(line))
    .filter(({ permission }) => permission === "read" || permission === "write")
    .map(({ value }) => resolve(dir.path, value ?? "/"));
  const isGranted = (path) => folders.some((folder) => path.startsWith(dir.at(folder)));
  return [...new Set(asked.filter((path) => !isGranted(path)))];
}

async function assertEnough(flags, body, folders) {
  assert.deepEqual(await runOnDeno(flags, body, folders), []);
}

test(
  "the functions on names need no Deno permission",
  { skip },
  () =>
    assertEnough(
      [],
      `fs.replaceExtension(fs.sanitizeFilename("a?.txt"), fs.getExtension("b.md"));`,
    ),
);

test("reading needs only allow-read", { skip }, () =>
  assertEnough(
    ["allow-read"],
    `for (const name of ["readText", "readJson", "hashFile"]) {
      await fs[name]("data/a.json");
      fs[name + "Sync"]("data/a.json");
    }
    for (const name of ["isFile", "isDirectory", "fileAge", "modifiedTime", "readJsonDir"]) {
      await fs[name]("data");
    }
    await Array.fromAsync(fs.readLines("data/a.json"));
    Array.from(fs.readLinesSync("data/a.json"));
    await Array.fromAsync(fs.walk("data", { followSymlinks: true }));`,
  ));

test("touch() and ensureDir() need only allow-write", { skip }, () =>
  runOnDeno(
    ["allow-write"],
    `await fs.touch("data/new"); await fs.ensureDir("data/c/d"); await fs.ensureDir("data");`,
  ));

test("writing needs only allow-read and allow-write", { skip }, () =>
  assertEnough(
    ["allow-read", "allow-write"],
    `await fs.writeJson("data/a.json", 2);
    await fs.writeFileAtomic("data/b", new Blob(["x"]).stream());
    await fs.copyFile("data/b", "data/c");
    await fs.moveFile("data/c", "data/d");
    await fs.createUniqueFile("data", "d");
    await fs.writeJsonLines("data/lines", [1], { append: true });
    await fs.ensureFile("data/e/f");
    await fs.copy("data/sub", "data/g/h", { preserveTimes: true });
    await fs.copy("data/sub", "data/g/h", { overwrite: true });
    await fs.move("data/g", "data/e", { overwrite: true });
    await (await fs.tempDir({ dir: "data" })).close();
    await fs.emptyDir("data");
    await fs.remove("data");
    await fs.ensureDir("data/i/j");`,
  ));

test("glob() and findUp() need only the folder that they search", { skip }, () =>
  assertEnough(
    ["allow-read"],
    `const box = resolve("deep/er/box").replaceAll("\\\\", "/");
    for (const pattern of ["deep/er/box/**/*.txt", "deep/er/box/c.txt", box + "/*"]) {
      assert.deepEqual(await fs.glob(pattern), ["deep/er/box/c.txt"]);
    }
    assert.deepEqual(await fs.glob(box + "/**", { cwd: "data", absolute: true }), [box + "/c.txt"]);
    assert.deepEqual(await fs.glob("deep/er/box/*.md"), []);
    assert.equal(await fs.findUp("none", { cwd: box, stopAt: box }), undefined);`,
    ["deep/er/box"],
  ));

test(
  "copy() into a folder that exists needs only the two folders",
  { skip },
  () =>
    assertEnough(["allow-read", "allow-write"], `await fs.copy("deep", "data");`, ["deep", "data"]),
);

test("a lock works without the /proc that it asks for", { skip }, async () => {
  const asked = await runOnDeno(
    ["allow-read", "allow-write"],
    `assert.equal(await fs.updateJson("data/a.json", (n) => n + 1), 2);`,
  );
  assert.deepEqual(asked, process.platform === "linux" ? ["/proc/sys/kernel/random/boot_id"] : []);
});

test("a missing Deno permission is reported as such", { skip }, () =>
  runOnDeno(
    ["allow-read", "allow-write"],
    `for (const call of [
      ...["exists", "isFile", "isDirectory", "listDir", "glob", "readJsonDir", "ensureDir", "ensureFile",
        "emptyDir", "remove", "touch"].map((name) => () => fs[name]("deep")),
      ...["copy", "move", "copyFile", "moveFile", "ensureSymlink"]
        .map((name) => () => fs[name]("data/a.json", "deep/new")),
      () => fs.glob("deep/er/*"),
      () => fs.findUp("none", { cwd: "data" }),
      () => fs.readJson("deep/none", { fallback: 0 }),
      () => fs.withFileLock("data", () => {}, { timeout: 0 }),
      () => fs.writeJson("deep/new", 0),
    ]) await assert.rejects(call, { name: "NotCapable" }, String(call));`,
  ));
