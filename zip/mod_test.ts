import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { runCommand } from "../tests/support/child.ts";
import { skipWithout } from "../tests/support/programs.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { contentsOf, forgeZip, noise, prose } from "../tests/support/zip.ts";
import { denoPath, ROOT } from "../tools/runtime.ts";
import { createZip, extractZip } from "./mod.ts";

const infoZip = { skip: skipWithout("zip") || skipWithout("unzip") };
const python = { skip: skipWithout("python3") };

async function run(cwd, ...command) {
  const env = { LC_ALL: "C.UTF-8" };
  const { status, stdout, stderr } = await runCommand(command, { cwd, env, input: "" });
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

function runPython(cwd, code) {
  return run(cwd, "python3", "-c", `import os, zipfile\n${code}`);
}

function project() {
  const dir = tempDir({
    "in/read me.txt": "hello",
    "in/empty": "",
    "in/bin/run": "#!/bin/sh",
    "in/日本語/é.txt": prose(20_000),
    "in/text": prose(1_700_000),
    "in/noise": noise(600_000),
  });
  fs.mkdirSync(dir.at("in/hollow"), 0o700);
  fs.chmodSync(dir.at("in/bin/run"), 0o775);
  for (const name of Object.keys(contentsOf(dir.at("in")))) {
    fs.utimesSync(dir.at("in", name), 1_600_000_001, 1_600_000_001);
  }
  return dir;
}

test("unzip restores what createZip() writes and appends", infoZip, async () => {
  using dir = project();
  fs.symlinkSync("bin/run", dir.at("in/link"));
  for (const level of [0, 6]) {
    await createZip(dir.at("a.zip"), ".", { cwd: dir.at("in"), level });
    await createZip(dir.at("a.zip"), "bin", { cwd: dir.at("in"), append: true });
    await run(dir.path, "unzip", "-q", "a.zip", "-d", `out${level}`);
    assert.deepEqual(contentsOf(dir.at(`out${level}`), true), contentsOf(dir.at("in"), true));
  }
});

test("extractZip() restores what zip writes, also as Zip64 or a stream", infoZip, async () => {
  using dir = project();
  fs.symlinkSync("bin/run", dir.at("in/link"));
  for (const flag of ["-9", "-0", "-fz", "-fd"]) {
    // zip cannot stream a link.
    if (flag === "-fd") fs.rmSync(dir.at("in/link"));
    await run(dir.at("in"), "zip", "-qry", flag, `../${flag}.zip`, ".");
    await createZip(dir.at(`${flag}.zip`), "empty", { cwd: dir.at("in"), append: true });
    await run(dir.path, "unzip", "-tq", `./${flag}.zip`);
    await extractZip(dir.at(`${flag}.zip`), dir.at(flag));
    assert.deepEqual(contentsOf(dir.at(flag), true), contentsOf(dir.at("in"), true));
  }
});

test("extractZip() says that zip's archive is encrypted or split", infoZip, async () => {
  using dir = tempDir({ secret: noise(100_000) });
  await run(dir.path, "zip", "-qP", "password", "a.zip", "secret");
  await assert.rejects(extractZip(dir.at("a.zip"), dir.at("out")), /"secret" is encrypted/);
  await run(dir.path, "zip", "-qs", "64k", "b.zip", "secret");
  await assert.rejects(extractZip(dir.at("b.zip"), dir.at("out")), /split archive/);
});

test("Python reads what createZip() writes", python, async () => {
  using dir = project();
  await createZip(dir.at("a.zip"), ".", { cwd: dir.at("in") });
  await runPython(dir.path, "zipfile.ZipFile('a.zip').extractall('out')");
  assert.deepEqual(contentsOf(dir.at("out")), contentsOf(dir.at("in")));
});

test("extractZip() reads what Python writes, and an append keeps its comment", python, async () => {
  using dir = project();
  await runPython(
    dir.at("in"),
    `with zipfile.ZipFile('../a.zip', 'w', zipfile.ZIP_DEFLATED) as archive:
      archive.comment = b'release 7'
      for root, folders, files in os.walk('.'):
        for name in folders + files: archive.write(os.path.join(root, name))`,
  );
  await extractZip(dir.at("a.zip"), dir.at("out"));
  assert.deepEqual(contentsOf(dir.at("out")), contentsOf(dir.at("in")));
  await createZip(dir.at("a.zip"), dir.write("added", "x"), { append: true });
  const code = "z = zipfile.ZipFile('a.zip'); print(z.testzip(), z.comment, z.read('added'))";
  assert.equal((await runPython(dir.path, code)).trim(), "None b'release 7' b'x'");
});

test("an archive of 65,540 entries goes both ways", {
  skip: python.skip || skipWithout("unzip"),
  timeout: 300_000,
}, async () => {
  using dir = tempDir({ last: "the end" });
  await runPython(
    dir.path,
    `with zipfile.ZipFile('a.zip', 'w') as archive:
      for index in range(65539): archive.writestr(str(index), '')`,
  );
  await createZip(dir.at("a.zip"), dir.at("last"), { append: true });
  const code = "z = zipfile.ZipFile('a.zip'); print(len(z.namelist()), z.read('last'))";
  assert.equal((await runPython(dir.path, code)).trim(), "65540 b'the end'");
  await run(dir.path, "unzip", "-tq", "a.zip");
});

test("under Deno, zip needs only to read and write its own folder", async () => {
  using dir = project();
  const data = Uint8Array.of(0x4b, 0x1c, 0x2d, 0x1f, 0x00, 0x00);
  dir.write("a.zip", forgeZip([{ name: "deflate64", method: 9, data, content: "a".repeat(1001) }]));
  const script = dir.write(
    "script.ts",
    `import { createZip, extractZip, listZip } from "${new URL("./mod.ts", import.meta.url)}";
    await createZip("a.zip", "in", { append: true });
    await extractZip("a.zip", "out");
    await extractZip("a.zip", "out", { overwrite: true });
    console.log((await listZip("a.zip")).length);`,
  );
  const flags = ["--no-prompt", `--allow-read=${dir.path}`, `--allow-write=${dir.path}`];
  const config = ["--config", `${ROOT}deno.json`];
  assert.equal(await run(dir.path, denoPath(), "run", ...flags, ...config, script), "11\n");
});
