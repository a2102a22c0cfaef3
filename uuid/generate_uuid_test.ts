import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { generateUuid } from "./generate_uuid.ts";

test("generateUuid() makes distinct ids of the version asked for, 4 by default", () => {
  for (const version of [undefined, 1, 4, 7]) {
    const ids = new Set(Array.from({ length: 500 }, () => generateUuid({ version })));
    assert.equal(ids.size, 500);
    const shape = new RegExp(
      `^[\\da-f]{8}-[\\da-f]{4}-${version ?? 4}[\\da-f]{3}-[89ab][\\da-f]{3}-[\\da-f]{12}$`,
    );
    for (const id of ids) assert.match(id, shape);
  }
});

test("generateUuid() keeps version 7 increasing within a millisecond, and when the clock goes back", () => {
  const { now } = Date;
  const time = now();
  const ids = [];
  try {
    for (const frozen of [time, time - 60_000]) {
      Date.now = () => frozen;
      for (let i = 0; i < 1000; i++) ids.push(generateUuid({ version: 7 }));
    }
  } finally {
    Date.now = now;
  }
  for (let i = 1; i < ids.length; i++) assert.ok(ids[i - 1] < ids[i]);
  assert.equal(parseInt(ids[999].replace("-", "").slice(0, 12), 16), time);
});

test("generateUuid() refuses other versions", () => {
  assert.throws(() => generateUuid({ version: 6 }), {
    name: "RangeError",
    message: /1, 4, 5, 7, got 6/,
  });
  assert.throws(() => generateUuid({ version: "4" }), TypeError);
  assert.throws(() => generateUuid({ namespace: "dns", name: "a" }), /"version" must be 5 for/);
  assert.throws(() => generateUuid(7), /"options"/);
});

const named = (namespace, name) => generateUuid({ version: 5, namespace, name });

test("generateUuid() gives the version 5 ids that Python's uuid5 gives", () => {
  assert.deepEqual(["dns", "url", "oid", "x500"].map((namespace) => named(namespace, "é😀")), [
    "e47cc508-d5a0-5612-84ee-dafa79a49894",
    "570461e2-0c94-561f-9e1e-8646068fd096",
    "1d121743-6245-5cf6-b798-7e5664bd5624",
    "866301a8-fa4f-5725-afa1-4fa670d5f70b",
  ]);
});

test("generateUuid() hashes the namespace and the UTF-8 of the name for version 5", () => {
  fc.assert(fc.property(fc.uuid(), fc.string({ unit: "binary" }), (namespace, name) => {
    const hash = createHash("sha1").update(namespace.replaceAll("-", ""), "hex").update(name)
      .digest();
    hash[6] = hash[6] & 0x0f | 0x50;
    hash[8] = hash[8] & 0x3f | 0x80;
    const id = named(namespace, name);
    assert.equal(id.replaceAll("-", ""), hash.toString("hex", 0, 16));
    assert.equal(named(namespace.toUpperCase(), new TextEncoder().encode(name)), id);
  }));
});

test("generateUuid() refuses a wrong namespace or name", () => {
  for (const namespace of [undefined, "", "constructor", "example.com"]) {
    assert.throws(() => named(namespace, "a"), /"namespace" must be a UUID/);
  }
  for (const name of [undefined, NaN, [1], Uint16Array.of(1), "\ud83d"]) {
    assert.throws(() => named("url", name), /"name" must be/);
  }
});
