import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { serve, serveRaw } from "../tests/support/http.ts";
import { tempDir, treeOf } from "../tests/support/temp_dir.ts";
import { skipUnderWine } from "../tests/support/windows.ts";
import { downloadToDir } from "./download_to_dir.ts";

test("downloadToDir() takes a safe name from Content-Disposition", async () => {
  for (
    const [header, name] of [
      ['attachment; filename="a; \\"b\\".txt"', "a; _b_.txt"],
      ["attachment; FileName = my report.pdf ; size=1", "my report.pdf"],
      ["attachment; filename*=UTF-8''%E2%82%AC.txt; filename=e.txt", "€.txt"],
      ["attachment; filename*=iso-8859-1'en'%A3.txt", "£.txt"],
      ["attachment; filename*=koi8-r''%F0; filename=plain", "plain"],
      ['inline; filename="東京é.txt"', "東京é.txt"],
      ['attachment; note="; filename=no"; filename=yes', "yes"],
      ['attachment; filename="../../up.txt"', "up.txt"],
      ['attachment; filename="C:\\dir\\NUL.txt"', "_NUL.txt"],
      ["attachment; filename*=UTF-8''..%2F.npmrc%00", "npmrc_"],
      ['attachment; filename=".."', "from url.bin"],
      ["attachment", "from url.bin"],
    ]
  ) {
    using dir = tempDir();
    const head = `Content-Disposition: ${header}\r\nContent-Length: 1\r\nConnection: close`;
    await using server = await serveRaw(() => Buffer.from(`HTTP/1.1 200 OK\r\n${head}\r\n\r\n1`));
    const path = await downloadToDir(`${server.url}/a/from%20url.bin?x=y.exe`, dir.path);
    assert.deepEqual([path, treeOf(dir.path)], [dir.at(name), { [name]: "1" }]);
  }
});

test("downloadToDir() names by the last URL, and replaces no file", async () => {
  using dir = tempDir({ "app.tar.gz": "old" });
  await using server = await serve(({ url }, response) => {
    if (url === "/latest") response.writeHead(302, { location: "/v2/app.tar.gz" });
    response.end("new");
  });
  await Promise.all([1, 2].map(() => downloadToDir(`${server.url}/latest`, dir.path)));
  assert.deepEqual(treeOf(dir.path), {
    "app.tar.gz": "old",
    "app-1.tar.gz": "new",
    "app-2.tar.gz": "new",
  });
  assert.equal(await downloadToDir(server.url, dir.at("made")), dir.at("made/download"));
});

test(
  "downloadToDir() replaces no link",
  { skip: skipUnderWine("links cannot be made") },
  async () => {
    using dir = tempDir();
    symlinkSync("elsewhere", dir.at("download"));
    await downloadToDir("data:,new", dir.path);
    assert.deepEqual(treeOf(dir.path), { "download": "-> elsewhere", "download-1": "new" });
  },
);

test("downloadToDir() leaves nothing after a failure", async () => {
  using dir = tempDir();
  await assert.rejects(downloadToDir("data:,a", dir.path, { sha256: "0".repeat(64) }), {
    name: "ValidationError",
  });
  assert.deepEqual(treeOf(dir.path), {});
});
