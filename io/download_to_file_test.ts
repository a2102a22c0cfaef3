import assert from "node:assert/strict";
import { test } from "node:test";
import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { serve } from "../tests/support/http.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { downloadToFile } from "./download_to_file.ts";

test("downloadToFile() writes the body of the attempt that succeeds", async () => {
  using dir = tempDir({ file: "old" });
  const body = randomBytes(1_000_000);
  await using server = await serve((_, response) => {
    response.writeHead(200, { "content-length": body.length });
    if (server.requests === 1) response.write("half", () => response.socket.end());
    else response.end(body);
  });
  await downloadToFile(server.url, dir.at("file"), { retries: 1, maxRetryDelay: 1 });
  assert.ok(readFileSync(dir.at("file")).equals(body));
  assert.deepEqual(readdirSync(dir.path), ["file"]);
});

test("downloadToFile() leaves the old file, and nothing else, after any failure", async () => {
  using dir = tempDir({ file: "old" });
  const controller = new AbortController();
  const onProgress = ({ loaded }) => loaded > 0 && controller.abort(new Error("enough"));
  for (
    const [respond, options, expected] of [
      [(response) => response.writeHead(404).end("new"), {}, /status 404/],
      [(response) => response.write("new", () => response.socket.end()), {}, /Cannot download/],
      [(response) => response.end("new"), { sha256: "0".repeat(64) }, /checksum/],
      [(response) => response.write("new"), { maxBytes: 2 }, /maxBytes/],
      [(response) => response.write("new"), { timeout: 100 }, /timed out/],
      [(response) => response.write("new"), { signal: controller.signal, onProgress }, /enough/],
    ]
  ) {
    await using server = await serve((_, response) => respond(response));
    await assert.rejects(downloadToFile(server.url, dir.at("file"), options), expected);
    assert.deepEqual([readdirSync(dir.path), readFileSync(dir.at("file"), "utf8")], [
      ["file"],
      "old",
    ]);
  }
});

test("downloadToFile() does not retry a fault of the disk", async () => {
  using dir = tempDir({ file: "old" });
  await using server = await serve((_, response) => response.end("new"));
  await assert.rejects(downloadToFile(server.url, dir.at("file/below"), { retries: 2 }), {
    code: /^(ENOTDIR|EEXIST|ENOENT)$/,
  });
  assert.equal(server.requests, 1);
});
