import { buildSync } from "esbuild";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { ROOT } from "../../tools/runtime.ts";
import { PORTABLE_TOPICS, systemEntries } from "../../tools/structure.ts";
import { openBrowser, skip } from "../support/browser.ts";
import { serve } from "../support/http.ts";
import { USES } from "../support/portable_uses.mjs";

function bundle(contents) {
  return buildSync({
    stdin: { contents, resolveDir: join(ROOT, "dist") },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
  }).outputFiles[0].text;
}

test("every portable topic bundles, and works in Chromium", { skip }, async () => {
  assert.deepEqual(Object.keys(USES), PORTABLE_TOPICS);
  const scripts = PORTABLE_TOPICS.map((
    topic,
  ) => [`/${topic}.js`, bundle(`export * from "./${topic}/mod.js";`)]);
  await using browser = await openBrowser({
    "/": "<!doctype html>",
    ...Object.fromEntries(scripts),
  });
  const globals = () => browser.page.evaluate("Object.keys(globalThis)");
  const before = await globals();
  for (const [topic, [use, expected]] of Object.entries(USES)) {
    assert.deepEqual(
      await browser.page.evaluate(`import("/${topic}.js").then(${use})`),
      expected,
      topic,
    );
  }
  assert.deepEqual(await globals(), before);
});

const PORTABLE_IO = [
  "download",
  "download-to-data-uri",
  "read-all",
  "stream-lines",
  "stream-json-lines",
];

test("the portable functions of io reach no node: module", () => {
  const files = PORTABLE_IO.map((entry) => `io/${entry.replaceAll("-", "_")}.ts`);
  assert.deepEqual(systemEntries().filter((file) => files.includes(file)), []);
});

/** Runs in a page or a worker. `other` is a server of another origin. */
async function useIo(io, other, sha256) {
  const all = (items) => Array.fromAsync(items).catch(({ name, line }) => `${name} ${line}`);
  const failure = (promise) => promise.then(() => "no error", ({ name }) => name);
  const body = async (path) => (await fetch(other + path)).body;
  let cancelled = false;
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue(Uint8Array.of(97, 10)),
    cancel: () => cancelled = true,
  });
  for await (const _ of io.streamLines(endless)) break;
  return {
    relative: new TextDecoder().decode(await io.download("/text")),
    large: (await io.download(`${other}/large`, { sha256 })).length,
    gzip: new TextDecoder().decode(await io.download(`${other}/gzip`)),
    uri: await io.downloadToDataUri(`${other}/gzip`),
    failures: [
      await failure(io.download(`${other}/gzip`, { sha256 })),
      await failure(io.download(`${other}/large`, { maxBytes: 10 })),
      await failure(io.download("/missing")),
    ],
    read: (await io.readAll(await body("/large"))).length,
    lines: await all(io.streamLines(await body("/utf16"))),
    legacy: await all(io.streamLines(new Blob([Uint8Array.of(0x80)]), { encoding: "latin1" })),
    invalid: await all(io.streamLines(new Blob(["a\n", Uint8Array.of(0xff)]))),
    values: await all(io.streamJsonLines(new File(['{"a":1}\r\n\r\n2'], "a.jsonl"))),
    cancelled,
  };
}

test("downloads and streams work in a page and a worker in Chromium", { skip }, async () => {
  const large = new Uint8Array(9_000_000).map((_, at) => at % 251);
  const sha256 = createHash("sha256").update(large).digest("hex");
  await using other = await serve(({ url }, response) => {
    response.setHeader("access-control-allow-origin", "*").setHeader("content-type", "text/plain");
    // Another origin sees this body's length, which is more than "hi", but not its encoding.
    if (url === "/gzip") return response.setHeader("content-encoding", "gzip").end(gzipSync("hi"));
    response.write(url === "/large" ? large : Buffer.from("é\r\n\r\nb", "utf16le"));
    response.end();
  });
  const use = (script) =>
    `import("${script}").then((io) =>
    (${useIo})(io, "${other.url}", "${sha256}"))`;
  await using browser = await openBrowser({
    "/": "<!doctype html>",
    "/text": "hello",
    "/topic.js": bundle('export * from "@haversack/util/io";'),
    "/entries.js": bundle(
      PORTABLE_IO.map((entry) => `export * from "@haversack/util/io/${entry}";`).join(""),
    ),
    "/worker.js": `${use("/entries.js")}.then(postMessage, (error) => postMessage(error.stack))`,
  });
  const inWorker = `new Promise((done) =>
    new Worker("/worker.js", { type: "module" }).onmessage = ({ data }) => done(data))`;
  for (const code of [use("/topic.js"), use("/entries.js"), inWorker]) {
    assert.deepEqual(await browser.page.evaluate(code), {
      relative: "hello",
      large: large.length,
      gzip: "hi",
      uri: "data:text/plain;base64,aGk=",
      failures: ["ValidationError", "LimitError", "HttpError"],
      read: large.length,
      lines: ["é", "", "b"],
      legacy: ["€"],
      invalid: "ParseError 2",
      values: [{ a: 1 }, 2],
      cancelled: true,
    });
  }
});
