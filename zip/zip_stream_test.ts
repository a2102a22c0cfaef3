import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { getEventListeners } from "node:events";
import { Readable } from "node:stream";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { noise, prose } from "../tests/support/zip.ts";
import { listZip } from "./list_zip.ts";
import { zipBytes } from "./zip_bytes.ts";
import { zipStream } from "./zip_stream.ts";

const CHUNK = noise(256 * 1024);

/** A stream that gives `count` chunks and then stalls. */
function source(count = Infinity) {
  const state = { pulled: 0, reasons: [] };
  state.stalled = new Promise((resolve) => {
    state.data = new ReadableStream({
      pull: (controller) => state.pulled++ < count ? controller.enqueue(CHUNK) : resolve(),
      cancel: (reason) => void state.reasons.push(reason),
    }, { highWaterMark: 0 });
  });
  return state;
}

async function drain(stream, chunks = []) {
  for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks);
}

test("zipStream() gives the bytes of zipBytes(), in chunks that share no memory", async () => {
  const entries = [9, 2_000_000].map((size) => ({
    name: `${size}`,
    data: prose(size),
    modified: 0,
  }));
  for (const level of [0, 6]) {
    const chunks = [];
    const bytes = await drain(zipStream(entries, { level }), chunks);
    assert.ok(bytes.equals(await zipBytes(entries, { level })));
    assert.ok(chunks.every(({ length, buffer }) => length > 0 && length === buffer.byteLength));
  }
});

test("zipStream() reads no further ahead than a few blocks", async () => {
  const endless = source();
  const reader = zipStream([{ name: "a", data: endless.data }]).getReader();
  await setImmediate();
  assert.equal(endless.pulled, 0);
  for (let taken = 0; taken < 20 * CHUNK.length;) {
    taken += (await reader.read()).value.length;
    for (let turn = 0; turn < 20; turn++) await setImmediate();
    assert.ok(endless.pulled <= taken / CHUNK.length + 16, `${endless.pulled} after ${taken}`);
  }
  await reader.cancel();
});

test("zipStream() answers reads that are made at once", async () => {
  const reader = zipStream([..."abc"].map((name) => ({ name, data: name }))).getReader();
  const steps = await Promise.all(Array.from({ length: 9 }, () => reader.read()));
  assert.equal((await listZip(Buffer.concat(steps.flatMap(({ value }) => value ?? [])))).length, 3);
});

test("zipStream() fails with its source's error, and gives no directory", async () => {
  const failure = new Error("The database went away");
  async function* data(count) {
    while (count-- > 0) yield CHUNK;
    throw failure;
  }
  function* entries() {
    yield { name: "a", data: "whole" };
    throw failure;
  }
  const waiting = [source(), source()];
  const lists = [1, 9].map((count, index) => [
    { name: "a", data: "whole" },
    { name: "b", data: data(count) },
    { name: "c", data: waiting[index].data },
  ]);
  for (const list of [entries(), ...lists]) {
    const chunks = [];
    await assert.rejects(drain(zipStream(list), chunks), (error) => error === failure);
    await assert.rejects(listZip(Buffer.concat(chunks)), /its directory is missing/);
  }
  assert.deepEqual(waiting.map(({ reasons }) => reasons), [[failure], [failure]]);
});

test("zipStream() closes the stream of an entry that it refuses", async () => {
  const { data, reasons } = source();
  const entries = Readable.from([{ name: "../a", data }]);
  await assert.rejects(drain(zipStream(entries)), RangeError);
  assert.deepEqual([reasons.length, entries.destroyed], [1, true]);
});

test("a cancel closes every source of a collection, even before the first read", async () => {
  for (const collect of [(list) => list, (list) => new Set(list).values()]) {
    for (const count of [undefined, 1, 5]) {
      const [first, second] = [source(count), source()];
      const third = new Readable({ read() {} });
      const list = [first.data, second.data, third].map((data, n) => ({ name: `${n}`, data }));
      const reader = zipStream(collect(list)).getReader();
      if (count) {
        for (let read = 0; read < 9; read++) reader.read();
        await first.stalled;
      }
      await reader.cancel("gone");
      assert.deepEqual([first.reasons, second.reasons, third.destroyed], [
        ["gone"],
        ["gone"],
        true,
      ]);
    }
  }
});

test("a cancel ends a generator of entries, and that of the data", async () => {
  const ended = [];
  async function* endless(what, make) {
    try {
      while (true) yield make();
    } finally {
      ended.push(what);
    }
  }
  const entries = endless("entries", () => ({ name: "a", data: endless("data", () => CHUNK) }));
  const reader = zipStream(entries).getReader();
  for (let read = 0; read < 3; read++) await reader.read();
  await reader.cancel();
  assert.deepEqual(ended.sort(), ["data", "entries"]);
});

test("a cancel does not wait for a late entry, and closes it when it comes", async () => {
  let asked, deliver, closed;
  const asking = new Promise((resolve) => asked = resolve);
  const closing = new Promise((resolve) => closed = resolve);
  async function* entries() {
    await new Promise((resolve) => asked(deliver = resolve));
    yield { name: "a", data: new ReadableStream({ cancel: closed }) };
  }
  const reader = zipStream(entries()).getReader();
  reader.read();
  await asking;
  await reader.cancel("gone");
  deliver();
  assert.equal(await closing, "gone");
});

test("an abort fails the stream and closes the source, whether or not it is read", async () => {
  for (const when of ["before", "unread", "stalled"]) {
    const controller = new AbortController();
    const { signal } = controller;
    const { data, reasons, stalled } = source(3);
    if (when === "before") controller.abort("stop");
    const stream = zipStream([{ name: "a", data }], { signal });
    const ending = when === "unread" ? stream.getReader().closed : drain(stream);
    if (when === "stalled") await stalled;
    controller.abort("stop");
    await assert.rejects(ending, (error) => error === "stop");
    assert.deepEqual([reasons, getEventListeners(signal, "abort")], [["stop"], []]);
  }
});

test("encrypted streams that nobody reads hold up no other", async () => {
  const options = { password: "secret", level: 0 };
  const stalled = Array.from({ length: 20 }, () => (
    zipStream([{ name: "a", data: source().data }], options).getReader()
  ));
  for (const reader of [...stalled, ...stalled]) await reader.read();
  const nested = zipStream([{ name: "a", data: prose(600_000) }], options);
  const bytes = await zipBytes([{ name: "inner.zip", data: nested }], options);
  assert.ok((await listZip(bytes))[0].size > 600_000);
  await Promise.all(stalled.map((reader) => reader.cancel()));
});

test("zipStream() throws for wrong arguments", () => {
  assert.throws(() => zipStream(5), /TypeError.*"entries".*got 5/);
  assert.throws(() => zipStream([], { level: -1 }), /RangeError.*"level"/);
  assert.throws(() => zipStream([], null), /TypeError.*"options"/);
});
