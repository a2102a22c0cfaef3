import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { download, downloadToDataUri, downloadToDir, downloadToFile } from "../../io/mod.ts";
import { serve, serveRaw } from "../support/http.ts";
import { tempDir, treeOf } from "../support/temp_dir.ts";

const answer = (status, headers, body) =>
  serveRaw(() => {
    const head = [`HTTP/1.1 ${status} OK`, "Connection: close", ...headers, "", ""].join("\r\n");
    return Buffer.concat([Buffer.from(head), Buffer.from(body)]);
  });
const text = async (...args) => Buffer.from(await download(...args)).toString();

async function assertAllFail(server, error, options = {}) {
  using dir = tempDir({ file: "old" });
  await assert.rejects(download(server.url, options), error);
  await assert.rejects(downloadToDataUri(server.url, options), error);
  await assert.rejects(downloadToDir(server.url, dir.path, options), error);
  for (const resume of [false, true]) {
    await assert.rejects(downloadToFile(server.url, dir.at("file"), { ...options, resume }), error);
  }
  assert.equal(treeOf(dir.path).file, "old");
}

test("a part that was not asked for fails every kind of download", async () => {
  for (
    const [status, ...headers] of [
      [206, "Content-Range: bytes 0-3/1000"],
      [206, "Content-Range: bytes 996-999/1000"],
      [206, "Content-Range: bytes 0-3/*"],
      [206],
      [200, "Content-Range: bytes 0-3/1000"],
    ]
  ) {
    await using server = await answer(status, [...headers, "Content-Length: 4"], "part");
    await assertAllFail(server, { name: "HttpError", status, message: /only a part/ });
    assert.equal(await text(server.url, { init: { headers: { range: "bytes=0-3" } } }), "part");
  }
});

test("a 206 that names the whole file is taken only if it holds it", async () => {
  await using whole = await answer(206, ["Content-Range: bytes 0-3/4"], "four");
  assert.equal(await text(whole.url), "four");
  await using cut = await answer(206, ["Content-Range: bytes 0-9/10"], "four");
  await assertAllFail(cut, /ended after 4 of 10 bytes/);
});

test("a compressed body is decoded or refused, and never kept as it came", async () => {
  const zstd = Buffer.from("28b52ffd200529000068656c6c6f", "hex");
  for (
    const [coding, body] of [
      ["zstd", zstd],
      ["deflate", deflateSync("hello")],
      ["X-GZIP", gzipSync("hello")],
      ["identity, gzip", gzipSync("hello")],
      ["deflate, gzip", gzipSync(deflateSync("hello"))],
      ["compress", Buffer.from("1f9d9068cab061f306", "hex")],
    ]
  ) {
    for (const length of [[], [`Content-Length: ${body.length}`]]) {
      await using server = await answer(200, [`Content-Encoding: ${coding}`, ...length], body);
      const outcome = await text(server.url).catch((error) => error.message);
      assert.match(outcome, /^hello$|does not decode its Content-Encoding/, coding);
    }
  }
});

test("a label that is no compression, and a .gz file under gzip, are kept", async () => {
  await using labelled = await answer(200, ["Content-Encoding: UTF-8"], "hello");
  assert.equal(await text(labelled.url), "hello");
  const archive = gzipSync("hello");
  await using twice = await answer(200, ["Content-Encoding: gzip"], gzipSync(archive));
  assert.deepEqual(Buffer.from(await download(twice.url)), archive);
});

test("a cut body fails by its length, and by its checksum where fetch hides the cut", async () => {
  const whole = Array.from({ length: 5000 }, (_, n) => n * 7919 % 10_007).join();
  const packed = gzipSync(whole);
  const sha256 = createHash("sha256").update(whole).digest("hex");
  for (
    const [headers, body, options] of [
      [["Content-Length: 100"], "half"],
      [["Content-Encoding: gzip", `Content-Length: ${packed.length}`], packed.subarray(0, 5000)],
      [["Content-Encoding: gzip"], packed.subarray(0, 5000), { sha256 }],
      [["Transfer-Encoding: chunked"], "4\r\nhalf\r\n", { sha256 }],
    ]
  ) {
    await using server = await answer(200, headers, body);
    await assertAllFail(server, /Cannot download/, options);
  }
});

test("a body that is compressed against the request's wish is decoded or refused", async () => {
  for (const [coding, body] of [["gzip", gzipSync("hello")], ["br", brotliCompressSync("hello")]]) {
    for (const length of [[], [`Content-Length: ${body.length}`]]) {
      await using server = await answer(200, [`Content-Encoding: ${coding}`, ...length], body);
      for (const headers of [{ range: "bytes=0-" }, { "accept-encoding": "identity" }]) {
        const outcome = await text(server.url, { init: { headers } }).catch((e) => e.message);
        assert.match(outcome, /^hello$|does not decode its Content-Encoding/, coding);
      }
    }
  }
});

test("status 202 without content fails every kind of download", async () => {
  await using server = await answer(202, ["Content-Length: 0"], "");
  await assertAllFail(server, { name: "HttpError", status: 202 });
  assert.equal(await text(server.url, { init: { method: "POST" } }), "");
});

test("a status that brings no file leaves the old file, and makes no new one", async () => {
  for (const [status, body] of [[202, "queued"], [204, ""], [205, ""]]) {
    using dir = tempDir({ file: "old" });
    await using server = await answer(status, [`Content-Length: ${body.length}`], body);
    const error = { name: "HttpError", status };
    await assert.rejects(downloadToDir(server.url, dir.path), error);
    for (const resume of [false, true]) {
      await assert.rejects(downloadToFile(server.url, dir.at("file"), { resume }), error);
    }
    assert.deepEqual([treeOf(dir.path), await text(server.url)], [{ file: "old" }, body]);
  }
});

test("retries wait for a file that the server is still preparing", async () => {
  using dir = tempDir();
  await using server = await serve((_, response) =>
    response.writeHead(server.requests < 3 ? 202 : 200, { "retry-after": "0" }).end("body")
  );
  await downloadToFile(server.url, dir.at("file"), { retries: 2 });
  assert.deepEqual([server.requests, treeOf(dir.path)], [3, { file: "body" }]);
});
