import assert from "node:assert/strict";
import { test } from "node:test";
import { createHash } from "node:crypto";
import { getEventListeners } from "node:events";
import { gzipSync } from "node:zlib";
import { defer } from "../async/defer.ts";
import { serve } from "../tests/support/http.ts";
import { download } from "./download.ts";
import { downloadToDataUri } from "./download_to_data_uri.ts";

const text = async (...args) => new TextDecoder().decode(await download(...args));

function cut(response) {
  response.writeHead(200, { "content-length": 100 });
  response.write("half", () => response.socket.end());
}

test("download() follows redirects, and passes init on", async () => {
  await using server = await serve((request, response) => {
    if (request.url === "/old") response.writeHead(302, { location: "/new" }).end();
    else response.end(`${request.url} ${request.headers["x-team"]}`);
  });
  assert.equal(
    await text(new URL("/old", server.url), { init: { headers: { "x-team": "a" } } }),
    "/new a",
  );
});

test("download() gives no bytes for a response without a body", async () => {
  await using server = await serve((_, response) => response.writeHead(204).end());
  assert.deepEqual(await download(server.url), new Uint8Array());
});

test("download() reports progress from 0 to the total", async () => {
  const firstSeen = defer();
  await using server = await serve((_, response) => {
    response.writeHead(200, { "content-length": 5 }).write("ab");
    firstSeen.promise.then(() => response.end("cde"));
  });
  const seen = [];
  const onProgress = (progress) => seen.push(progress) === 2 && firstSeen.resolve();
  assert.equal(await text(server.url, { onProgress }), "abcde");
  assert.deepEqual(seen, [0, 2, 5].map((loaded) => ({ loaded, total: 5 })));
});

test("download() unpacks gzip, and never reports more than the total", async () => {
  const body = gzipSync("a".repeat(100_000));
  await using server = await serve((_, response) =>
    response.writeHead(200, { "content-encoding": "gzip", "content-length": body.length }).end(body)
  );
  const seen = [];
  assert.equal(
    await text(server.url, { onProgress: (each) => seen.push(each) }),
    "a".repeat(100_000),
  );
  assert.equal(seen.at(-1).loaded, 100_000);
  assert.ok(seen.every(({ loaded, total = Infinity }) => loaded <= total));
  await assert.rejects(download(server.url, { maxBytes: 50_000 }), {
    name: "LimitError",
    limit: 50_000,
  });
});

test("download() refuses a body that is declared too large, without waiting for it", async () => {
  await using server = await serve((_, response) =>
    response.writeHead(200, { "content-length": 2 ** 30 }).write("a")
  );
  await assert.rejects(download(server.url, { retries: 1 }), {
    name: "LimitError",
    message: /"maxBytes"/,
  });
  assert.equal(server.requests, 1);
});

test("download() throws HttpError for a 404, at once, and keeps secrets out of the message", async () => {
  let authorization;
  await using server = await serve((request, response) => {
    ({ authorization } = request.headers);
    response.writeHead(404).end("gone");
  });
  await assert.rejects(
    download(`${server.url.replace("//", "//ada:p%40ss@")}/a?token=t`, { retries: 2 }),
    {
      name: "HttpError",
      status: 404,
      url: `${server.url}/a?token=t`,
      message: `Cannot download ${server.url}/a: the server answered with status 404`,
    },
  );
  assert.deepEqual([server.requests, authorization], [1, `Basic ${btoa("ada:p@ss")}`]);
});

test("download() fails for a cut body and for a closed port", async () => {
  const server = await serve((_, response) => cut(response));
  const message = new RegExp(`^Cannot download ${server.url}/: .`);
  await assert.rejects(download(server.url), { message });
  await server[Symbol.asyncDispose]();
  await assert.rejects(download(server.url), { message });
});

test("download() retries passing faults as often as it is told to", async () => {
  await using server = await serve((_, response) => {
    if (server.requests % 3 === 1) cut(response);
    else response.writeHead(server.requests % 3 ? 503 : 200).end("whole");
  });
  assert.equal(await text(server.url, { retries: 2, maxRetryDelay: 1 }), "whole");
  await assert.rejects(download(server.url, { retries: 1, maxRetryDelay: 1 }), { status: 503 });
  assert.equal(server.requests, 5);
});

test("download() waits as long as Retry-After says, in seconds or as a date", async () => {
  const dated = {
    "date": "Sat, 01 Jan 2000 00:00:00 GMT",
    "retry-after": "Sat, 01 Jan 2000 00:00:47 GMT",
  };
  const startTimer = globalThis.setTimeout;
  let waits = 0;
  globalThis.setTimeout = (callback, ms, ...rest) =>
    ms === 47_000 ? (waits++, startTimer(callback)) : startTimer(callback, ms, ...rest);
  try {
    for (const headers of [{ "retry-after": "47" }, dated]) {
      await using server = await serve((_, response) =>
        response.writeHead(server.requests === 1 ? 429 : 200, headers).end("ok")
      );
      assert.equal(await text(server.url, { retries: 1 }), "ok");
    }
  } finally {
    globalThis.setTimeout = startTimer;
  }
  assert.equal(waits, 2);
});

test("download() gives up when Retry-After is past maxRetryDelay", async () => {
  await using server = await serve((_, response) =>
    response.writeHead(503, { "retry-after": "3600" }).end()
  );
  await assert.rejects(download(server.url, { retries: 3 }), { status: 503 });
  assert.equal(server.requests, 1);
});

test("download() checks a checksum, in either case", async () => {
  await using server = await serve((_, response) => response.end("data"));
  const sha256 = createHash("sha256").update("data").digest("hex");
  assert.equal(await text(server.url, { sha256: sha256.toUpperCase() }), "data");
  await assert.rejects(download(server.url, { sha256: "0".repeat(64) }), {
    name: "ValidationError",
    message: new RegExp(sha256),
  });
});

test("download() times out while waiting for headers, body or a retry", async () => {
  for (
    const handler of [
      () => {},
      (_, response) => response.write("slow"),
      (_, response) => response.writeHead(503, { "retry-after": "50" }).end(),
    ]
  ) {
    await using server = await serve(handler);
    await assert.rejects(download(server.url, { timeout: 100, retries: 1 }), {
      name: "TimeoutError",
      timeout: 100,
    });
  }
});

test("download() aborts by either signal, frees the connection and leaves no listener", async () => {
  for (const withSignal of [(signal) => ({ signal }), (signal) => ({ init: { signal } })]) {
    const [controller, closed, reason] = [new AbortController(), defer(), new Error("enough")];
    await using server = await serve(({ socket }, response) => {
      socket.on("close", closed.resolve);
      response.write("start");
    });
    const onProgress = ({ loaded }) => loaded > 0 && controller.abort(reason);
    const options = { ...withSignal(controller.signal), onProgress, retries: 1 };
    await assert.rejects(download(server.url, options), (error) => error === reason);
    await closed.promise;
    await assert.rejects(download(server.url, options), (error) => error === reason);
    assert.deepEqual([server.requests, getEventListeners(controller.signal, "abort")], [1, []]);
  }
});

test("download() fails with what onProgress throws, and does not retry", async () => {
  await using server = await serve((_, response) => response.end("data"));
  await assert.rejects(
    download(server.url, { retries: 1, onProgress: () => assert.fail("mine") }),
    { message: "mine" },
  );
  assert.equal(server.requests, 1);
});

test("download() refuses wrong arguments before any request", async () => {
  for (const url of [import.meta.url, "/relative", 7]) {
    await assert.rejects(download(url), /"url" must be an absolute/);
  }
  for (
    const options of [
      { sha256: "abc" },
      { retries: -1 },
      { timeout: "1s" },
      { init: { headers: { "a b": "" } } },
      { init: { redirect: "never" }, retries: 1 },
      {
        retries: 1,
        init: { body: new ReadableStream() },
      },
    ]
  ) {
    await assert.rejects(
      download("data:,a", options),
      new RegExp(`"${Object.keys(options)[0]}" must be`),
    );
  }
});

test("download() and downloadToDataUri() have their own default limits", async () => {
  await using server = await serve((_, response) =>
    response.writeHead(200, { "content-length": 2 ** 30 }).write("a")
  );
  await assert.rejects(download(server.url), { limit: 512 * 2 ** 20, option: "maxBytes" });
  await assert.rejects(downloadToDataUri(server.url), { limit: 128 * 2 ** 20, option: "maxBytes" });
});

test("download() keeps the password and the query out of the message of any failure", async () => {
  await using server = await serve(({ url, socket }, response) => {
    if (url === "/old") response.writeHead(302, { location: "/new?signature=secret" }).end();
    else socket.destroy();
  });
  for (const url of [`${server.url}/a?token=secret`, `${server.url}/old`, "ftp://a:secret@b/"]) {
    await assert.rejects(download(url), ({ message }) => {
      assert.match(message, /^Cannot download/);
      assert.doesNotMatch(message, /secret/);
      return true;
    });
  }
});
