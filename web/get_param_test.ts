import assert from "node:assert/strict";
import { test } from "node:test";
import { getParam } from "./get_param.ts";

test("getParam() reads the query of a fetch request, and leaves its body alone", () => {
  const request = new Request("http://localhost/?a=1&a=2&b=&c=x+%C3%A9#d=1", {
    method: "POST",
    body: "e=1",
  });
  const found = ["a", "b", "c", "d", "e", "locked"].map((name) => getParam(request, name, "none"));
  assert.deepEqual(found, ["1", "", "x é", "none", "none", "none"]);
  assert.equal(request.bodyUsed, false);
});

test("getParam() reads the query of a Node request, however odd its path", () => {
  for (const url of ["/?a=1", "//?a=1", "//[?a=1", "/?%=%&a=1"]) {
    assert.equal(getParam({ url }, "a"), "1");
  }
  for (const url of ["/#?a=1", "*", undefined]) assert.equal(getParam({ url }, "a"), undefined);
});

test("getParam() tries each name in params, body and query", () => {
  const request = {
    params: { a: 1 },
    body: { a: 2, b: 0, c: null },
    query: { b: 4, c: 5 },
    url: "/?d=6",
  };
  assert.deepEqual([..."abcd"].map((name) => getParam(request, name)), [1, 0, 5, undefined]);
  assert.equal(getParam(request, ["z", "c", "a"]), 5);
  assert.equal(getParam({ body: new URLSearchParams("a=1") }, "a"), "1");
});

test("getParam() finds nothing that the client did not send", () => {
  for (const body of [{}, "text", [1], new Uint8Array(1)]) {
    assert.equal(getParam({ body }, ["length", "0", "constructor", "__proto__"], "none"), "none");
  }
  assert.equal(getParam({ body: JSON.parse('{"__proto__": 1}') }, "__proto__"), 1);
});

test("getParam() refuses bad arguments", () => {
  assert.throws(() => getParam(null, "a"), /"request"/);
  assert.throws(() => getParam({}, [1]), /"names"/);
});
