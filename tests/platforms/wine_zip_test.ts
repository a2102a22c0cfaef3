import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fs from "node:fs";
import { test } from "node:test";
import { runUnderWine, wineUrl } from "../../tools/platforms/wine.ts";
import { createZip, extractZip } from "../../zip/mod.ts";
import { tempDir } from "../support/temp_dir.ts";
import { contentsOf, noise, prose } from "../support/zip.ts";
import { run } from "../support/zip_judges.ts";

test("archives made on Linux are read under Wine, and the reverse", async () => {
  using dir = tempDir({
    "in/read me.txt": "hello",
    "in/日本語/deep/é.txt": prose(20_000),
    "in/large": noise(1_200_000),
  });
  fs.mkdirSync(dir.at("in/empty"));
  for (const name of Object.keys(contentsOf(dir.at("in")))) {
    const path = dir.at("in", name);
    fs.chmodSync(path, fs.statSync(path).isDirectory() ? 0o755 : 0o644);
    fs.utimesSync(path, 1_600_000_001, 1_600_000_001);
  }
  await createZip(dir.at("linux.zip"), ".", { cwd: dir.at("in"), password: "grün" });
  const script = dir.write(
    "script.mjs",
    `import { createZip, extractZip } from "${wineUrl("zip/mod.ts")}";
    process.chdir(import.meta.dirname);
    await extractZip("linux.zip", "wine", { password: "grün" });
    await createZip("wine.zip", ".", { cwd: "wine" });
    console.log(process.platform);`,
  );
  const output = [];
  const status = await runUnderWine([`Z:${script}`], (bytes) => output.push(bytes));
  assert.deepEqual([status, Buffer.concat(output).toString().trim()], [0, "win32"]);
  assert.deepEqual(contentsOf(dir.at("wine")), contentsOf(dir.at("in")));

  // Names, modes and times have made the round trip. Info-ZIP restores modes as they are stored.
  await extractZip(dir.at("wine.zip"), dir.at("ours"));
  await run(dir.path, "unzip", "-q", "wine.zip", "-d", "theirs");
  for (const name of ["ours", "theirs"]) {
    assert.deepEqual(contentsOf(dir.at(name), true), contentsOf(dir.at("in"), true));
  }
});
