import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { createLogger } from "./create_logger.ts";

const HIDDEN = "[Redacted]";

function written(options, ...values) {
  let line;
  createLogger({ timestamp: false, sink: (text) => line = text, ...options }).info(...values);
  return line;
}

function fieldsOf(redact, fields) {
  const { level: _level, message: _message, ...rest } = JSON.parse(
    written({ redact, format: "json" }, fields),
  );
  return rest;
}

test("redact hides a name at any depth and in any letter case, and changes no input", () => {
  const fields = {
    PASSWORD: { a: 1 },
    users: [{ Password: null, passwords: 2 }],
    password: undefined,
  };
  const before = structuredClone(fields);
  assert.deepEqual(fieldsOf(["passWord"], fields), {
    PASSWORD: HIDDEN,
    users: [{ Password: HIDDEN, passwords: 2 }],
  });
  assert.deepEqual(fields, before);
});

test("redact hides a path wherever it ends, and nothing else", () => {
  const around = (secret) => ({
    "headers": { Authorization: secret, accept: 1 },
    "request": { headers: { authorization: secret } },
    "headers.authorization": secret,
    "authorization": 1,
    "other": { authorization: 1, headers: { inner: { authorization: 1 } } },
  });
  assert.deepEqual(fieldsOf(["headers.authorization"], around("s")), around(HIDDEN));
});

test("redact takes wildcards, indexes and brackets", () => {
  const around = (secret) => ({ users: [{ "x-pin": secret }], "x-pin": 1 });
  for (const path of ["users.x-pin", "users.*.x-pin", 'users[*]["x-pin"]', "users[0].x-pin"]) {
    assert.deepEqual(fieldsOf([path], around("s")), around(HIDDEN), path);
  }
  assert.deepEqual(fieldsOf(["a.*", "b[1]"], { a: { x: 1 }, b: [1, 2], c: { a: [1] } }), {
    a: { x: HIDDEN },
    b: [1, HIDDEN],
    c: { a: [HIDDEN] },
  });
});

test("redact reaches into whatever can be logged, in both formats", () => {
  const wrappers = [
    (inner) => ({ inner }),
    (inner) => [inner],
    (inner) => new Set([inner]),
    (inner) => new Map([[1, inner]]),
    (inner) => new Error("e", { cause: inner }),
    (inner) => new AggregateError([inner], "e"),
    (inner) => ({ toJSON: () => inner }),
    (inner) => Object.assign(new (class Box {})(), { inner }),
  ];
  const holders = [
    { Token: "Zq7x" },
    Object.assign(new Error("e"), { token: "Zq7x" }),
    new Map([["TOKEN", "Zq7x"]]),
    new URLSearchParams("token=Zq7x"),
    new Headers({ Token: "Zq7x" }),
    { headers: new Headers({ Authorization: "Zq7x" }) },
    Object.assign(new Error("e"), { headers: { authorization: "Zq7x" } }),
  ];
  fc.assert(fc.property(
    fc.nat(holders.length - 1),
    fc.array(fc.constantFrom(...wrappers), { maxLength: 4 }),
    fc.constantFrom("text", "json"),
    (index, chain, format) => {
      const value = chain.reduce((inner, wrap) => wrap(inner), holders[index]);
      assert.match(written({ format }, value), /Zq7x/);
      const line = written({ format, redact: ["token", "headers.authorization"] }, value);
      assert.ok(line.includes(HIDDEN) && !line.includes("Zq7x"), line);
    },
  ));
});

test("redact applies to the fields of a child, and after thousands of other keys", () => {
  const lines = [];
  const log = createLogger({ redact: ["pin"], timestamp: false, sink: (line) => lines.push(line) });
  const child = log.child({ pin: 1 });
  for (let id = 0; id < 5000; id++) log.info({ [`id${id}`]: 1 });
  child.info({ user: { pin: 2 } });
  assert.equal(lines.at(-1), 'INFO pin=[Redacted] user={"pin":"[Redacted]"}');
});

test("a * in redact stands for any part of a name", () => {
  const around = (secret) => ({
    "accessToken": secret,
    "token": secret,
    "tokens": 1,
    "headers": { "X-Api-Key": secret, "x-key": 1 },
    "dbMain": { password: secret },
    "web": { password: 1 },
    "db.refresh_token": secret,
  });
  const redact = ["*token", "headers.x-*-key", "db*.password"];
  assert.deepEqual(fieldsOf(redact, around("hunter2")), around(HIDDEN));
});

test("a redacted message is hidden in the stack too, which keeps its frames", () => {
  const changed = Object.assign(new Error("hunter2"), { message: "hunter3" });
  const copied = { message: changed.message, stack: changed.stack };
  for (const format of ["text", "json"]) {
    for (
      const error of [new Error("hunter2"), new Error("a\n    at hunter2\nhunter2@b"), changed]
    ) {
      for (const values of [[error], [{ error }], [{ error: copied }]]) {
        const line = written({ redact: ["error.message"], format }, ...values);
        assert.doesNotMatch(line, /hunter/);
        assert.match(line, /_redaction_test/);
      }
    }
    assert.doesNotMatch(written({ redact: ["message"], format }, copied), /hunter/);
    const outer = new Error("outer", { cause: new Error("hunter2") });
    const line = written({ redact: ["cause.message"], format }, outer);
    assert.doesNotMatch(line, /hunter/);
    assert.match(line, /Error: outer/);
  }
});
