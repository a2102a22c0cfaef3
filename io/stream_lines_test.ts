import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { getEventListeners } from "node:events";
import { Readable } from "node:stream";
import { test } from "node:test";
import { readLinesSync } from "../fs/read_lines.ts";
import { runScript } from "../tests/support/child.ts";
import { serve } from "../tests/support/http.ts";
import { fc } from "../tests/support/property.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { streamLines } from "./stream_lines.ts";

/** The items, followed by the kind and place of the error that ended them, if one did. */
async function outcome(items) {
  const seen = [];
  try {
    for await (const item of items) seen.push(item);
  } catch ({ name, line, column, limit }) {
    seen.push({ name, line, column, limit });
  }
  return seen;
}

/** Cuts bytes into chunks, which all share one buffer. */
async function* cut(bytes, sizes) {
  const buffer = new Uint8Array(Math.max(...sizes));
  for (let at = 0, turn = 0; at < bytes.length;) {
    const chunk = bytes.subarray(at, at += sizes[turn++ % sizes.length]);
    buffer.set(chunk);
    yield buffer.subarray(0, chunk.length);
  }
}

/** A stream that stays open, and records its cancellation. */
function live(...chunks) {
  const it = { cancelled: false };
  it.stream = new ReadableStream({
    start(controller) {
      it.send = (text) => controller.enqueue(Buffer.from(text));
      chunks.forEach(it.send);
    },
    cancel: () => void (it.cancelled = true),
  });
  return it;
}

const utf16 = (text) => Buffer.from(text, "utf16le");
const FORMS = [
  [(text) => Buffer.from(text)],
  [(text) => Buffer.from(`\ufeff${text}`)],
  [(text) => utf16(text)],
  [(text) => utf16(text).swap16()],
  [(text) => utf16(`\ufeff${text}`)],
  [(text) => utf16(`\ufeff${text}`).swap16(), { encoding: "windows-1252" }],
  [(text) => utf16(text), { encoding: "utf-16le" }],
  [(text) => Buffer.from(text, "latin1")],
  [(text) => Buffer.from(text, "latin1"), { encoding: "windows-1252" }],
  [(text) => Buffer.from(text), { encoding: "shift_jis" }],
  [(text) => Buffer.from(text), { bytes: true }],
];

test("streamLines() gives what a file gives, in each encoding and wherever the chunks are cut", async () => {
  using dir = tempDir();
  await fc.assert(
    fc.asyncProperty(
      // In UTF-16, 上 and U+0D0A hold the bytes of a line break, and 你好 looks like ASCII.
      fc.string({ unit: fc.constantFrom(..."ab #é你好上😀\u0d0a\r\n\n", "\r\n"), maxLength: 30 }),
      fc.constantFrom(1, 1, 60),
      fc.constantFrom(...FORMS),
      fc.constantFrom({}, {}, { trim: true, skipBlank: true, comment: "#" }, { maxLineLength: 6 }),
      fc.constantFrom(0, 0, 1),
      fc.array(fc.nat(9)).map((sizes) => [...sizes, 1]),
      async (text, times, [encode, form], more, lost, sizes) => {
        const whole = encode(text.repeat(times));
        const bytes = whole.subarray(0, whole.length - lost);
        const options = { ...form, ...more };
        assert.deepEqual(
          await outcome(streamLines(cut(bytes, sizes), options)),
          await outcome(readLinesSync(dir.write("file", bytes), options)),
        );
      },
    ),
    { numRuns: 3 * fc.readConfigureGlobal().numRuns },
  );
});

test("streamLines() reads web streams, Node streams, blobs and response bodies", async () => {
  const lines = Array.from({ length: 30_000 }, (_, n) => `línea ${n}`);
  const text = lines.join("\r\n");
  await using server = await serve((_, response) => response.end(text));
  for (
    const source of [
      new Blob([text]),
      new File([text], "a.txt").stream(),
      Readable.from([Buffer.from(text)]),
      Readable.from([text]),
      (await fetch(server.url)).body,
    ]
  ) assert.deepEqual(await outcome(streamLines(source)), lines);
  assert.deepEqual(await outcome(streamLines(new Blob([]))), []);
});

test("streamLines() gives each line of an open stream without waiting for the next", async () => {
  const it = live("a\n");
  await using lines = streamLines(it.stream);
  assert.equal((await lines.next()).value, "a");
  it.send("b\r");
  assert.equal((await lines.next()).value, "b");
  it.send("\nc\n");
  assert.equal((await lines.next()).value, "c");
});

test("streamLines() cancels its source on a break, a limit, a bad line and an early close", async () => {
  for (
    const use of [
      async (stream) => {
        for await (const _ of streamLines(stream)) break;
      },
      (stream) => outcome(streamLines(stream, { limit: 1 })),
      (stream) => outcome(streamLines(stream, { limit: 0 })),
      (stream) => outcome(streamLines(stream, { maxLineLength: 1 })),
      (stream) => streamLines(stream).close(),
    ]
  ) {
    const it = live("one\ntwo\n");
    await use(it.stream);
    assert.deepEqual([it.cancelled, it.stream.locked], [true, false]);
  }
});

test("streamLines() ends a read that waits, when it is closed or aborted", async () => {
  const stuck = () => ({ [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) });
  for (const make of [() => live().stream, () => new Readable({ read() {} }), stuck]) {
    const lines = streamLines(make());
    const pending = lines.next();
    await lines.close();
    assert.deepEqual(await pending, { done: true, value: undefined });

    const controller = new AbortController();
    const aborted = streamLines(make(), { signal: controller.signal }).next();
    controller.abort(new Error("enough"));
    await assert.rejects(aborted, /enough/);
    assert.deepEqual(getEventListeners(controller.signal, "abort"), []);
  }
});

test("streamLines() gives the complete lines of a stream that fails, and then its error", async () => {
  async function* broken() {
    yield Buffer.from("a\nb\rhal");
    throw new RangeError("cut");
  }
  const [a, b, error] = await outcome(streamLines(broken()));
  assert.deepEqual([a, b, error.name], ["a", "b", "RangeError"]);
});

test("streamLines() refuses an endless line, and a stream that ends inside a character", async () => {
  const endless = new ReadableStream({ pull: (to) => to.enqueue(new Uint8Array(100).fill(97)) });
  await assert.rejects(streamLines(endless, { maxLineLength: 1000 }).next(), {
    name: "LimitError",
    option: "maxLineLength",
    message: /line 1 of the stream is longer than 1000 characters/,
  });
  assert.deepEqual(await outcome(streamLines(new Blob(["a\nb", Uint8Array.of(0xc3)]))), [
    "a",
    { name: "ParseError", line: 2, column: 2, limit: undefined },
  ]);
});

test("streamLines() loops over a Blob, and refuses what it cannot read", async () => {
  const looped = streamLines(new Blob(["a\nb"]), { loops: Infinity, limit: 3 });
  assert.deepEqual(await outcome(looped), ["a", "b", "a"]);
  assert.throws(() => streamLines(live().stream, { loops: 2 }), /"loops" must be at most 1/);
  assert.throws(() => streamLines("a.txt"), { name: "TypeError", message: /"source" must be/ });
  assert.throws(() => streamLines(new Response("a")), /pass its \.body/);
  const text = streamLines(Readable.from(["é"]), { encoding: "windows-1252" });
  await assert.rejects(text.next(), /"chunk" must be a Uint8Array/);
});

test("streamLines() and streamJsonLines() read 400 MB in far less memory", async () => {
  const { stdout, stderr } = await runScript(`
    import process from "node:process";
    import { streamJsonLines } from "@/io/stream_json_lines.ts";
    import { streamLines } from "@/io/stream_lines.ts";
    const chunk = new TextEncoder().encode(\`"\${"a".repeat(997)}"\\n\`.repeat(100));
    const start = process.memoryUsage().rss;
    let [count, most] = [0, 0];
    async function* source() {
      for (let n = 0; n < 4000; n++) {
        if (n % 100 === 0) most = Math.max(most, process.memoryUsage().rss - start);
        yield chunk;
      }
    }
    for (const read of [streamLines, streamJsonLines]) for await (const _ of read(source())) count++;
    console.log(JSON.stringify([count, most]));
  `);
  const [count, growth] = JSON.parse(stdout || assert.fail(stderr));
  assert.equal(count, 800_000);
  assert.ok(growth < 250e6, `grew by ${growth} bytes`);
});
