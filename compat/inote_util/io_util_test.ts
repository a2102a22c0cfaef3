import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import { createReadStream, readdirSync, readFileSync, statSync } from "node:fs";
import { Readable, Stream } from "node:stream";
import { serve } from "../../tests/support/http.ts";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { IOUtil } from "./io_util.ts";
import { errorOf, resultOf } from "./testdata/support.ts";

const { pipe_to_buffer, pipe_to_file, download_to_buffer, download_to_file, download_to_data_uri } =
  IOUtil;

/** A stream of the kind that only emits and pipes. */
function oldStream(last, ...args) {
  const stream = Object.assign(new Stream(), { readable: true });
  queueMicrotask(() => {
    stream.emit("data", Buffer.from("tent"));
    stream.emit(last, ...args);
  });
  return stream;
}

const SOURCES = {
  "a Node stream": () => Readable.from(["te", Buffer.from("nt")]),
  "a stream that already flows": () => Readable.from(["te", "nt"]).on("data", () => {}),
  "a web stream": () => new Blob(["tent"]).stream(),
  "an old stream": () => oldStream("end"),
};

for (const [kind, make] of Object.entries(SOURCES)) {
  test(`pipe_to_buffer() and pipe_to_file() read ${kind}`, async () => {
    using dir = tempDir();
    assert.deepEqual(await resultOf(pipe_to_buffer, make()), Buffer.from("tent"));
    assert.equal(await resultOf(pipe_to_file, make(), dir.at("a")), dir.at("a"));
    await resultOf(pipe_to_file, make(), dir.at("a"), { flags: "a" });
    assert.equal(readFileSync(dir.at("a"), "utf8"), "tenttent");
  });
}

test("a stream that fails gives its error, and leaves the file as it was", async () => {
  using dir = tempDir({ a: "old" });
  const error = new Error("cut");
  assert.equal(await errorOf(pipe_to_buffer, oldStream("error", error)), error);
  assert.equal(
    (await errorOf(pipe_to_file, createReadStream(dir.at("none")), dir.at("a"), null)).code,
    "ENOENT",
  );
  assert.equal(
    (await errorOf(pipe_to_file, Readable.from("x"), dir.at("a"), { flags: "wx" })).code,
    "EEXIST",
  );
  assert.equal((await errorOf(pipe_to_file, Readable.from("x"), dir.at("none/a"))).code, "ENOENT");
  assert.ok(await errorOf(pipe_to_buffer, null) instanceof TypeError);
  assert.deepEqual([readdirSync(dir.path), readFileSync(dir.at("a"), "utf8")], [["a"], "old"]);
});

test("the downloads give a Buffer, a file and a data URI", async () => {
  using dir = tempDir();
  await using server = await serve((request, response) => {
    response.setHeader("content-type", "text/csv").end(request.headers["x-word"] ?? "a,b");
  });
  assert.deepEqual(await resultOf(download_to_buffer, server.url), Buffer.from("a,b"));
  assert.equal(
    await resultOf(download_to_data_uri, new URL(server.url)),
    "data:text/csv;base64,YSxi",
  );
  assert.equal(await resultOf(download_to_file, server.url, dir.at("a")), dir.at("a"));
  await resultOf(download_to_file, { url: server.url, headers: { "x-word": ",c" } }, dir.at("a"), {
    flags: "a",
  });
  assert.equal(readFileSync(dir.at("a"), "utf8"), "a,b,c");
  await resultOf(download_to_file, server.url, dir.at("b"), { mode: 0o600 });
  assert.equal(statSync(dir.at("b")).mode & 0o777, 0o600);
});

test("the downloads report a status other than 2xx, and write nothing", async () => {
  using dir = tempDir();
  await using server = await serve((_request, response) => response.writeHead(404).end("gone"));
  const errors = [
    await errorOf(download_to_buffer, server.url),
    await errorOf(download_to_data_uri, server.url),
    await errorOf(download_to_file, server.url, dir.at("a"), {}),
    await errorOf(download_to_file, server.url, dir.at("a"), { flags: "a" }),
  ];
  assert.deepEqual(errors.map(({ status }) => status), [404, 404, 404, 404]);
  assert.deepEqual(readdirSync(dir.path), []);
});

test("the writes follow a start position, and a bare encoding", async () => {
  using dir = tempDir({ a: "......" });
  await using server = await serve((_request, response) => response.end("yz"));
  await resultOf(pipe_to_file, Readable.from(["x"]), dir.at("a"), { flags: "r+", start: 1 });
  await resultOf(download_to_file, server.url, dir.at("a"), { flags: "r+", start: 3 });
  assert.equal(readFileSync(dir.at("a"), "utf8"), ".x.yz.");
  await resultOf(pipe_to_file, Readable.from(["6869"]), dir.at("a"), "hex");
  assert.equal(readFileSync(dir.at("a"), "utf8"), "hi");
  await resultOf(download_to_file, server.url, dir.at("a"), "hex");
  assert.equal(readFileSync(dir.at("a"), "utf8"), "yz");
});

test("the downloads find the URL under uri and href too", async () => {
  await using server = await serve((request, response) => response.end(request.headers["x-word"]));
  for (const key of ["uri", "href"]) {
    const request = { [key]: server.url, headers: { "x-word": key } };
    assert.equal(String(await resultOf(download_to_buffer, request)), key);
  }
});
