import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { denoPath, ROOT } from "../../tools/runtime.ts";
import { runCommand } from "../support/child.ts";
import { tempDir } from "../support/temp_dir.ts";

async function runOnDeno(flags, body) {
  using dir = tempDir({ "data/a.json": "1", "data/sub/b": "" });
  symlinkSync("sub", dir.at("data/link"));
  const module = JSON.stringify(pathToFileURL(`${ROOT}fs/mod.ts`));
  const script = dir.write(
    "script.ts",
    `import * as fs from ${module};\n${body}\nconsole.log("ok");`,
  );
  const granted = flags.map((flag) => `--${flag}=${dir.path}`);
  const command = [denoPath(), "run", "--no-prompt", "--config", `${ROOT}deno.json`, ...granted];
  const { stdout, stderr } = await runCommand([...command, script], { cwd: dir.path });
  assert.equal(stdout, "ok\n", stderr);
}

test("the functions on names need no Deno permission", () =>
  runOnDeno([], `fs.replaceExtension(fs.sanitizeFilename("a?.txt"), fs.getExtension("b.md"));`));

test("reading needs only allow-read", () =>
  runOnDeno(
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

test("touch() and ensureDir() need only allow-write", () =>
  runOnDeno(
    ["allow-write"],
    `await fs.touch("new"); await fs.ensureDir("data/c/d"); await fs.ensureDir("data");`,
  ));

test("writing needs only allow-read and allow-write", () =>
  runOnDeno(
    ["allow-read", "allow-write"],
    `await fs.writeJson("data/a.json", 2);
    await fs.writeFileAtomic("data/b", new Blob(["x"]).stream());
    await fs.copyFile("data/b", "data/c");
    await fs.moveFile("data/c", "data/d");
    await fs.createUniqueFile("data", "d");
    await fs.remove("data");`,
  ));
