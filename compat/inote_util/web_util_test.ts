import assert from "node:assert/strict";
import { test } from "node:test";
import { WebUtil } from "./web_util.ts";

const { append_qs, map_to_qs, param, remote_ip } = WebUtil;

test("remote_ip() prefers the first forwarded address", () => {
  const headers = { "x-forwarded-for": "198.51.100.4 , 192.0.2.7", "x-real-ip": "198.51.100.5" };
  const socket = { remoteAddress: "192.0.2.8" };
  assert.equal(remote_ip({ headers, socket }), "198.51.100.4");
  assert.equal(remote_ip({ headers, socket }, "X-Real-IP"), "198.51.100.5");
  assert.equal(remote_ip({ headers: new Headers(headers) }, "absent"), "198.51.100.4");
  assert.equal(remote_ip({ get: (name) => headers[name] }), "198.51.100.4");
});

test("remote_ip() falls back on the socket, and then on the default", () => {
  const socket = { remoteAddress: "2001:db8::8" };
  for (const request of [{ socket }, { connection: socket }, { connection: { socket } }]) {
    assert.equal(remote_ip({ headers: { "x-forwarded-for": "" }, ...request }), "2001:db8::8");
  }
  assert.equal(remote_ip({}, null, "unknown"), "unknown");
  assert.equal(remote_ip(undefined), null);
});

test("param() looks in the route, the body and the query, name by name", () => {
  const request = { params: { id: 0 }, body: { id: 1, q: "", n: null }, query: { q: "x", n: "2" } };
  assert.deepEqual(["id", "q", "n"].map((name) => param(request, name)), [0, "", "2"]);
  assert.equal(param(request, ["none", "n", "id"]), "2");
  assert.equal(param(request, "constructor", "none"), "none");
  assert.equal(param(undefined, null, "none"), "none");
});

test("map_to_qs() encodes names and values, and repeats the name of an array", () => {
  assert.equal(
    map_to_qs({ "k=": "1 & 2", on: [true, 0], gone: null }),
    "k%3D=1%20%26%202&on=true&on=0",
  );
  assert.equal(map_to_qs({ id: { toString: () => "a/1" } }), "id=a%2F1");
  assert.equal(map_to_qs({ at: new Date(0) }), "at=1970-01-01T00%3A00%3A00.000Z");
  assert.equal(map_to_qs(new URLSearchParams("k=1&k=2")), "k=1&k=2");
  assert.equal(WebUtil.map_to_query_string(undefined), "");
});

test("append_qs() takes a map, encoded text, or a name and a value", () => {
  assert.equal(append_qs("/find", { q: "a b" }), "/find?q=a%20b");
  assert.equal(append_qs("/find?n=1", "?q=a%20b"), "/find?n=1&q=a%20b");
  assert.equal(append_qs("/find", "q", [0, "&"]), "/find?q=0&q=%26");
  assert.equal(append_qs("/find", "__proto__", ""), "/find?__proto__=");
  assert.equal(WebUtil.append_query_string("/find", undefined), "/find");
  assert.equal(append_qs("/find", {}), "/find?");
});

test("append_qs() keeps the fragment last", () => {
  assert.equal(append_qs("/find#top?", "q", 1), "/find?q=1#top?");
});
