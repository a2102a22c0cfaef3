import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { test } from "node:test";
import process from "node:process";
import { runScript } from "../tests/support/child.ts";
import { fc } from "../tests/support/property.ts";
import { releasedFile, skipWithoutRelease } from "../tests/support/released.ts";
import { createLogger } from "./create_logger.ts";

const UNSAFE = /[\p{Cc}\u2028\u2029\u202e]/u;

function capture(options) {
  const lines = [];
  return {
    lines,
    log: createLogger({ timestamp: false, sink: (line) => lines.push(line), ...options }),
  };
}

function written(options, ...values) {
  const { log, lines } = capture(options);
  log.info(...values);
  assert.equal(lines.length, 1);
  return lines[0];
}

const asText = (...values) => written({}, ...values);
const asJson = (...values) => JSON.parse(written({ format: "json" }, ...values));

function fail() {
  throw new Error("no");
}

test("createLogger() writes its level and above, from info by default", () => {
  const counts = [undefined, "debug", "info", "warn", "error", "silent"].map((level) => {
    const { log: { debug, info, warn, error }, lines } = capture({ level });
    for (const method of [debug, info, warn, error]) method("a");
    return lines.length;
  });
  assert.deepEqual(counts, [3, 4, 3, 2, 1, 0]);
});

test("createLogger() writes the time, process id and prefix in both formats", () => {
  const options = { timestamp: undefined, pid: true, prefix: "db:" };
  assert.match(
    written(options, "up"),
    new RegExp(`^\\d{4}-[\\d-]+T[\\d:.]+Z INFO \\[${process.pid}\\] db: up$`),
  );
  const before = Date.now();
  const { time, ...rest } = JSON.parse(written({ ...options, format: "json" }, "up"));
  assert.ok(Date.parse(time) >= before);
  assert.deepEqual(rest, { level: "info", pid: process.pid, prefix: "db:", message: "up" });
});

test("createLogger() makes fields of plain objects, and the message of the rest", () => {
  const values = [{ a: 1 }, "took", 5, [1, "x"], null, undefined, {
    "b c": "d e",
    "f": { g: "" },
    "h": undefined,
  }];
  assert.equal(asText(...values), 'INFO took 5 [1,"x"] null undefined a=1 "b c"="d e" f={"g":""}');
  assert.deepEqual(asJson({ a: 1 }, "hi"), { level: "info", message: "hi", a: 1 });
  assert.equal(asText(), "INFO");
});

test("createLogger() gives children the fields as they were, without changing the parent", () => {
  const { log, lines } = capture();
  const fields = { a: { n: 1 }, b: 1, c: 1 };
  const child = log.child(fields).child({ b: 2 });
  fields.a.n = 9;
  child.warn("x", { c: 3 });
  child.warn("y");
  log.warn("z");
  assert.deepEqual(lines, ['WARN x a={"n":1} b=2 c=3', 'WARN y a={"n":1} b=2 c=1', "WARN z"]);
});

test("createLogger() writes errors in JSON with stack, cause and own properties", () => {
  const cause = Object.assign(new TypeError("inner"), { code: "E_IN" });
  const outer = new AggregateError([new Error("member")], "outer", { cause });
  cause.cause = outer;
  const { message, error } = asJson(outer);
  assert.deepEqual([message, error.name, error.stack], ["outer", "AggregateError", outer.stack]);
  assert.deepEqual([error.cause.code, error.cause.cause, error.errors[0].message], [
    "E_IN",
    "[Circular]",
    "member",
  ]);
  assert.equal(asJson({ nested: [cause] }).nested[0].stack, cause.stack);
  assert.deepEqual(asJson(cause, outer).errors.map((each) => each.message), ["inner", "outer"]);
});

test("createLogger() writes errors in text indented below the entry", () => {
  const error = new AggregateError([new RangeError("member")], "outer", { cause: "why" });
  const lines = asText("failed", Object.assign(error, { code: 7 })).split("\n");
  assert.match(lines[2], /^ {4}at .*create_logger_test/);
  assert.deepEqual(lines.filter((line) => !/^ +at /.test(line)), [
    "INFO failed",
    "  AggregateError: outer code=7",
    "    Includes: RangeError: member",
    "  Caused by: why",
  ]);
});

test("createLogger() honours toJSON, which may hide secrets", () => {
  const hiding = { secret: "hunter2", toJSON: () => ({ shown: 1 }) };
  const line = written(
    { format: "json" },
    hiding,
    { hiding },
    Object.assign(new Error("e"), hiding),
  );
  assert.doesNotMatch(line, /hunter2/);
  assert.equal(JSON.parse(line).error.shown, 1);
});

test("createLogger() shows what JSON has no form for", () => {
  const shared = { n: 1 };
  const cycle = { shared: [shared, shared] };
  cycle.self = cycle;
  const values = [
    2n ** 64n,
    NaN,
    Symbol("s"),
    fail,
    /a/g,
    new Date(0),
    new Map([[1, 2]]),
    new Set([1]),
    new Uint16Array(2),
    new URL("http://localhost/"),
    cycle,
  ];
  assert.deepEqual(asJson({ values }).values, [
    "18446744073709551616",
    "NaN",
    "Symbol(s)",
    "[Function fail]",
    "/a/g",
    "1970-01-01T00:00:00.000Z",
    [[1, 2]],
    [1],
    "[Uint16Array of 4 bytes]",
    "http://localhost/",
    { shared: [shared, shared], self: "[Circular]" },
  ]);
});

test("createLogger() survives values that throw when read", () => {
  const { proxy: revoked, revoke } = Proxy.revocable({}, {});
  revoke();
  const getter = Object.defineProperty({ kept: 1 }, "bad", { get: fail, enumerable: true });
  assert.deepEqual(asJson(getter), {
    level: "info",
    message: "",
    kept: 1,
    bad: "[Unreadable: no]",
  });
  const error = Object.defineProperty(new Error(), "message", { get: fail });
  const rethrower = {
    toJSON() {
      throw error;
    },
  };
  for (
    const value of [revoked, new Proxy({}, { ownKeys: fail }), { toJSON: fail }, error, rethrower]
  ) {
    assert.match(asText(value), /\[Unreadable/);
    assert.match(JSON.stringify(asJson({ value })), /\[Unreadable/);
  }
  const { log, lines } = capture();
  log.child(revoked).info("a");
  assert.match(lines[0], /\[Unreadable/);
});

test("createLogger() cuts short what is too deep, too wide or endless", () => {
  let deep = {};
  let doubled = [];
  let chain = new Error("root");
  for (let i = 0; i < 100_000; i++) deep = { deep };
  for (let i = 0; i < 60; i++) {
    [doubled, chain] = [[doubled, doubled], new Error("link", { cause: chain })];
  }
  const endless = () => ({ toJSON: endless });
  for (const value of [deep, doubled, chain, endless(), new Array(2 ** 32 - 1), "x".repeat(5e6)]) {
    for (const format of ["text", "json"]) {
      const line = written({ format }, value);
      assert.ok(line.includes("[Truncated]") && line.length < 2e6);
    }
  }
  const entry = JSON.parse(
    written({ format: "json", maxEntryLength: 50 }, { a: "x".repeat(99), b: 1 }, "kept"),
  );
  assert.deepEqual([entry.message, entry["…"]], ["kept", "[Truncated]"]);
});

test("createLogger() lets no field replace its own, and loses none", () => {
  const fields = JSON.parse(
    '{"level": "error", "_level": 1, "time": 0, "message": "m", "__proto__": 2, "toJSON": 3}',
  );
  const { level, message, time, ...rest } = asJson("real", fields);
  assert.deepEqual([level, message, time], ["info", "real", undefined]);
  assert.equal(
    JSON.stringify(rest),
    '{"__level":"error","_level":1,"_time":0,"_message":"m","__proto__":2,"toJSON":3}',
  );
  const { error, _error } = asJson(new Error("real"), { error: "field" });
  assert.deepEqual([error.message, _error], ["real", "field"]);
  assert.equal(asJson({ error: "field" }).error, "field");
  assert.equal(asText({ level: "error" }), "INFO _level=error");
});

test("createLogger() lets no text forge a line, a field or a terminal escape", () => {
  assert.equal(
    asText("a\r\nERROR b\x1b[2J\x9b\u2028\u202e"),
    "INFO a\\r\\nERROR b\\u001b[2J\\u009b\\u2028\\u202e",
  );
  assert.equal(asText({ user: 'x" admin=true' }), 'INFO user="x\\" admin=true"');
  const error = new Error("a\nERROR forged\n    at forged\x1b[2J");
  const [, heading, ...frames] = asText(error).split("\n");
  assert.equal(heading, "  Error: a\\nERROR forged\\n    at forged\\u001b[2J");
  assert.ok(
    frames.length > 0 && frames.every((line) => /^ {4}at /.test(line) && !line.includes("forged")),
  );
});

test("createLogger() writes one safe line for any values", () => {
  const text = fc.string({ unit: fc.constantFrom(...'a \n\r\x1b\x7f\x85\u2028\u202e"\\%') });
  const anything = fc.anything({
    key: text,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withNullPrototype: true,
    withBoxedValues: true,
    withSparseArray: true,
  });
  fc.assert(
    fc.property(text, fc.array(fc.oneof(text, anything), { maxLength: 3 }), (message, values) => {
      assert.doesNotMatch(written({ prefix: message }, ...values), UNSAFE);
      assert.doesNotMatch(written({ format: "json" }, new Error(message), ...values), UNSAFE);
      assert.equal(asJson(...values).level, "info");
      assert.equal(asJson(message).message, message);
    }),
  );
});

test("createLogger() gets through megabytes of text", () => {
  for (const filler of "a \n@") {
    const error = Object.assign(new Error("e"), { stack: `${filler.repeat(1e6)}!` });
    assert.match(
      written({ maxEntryLength: 1e7 }, error, { a: `${filler.repeat(1e6)}=` }),
      /^INFO e a="/,
    );
  }
});

test("createLogger() writes to the console, which finds no format in the text", async () => {
  const { stdout, stderr } = await runScript(`
    import { createLogger } from "@/log/create_logger.ts";
    const log = createLogger({ timestamp: false });
    log.info("%s %c %d %o 100%%", "x");
    log.error("bad");`);
  assert.deepEqual([stdout, stderr], ["INFO %s %c %d %o 100%% x\n", "ERROR bad\n"]);
});

test("createLogger() calls the sink's method for the level, on the sink", () => {
  const calls = [];
  const method = (name) =>
    function (...args) {
      calls.push([name, this === sink, ...args]);
    };
  const sink = Object.fromEntries(
    ["debug", "info", "warn", "error"].map((name) => [name, method(name)]),
  );
  createLogger({ sink, timestamp: false }).warn("a");
  createLogger({ sink: (...args) => calls.push(args), timestamp: false }).error("b");
  assert.deepEqual(calls, [["warn", true, "WARN a"], ["ERROR b", "error"]]);
});

test("createLogger() sends an entry to standard error when the sink throws", async () => {
  const { status, stderr } = await runScript(`
    import { createLogger } from "@/log/create_logger.ts";
    const sink = () => { throw new Error("disk full"); };
    createLogger({ timestamp: false, sink }).info("kept");
    console.error = sink;
    createLogger().error("nowhere to go");`);
  assert.deepEqual([status, stderr], [0, 'Cannot write to the log sink: "disk full"\nINFO kept\n']);
});

test("createLogger() survives an async sink that rejects", async () => {
  const { status, stderr } = await runScript(`import { createLogger } from "@/log/mod.ts";
    createLogger({ timestamp: false, sink: () => Promise.reject(new Error("down")) }).info("kept");`);
  assert.deepEqual([status, stderr], [0, 'Cannot write to the log sink: "down"\nINFO kept\n']);
});

test("createLogger() takes Infinity for no limit on an entry", () => {
  const lines = [];
  const sink = (line) => lines.push(line);
  createLogger({ timestamp: false, maxEntryLength: Infinity, sink }).info("x".repeat(2e6));
  assert.equal(lines[0].length, "INFO ".length + 2e6);
});

test("createLogger() refuses bad options", () => {
  const bad = {
    level: "trace",
    format: "xml",
    prefix: 1,
    timestamp: "yes",
    pid: 1,
    sink: {},
    maxEntryLength: 0,
    redact: ["a..b"],
    context: {},
  };
  for (const [name, value] of Object.entries(bad)) {
    assert.throws(
      () => createLogger({ [name]: value }),
      new RegExp(`Cannot create a logger: "${name}`),
    );
  }
  assert.throws(() => createLogger().child("db"), /"fields"/);
});

test("createLogger() calls context for each entry that it writes, in the caller's context", async () => {
  const storage = new AsyncLocalStorage();
  let calls = 0;
  const { log, lines } = capture({ context: () => (calls++, storage.getStore()), redact: ["pin"] });
  const child = log.child({ b: "child" });
  await Promise.all([1, 2].map((id) =>
    storage.run({ id, pin: 7, b: 0, c: 0 }, async () => {
      await null;
      child.debug("skipped");
      child.info("a", { c: "call" });
    })
  ));
  storage.run(new Map([["id", 3]]), () => log.info("map"));
  log.info("outside");
  assert.deepEqual(lines, [
    "INFO a id=1 pin=[Redacted] b=child c=call",
    "INFO a id=2 pin=[Redacted] b=child c=call",
    "INFO map id=3",
    "INFO outside",
  ]);
  assert.equal(calls, 4);
});

test("createLogger() survives a context that throws or logs", () => {
  assert.equal(written({ context: fail }, "a"), 'INFO a context="[Unreadable: no]"');
  const { log, lines } = capture({ context: () => log.info("inner") });
  log.info("outer");
  assert.deepEqual(lines, ["INFO inner", "INFO outer"]);
});

test("createLogger() says that a context is async, and survives its rejection", async () => {
  assert.match(
    written({ context: () => Promise.reject(new Error("no")) }, "a"),
    /must not be async/,
  );
  await new Promise((resolve) => setTimeout(resolve));
});

test("createLogger() writes what release 1.0.0 wrote", { skip: skipWithoutRelease }, async () => {
  const released = await import(releasedFile("log/create_logger.ts"));
  const key = fc.constantFrom("a", "b c", "a.b", "level", "error", "prefix", "__proto__", "\u2028");
  const anything = fc.anything({
    key,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withUnicodeString: true,
    withTypedArray: true,
  });
  const value = fc.oneof(anything, anything.map((cause) => new Error("e", { cause })));
  const options = fc.record({
    format: fc.constantFrom("text", "json"),
    prefix: fc.constantFrom(undefined, "p"),
  });
  const values = fc.array(value, { maxLength: 3 });
  fc.assert(
    fc.property(options, fc.dictionary(key, anything), values, (options, fields, values) => {
      const lines = [];
      for (const create of [createLogger, released.createLogger]) {
        const log = create({ ...options, timestamp: false, sink: (line) => lines.push(line) });
        log.child(fields).info(...values);
      }
      assert.deepEqual(
        ...options.format === "json" ? lines.map((line) => JSON.parse(line)) : lines,
      );
    }),
  );
});

test("trace and fatal write as debug and error, and a child can have its own level", () => {
  const lines = [];
  const log = createLogger({ timestamp: false, sink: (line, level) => lines.push([level, line]) });
  const verbose = log.child({}, { level: "trace" });
  log.trace("a");
  log.fatal("b");
  log.silent("c");
  verbose.child({}, { level: "" }).trace("d");
  log.child({}, { level: "fatal" }).warn("e");
  assert.deepEqual(lines, [["error", "ERROR b"], ["debug", "DEBUG d"]]);
  assert.deepEqual([log.level, verbose.level], ["info", "debug"]);
  assert.throws(() => log.child({}, { level: "loud" }), RangeError);
});
