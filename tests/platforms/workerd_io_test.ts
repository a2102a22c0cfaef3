import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { startWorker } from "./workerd.ts";

/** A worker that answers with the result of `expression`, or with the name of its error. */
function workerFor(expression, outbound) {
  return startWorker(
    `import { download } from "@/io/download.ts";
    import { downloadToDataUri } from "@/io/download_to_data_uri.ts";
    import { readAll } from "@/io/read_all.ts";
    import { streamJsonLines } from "@/io/stream_json_lines.ts";
    import { streamLines } from "@/io/stream_lines.ts";
    export default {
      async fetch(request) {
        const url = "http://files.test" + new URL(request.url).pathname;
        const options = JSON.parse(request.headers.get("options") ?? "{}");
        try {
          return Response.json(await (${expression}));
        } catch ({ name, status, line }) {
          return Response.json({ name, status, line });
        }
      },
    };`,
    { outbound },
  );
}

const withOptions = (options, body) => ({
  headers: { options: JSON.stringify(options) },
  ...body === undefined ? {} : { method: "POST", body },
});
const DOWNLOAD_TEXT = "download(url, options).then((bytes) => new TextDecoder().decode(bytes))";

test("in workerd, overlapping downloads of unknown length are whole, and checked", async () => {
  const bodyOf = (path) => path.repeat(3 * 2 ** 20);
  const sha256Of = (path) => createHash("sha256").update(bodyOf(path)).digest("hex");
  await using worker = await workerFor(DOWNLOAD_TEXT, ({ url }, response) => {
    response.write(bodyOf(url));
    response.end();
  });
  await Promise.all(["/a", "/b", "/c"].map(async (path) => {
    assert.ok(await worker.json(path, withOptions({ sha256: sha256Of(path) })) === bodyOf(path));
  }));
  assert.deepEqual(await worker.json("/a", withOptions({ sha256: sha256Of("/b") })), {
    name: "ValidationError",
  });
  assert.deepEqual(await worker.json("/a", withOptions({ maxBytes: 1000 })), {
    name: "LimitError",
  });
});

test("in workerd, download() follows redirects, retries and times out", async () => {
  let isReady = false;
  await using worker = await workerFor(DOWNLOAD_TEXT, ({ url }, response) => {
    if (url === "/moved") response.writeHead(302, { location: "/busy" }).end();
    else if (url === "/busy" && isReady) response.end("ready");
    else if (url === "/busy") response.writeHead(503, { "retry-after": "0" }).end();
    else if (url === "/stalls") response.write("part");
    else response.writeHead(404).end();
    isReady ||= url === "/busy";
  });
  assert.equal(await worker.json("/moved", withOptions({ retries: 1 })), "ready");
  assert.deepEqual(await worker.json("/gone"), { name: "HttpError", status: 404 });
  assert.deepEqual(await worker.json("/stalls", withOptions({ timeout: 50, retries: 0 })), {
    name: "TimeoutError",
  });
});

test("in workerd, download() rejects a body that is cut off", async () => {
  await using worker = await workerFor(DOWNLOAD_TEXT, (_, response) => {
    response.writeHead(200, { "content-length": 100 }).write("part", () => response.destroy());
  });
  assert.match((await worker.json("/", withOptions({ retries: 0 }))).name, /Error$/);
});

test("in workerd, downloadToDataUri() keeps the type", async () => {
  await using worker = await workerFor(
    "downloadToDataUri(url)",
    (_, response) => response.writeHead(200, { "content-type": "image/gif" }).end("GIF89a"),
  );
  assert.equal(await worker.json(), `data:image/gif;base64,${btoa("GIF89a")}`);
});

test("in workerd, readAll() reads a request's body, up to its limit", async () => {
  await using worker = await workerFor("readAll(request.body, options).then(Array.from)");
  assert.deepEqual(await worker.json("/", withOptions({}, "abc")), [97, 98, 99]);
  assert.deepEqual(await worker.json("/", withOptions({ maxBytes: 2 }, "abc")), {
    name: "LimitError",
  });
});

test("in workerd, streamLines() reads UTF-8 and UTF-16, and refuses bad input", async () => {
  await using worker = await workerFor("Array.fromAsync(streamLines(request.body, options))");
  const lines = (body, options = {}) => worker.json("/", withOptions(options, body));
  const text = "\ufeffhé\r\n\r\n😀";
  const utf16 = () => Buffer.from(text, "utf16le");
  for (const body of [text, utf16(), utf16().swap16()]) {
    assert.deepEqual(await lines(body), ["hé", "", "😀"]);
  }
  assert.deepEqual(await lines(Buffer.from("a\ncafé\n", "latin1")), {
    name: "ParseError",
    line: 2,
  });
  assert.equal((await lines("abcdef\n", { maxLineLength: 5 })).name, "LimitError");
});

test("in workerd, streamJsonLines() reads a Blob, and names a bad line", async () => {
  await using worker = await workerFor("Array.fromAsync(streamJsonLines(await request.blob()))");
  assert.deepEqual(await worker.json("/", withOptions({}, '{"a":1}\n\n[2]')), [{ a: 1 }, [2]]);
  assert.deepEqual(await worker.json("/", withOptions({}, "1\n{")), {
    name: "ParseError",
    line: 2,
  });
});
