import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { networkInterfaces } from "node:os";
import { test } from "node:test";
import { getUnusedPort } from "./get_unused_port.ts";
import { isPortInUse } from "./is_port_in_use.ts";

const hasIpv6 = Object.values(networkInterfaces()).flat().some(({ address }) => address === "::1");

async function listen(host) {
  const port = await getUnusedPort();
  const server = createServer((socket) => socket.destroy()).listen(port, host);
  await once(server, "listening");
  return { port, server, close: () => once(server.close(), "close") };
}

test("isPortInUse() sees a server come and go, without connecting to it", async () => {
  for (const host of hasIpv6 ? ["127.0.0.1", "::1"] : ["127.0.0.1"]) {
    const { port, server, close } = await listen(host);
    let connections = 0;
    server.on("connection", () => connections++);
    const answers = await Promise.all(
      [undefined, host, "localhost"].map((host) => isPortInUse(port, { host })),
    ).finally(close);
    assert.deepEqual(answers, [true, true, true]);
    assert.equal(await isPortInUse(port), false);
    assert.equal(connections, 0);
  }
});

test("isPortInUse() looks only at the given host", { skip: !hasIpv6 }, async () => {
  const { port, close } = await listen("::1");
  assert.equal(await isPortInUse(port, { host: "127.0.0.1" }).finally(close), false);
});

test("isPortInUse() does not mistake a simultaneous call for a server", async () => {
  const port = await getUnusedPort();
  const answers = await Promise.all(Array.from({ length: 10 }, () => isPortInUse(port)));
  assert.deepEqual(answers, Array(10).fill(false));
});

test("isPortInUse() rejects wrong arguments", async () => {
  for (const port of [0, 65536, 1.5, NaN]) await assert.rejects(isPortInUse(port), RangeError);
  await assert.rejects(isPortInUse("80"), { name: "TypeError", message: /"port" .* got "80"/ });
  await assert.rejects(isPortInUse(80, { host: "" }), { name: "RangeError", message: /"host"/ });
  await assert.rejects(isPortInUse(80, "localhost"), { name: "TypeError", message: /"options"/ });
});

test("isPortInUse() rejects on an abort, and leaves the port free", async () => {
  const port = await getUnusedPort();
  const controller = new AbortController();
  const answer = isPortInUse(port, { signal: controller.signal });
  queueMicrotask(() => controller.abort(new Error("stop")));
  await assert.rejects(answer, { message: "stop" });
  assert.equal(await isPortInUse(port), false);
});
