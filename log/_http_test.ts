import assert from "node:assert/strict";
import { once } from "node:events";
import { get } from "node:http";
import { test } from "node:test";
import { serve } from "../tests/support/http.ts";
import { createLogger } from "./create_logger.ts";

const HIDDEN = "[Redacted]";
const authorization = "Bearer hunter2";

function logged(fields, redact = ["authorization", "set-cookie", "token"]) {
  let line;
  createLogger({ format: "json", redact, sink: (text) => line = text }).info(fields);
  assert.doesNotMatch(line, /hunter2/);
  return JSON.parse(line);
}

test("Node's requests and responses are logged as method, URL, status and headers", async () => {
  const seen = {};
  await using server = await serve((req, res) => {
    res.statusCode = 201;
    res.setHeader("Set-Cookie", "id=hunter2");
    res.end();
    Object.assign(seen, { req, res });
  });
  const sent = get(new URL("/a?token=hunter2&b=1", server.url), { headers: { authorization } });
  const [received] = await once(sent, "response");
  await once(received.resume(), "end");

  const entry = logged({ ...seen, sent, received });
  const path = `/a?token=${HIDDEN}&b=1`;
  const url = new URL(server.url).origin + path;
  const brief = ({ headers, ...rest }) => [rest, headers.authorization ?? headers["set-cookie"]];
  assert.deepEqual(brief(entry.req), [{ method: "GET", url: path }, HIDDEN]);
  assert.deepEqual(brief(entry.res), [{ method: "GET", url: path, status: 201 }, HIDDEN]);
  assert.deepEqual(brief(entry.sent), [{ method: "GET", url }, HIDDEN]);
  assert.deepEqual(brief(entry.received), [{ method: "GET", url, status: 201 }, HIDDEN]);
});

test("a header does not leak through a socket, or through a copy of a request", async () => {
  let copy;
  await using server = await serve((req, res) => {
    copy = { ...req, rawHeaders: req.rawHeaders };
    res.end();
  });
  const sent = get(server.url, { headers: { authorization } });
  const response = once(sent, "response");
  const [socket] = await once(sent, "socket");
  const entry = logged({ socket, agent: sent.agent });
  assert.deepEqual(Object.keys(entry.socket).filter((key) => !key.startsWith("remote")), []);
  await once((await response)[0].resume(), "end");
  assert.equal(logged({ copy }).copy.rawHeaders, HIDDEN);
});

test("fetch's requests and responses are logged in the same way, and stay unread", async () => {
  await using server = await serve((_, res) => {
    res.writeHead(404, { "set-cookie": ["a=1", "b=2"] }).end("gone");
  });
  const request = new Request(server.url, { method: "POST", headers: { authorization } });
  const response = await fetch(request);
  const entry = logged({ request, response }, ["request.headers.authorization"]);
  assert.deepEqual(entry.request, {
    method: "POST",
    url: request.url,
    headers: { authorization: HIDDEN },
  });
  const { url, status, headers } = entry.response;
  assert.deepEqual([url, status, headers["set-cookie"]], [request.url, 404, ["a=1", "b=2"]]);
  assert.equal(await response.text(), "gone");
});
