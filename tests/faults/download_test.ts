import assert from "node:assert/strict";
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { downloadToFile } from "../../io/download_to_file.ts";
import { runScript, startScript } from "../support/child.ts";
import {
  openFiles,
  skipSmallDisk,
  skipUnprivileged,
  smallDisk,
  UNPRIVILEGED,
} from "../support/faults.ts";
import { serve } from "../support/http.ts";
import { tempDir } from "../support/temp_dir.ts";

const MEGABYTE = new Uint8Array(1_000_000);
const PRELUDE = `
  import process from "node:process";
  import { downloadToFile } from "@/io/download_to_file.ts";
  const [url, path] = process.argv.slice(2);
`;

function assertUntouched(dir) {
  assert.deepEqual([readdirSync(dir.path), openFiles(dir.path)], [["file"], []]);
  assert.equal(readFileSync(dir.at("file"), "utf8"), "old");
}

test("a process killed during downloadToFile() leaves the old file", async () => {
  using dir = tempDir({ file: "old" });
  await using server = await serve((_, response) => response.write(MEGABYTE));
  await using child = startScript(
    `${PRELUDE} await downloadToFile(url, path, { onProgress: ({ loaded }) => console.log(loaded) });`,
    { args: [server.url, dir.at("file")] },
  );
  await child.printed(/^1000000$/m);
  child.process.kill("SIGKILL");
  assert.equal((await child.done).signal, "SIGKILL");
  assert.equal(readFileSync(dir.at("file"), "utf8"), "old");
});

test("downloadToFile() on a full disk leaves the old file", { skip: skipSmallDisk() }, async () => {
  using disk = smallDisk();
  await using server = await serve((_, response) => response.end(MEGABYTE));
  await assert.rejects(downloadToFile(server.url, disk.write("file", "old")), {
    code: "ENOSPC",
    path: disk.at("file"),
  });
  assertUntouched(disk);
});

test(
  "downloadToFile() into a read-only folder fails with EACCES",
  { skip: skipUnprivileged() },
  async () => {
    using dir = tempDir({ file: "old" });
    await using server = await serve((_, response) => response.write(MEGABYTE));
    chmodSync(dir.path, 0o555);
    const { status, stdout } = await runScript(
      `${PRELUDE} await downloadToFile(url, path).catch((error) => console.log(error.code));`,
      { args: [server.url, dir.at("file")], wrapper: UNPRIVILEGED },
    );
    chmodSync(dir.path, 0o755);
    assert.deepEqual([status, stdout], [0, "EACCES\n"]);
    assertUntouched(dir);
  },
);

test("an abort at each stage of downloadToFile() leaves nothing that keeps a process alive", async () => {
  using dir = tempDir({ file: "old" });
  await using server = await serve(({ url }, response) => {
    if (url === "/body") response.write(MEGABYTE);
    if (url === "/retry") response.writeHead(503, { "retry-after": "9999" }).end();
  });
  const { status, stdout } = await runScript(
    `${PRELUDE}
    for (const stage of ["/headers", "/body", "/retry"]) {
      for (const ms of [0, 2, 10, 50]) {
        const controller = new AbortController();
        setTimeout(() => controller.abort("stop"), ms);
        const options = { signal: controller.signal, retries: 1, maxRetryDelay: Infinity, timeout: 1e9 };
        await downloadToFile(url + stage, path, options).catch(console.log);
      }
    }`,
    { args: [server.url, dir.at("file")] },
  );
  assert.deepEqual([status, stdout], [0, "stop\n".repeat(12)]);
  assertUntouched(dir);
});

test(
  "downloadToDir() takes a folder whose mkdir fails, as a drive's root does",
  async () => {
    using dir = tempDir();
    const { stdout, stderr } = await runScript(
      `import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    import process from "node:process";
    fs.promises.mkdir = async () => {
      console.log("refused");
      throw Object.assign(new Error("EPERM"), { code: "EPERM" });
    };
    syncBuiltinESMExports();
    const { downloadToDir } = await import("@/io/download_to_dir.ts");
    await downloadToDir("data:,new", process.argv[2]);`,
      { args: [dir.path] },
    );
    assert.deepEqual([stdout, stderr, readdirSync(dir.path)], ["refused\n", "", ["download"]]);
  },
);
