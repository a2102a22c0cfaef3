import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { test } from "node:test";
import { getUnusedPort } from "./get_unused_port.ts";

test("getUnusedPort() gives a port that a server can open", async () => {
  for (const host of [undefined, "127.0.0.1", "localhost"]) {
    const port = await getUnusedPort({ host });
    const server = createServer().listen(port, "127.0.0.1");
    await once(server, "listening");
    const opened = server.address().port;
    await once(server.close(), "close");
    assert.equal(opened, port);
  }
});

test("getUnusedPort() does not give the same port twice", async () => {
  const calls = Array.from({ length: 400 }, () => getUnusedPort({ host: "127.0.0.1" }));
  assert.equal(new Set(await Promise.all(calls)).size, 400);
});

test("getUnusedPort() rejects on an abort or a wrong host", async () => {
  const signal = AbortSignal.abort(new Error("stop"));
  await assert.rejects(getUnusedPort({ signal }), { message: "stop" });
  await assert.rejects(getUnusedPort({ host: 1 }), { name: "TypeError", message: /"host"/ });
});
