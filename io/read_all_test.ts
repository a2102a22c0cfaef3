import assert from "node:assert/strict";
import { test } from "node:test";
import { Readable } from "node:stream";
import { readAll } from "./read_all.ts";

test("readAll() joins web streams, Node streams and async iterables", async () => {
  async function* reusing() {
    const buffer = new Uint8Array(1);
    for (const byte of [0xc3, 0xa9]) yield buffer.fill(byte);
  }
  for (const source of [new Blob(["é"]).stream(), Readable.from(["é"]), reusing()]) {
    assert.deepEqual(await readAll(source), Uint8Array.of(0xc3, 0xa9));
  }
});

test("readAll() stops and closes an endless stream at maxBytes", async () => {
  let isCancelled = false;
  const stream = new ReadableStream({
    pull: (controller) => controller.enqueue(new Uint8Array(10)),
    cancel: () => isCancelled = true,
  });
  await assert.rejects(readAll(stream, { maxBytes: 25 }), {
    name: "LimitError",
    limit: 25,
    option: "maxBytes",
  });
  assert.ok(isCancelled);
  assert.equal((await readAll(new Blob(["abc"]).stream(), { maxBytes: 3 })).length, 3);
});

test("readAll() aborts while a stream is silent, and closes it", async () => {
  let isCancelled = false;
  const [web, node] = [
    new ReadableStream({ cancel: () => isCancelled = true }),
    new Readable({ read() {} }),
  ];
  for (const stream of [web, node]) {
    const controller = new AbortController();
    const reading = readAll(stream, { signal: controller.signal });
    setTimeout(() => controller.abort(new Error("enough")), 5);
    await assert.rejects(reading, /enough/);
  }
  assert.ok(isCancelled && node.destroyed);
});

test("readAll() passes on a stream's error, and refuses what is no stream of bytes", async () => {
  await assert.rejects(
    readAll(new ReadableStream({ pull: () => assert.fail("broken") })),
    /broken/,
  );
  await assert.rejects(readAll(null), { name: "TypeError", message: /"stream" must be/ });
  await assert.rejects(readAll(Readable.from([{}])), TypeError);
});

test("readAll() says how to get the stream of a file, a response or a blob", async () => {
  await assert.rejects(readAll(new TransformStream()), /pass its \.readable/);
  await assert.rejects(readAll(new Response("a")), /pass its \.body/);
  await assert.rejects(readAll(new Blob([])), /pass its \.stream\(\)/);
  if (!globalThis.Deno) return;
  using file = await Deno.open(new URL(import.meta.url));
  await assert.rejects(readAll(file), { name: "TypeError", message: /pass its \.readable/ });
});
