import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { runScript } from "./child.ts";
import { skip, startRedis } from "./redis.ts";

async function call(server, ...command) {
  const client = new Redis(server.url, { retryStrategy: () => null }).on("error", () => {});
  try {
    return await client.call(...command);
  } finally {
    if (client.status !== "end") client.disconnect();
  }
}

test("startRedis() keeps data across a kill only with persistence", { skip }, async () => {
  await using server = await startRedis({ persist: true });
  await call(server, "SET", "a", "1");
  await server.kill();
  await server.restart();
  assert.equal(await call(server, "GET", "a"), "1");
  await server.restart({ persist: false });
  assert.equal(await call(server, "GET", "a"), null);
});

test("startRedis() pauses, resumes, stops and ends while paused", { skip }, async () => {
  await using server = await startRedis();
  server.pause();
  const reply = call(server, "PING");
  assert.equal(await Promise.race([reply, sleep(100, "silent")]), "silent");
  server.resume();
  assert.equal(await reply, "PONG");
  server.pause();
  await server.stop();
  await server.restart();
  assert.equal(await call(server, "PING"), "PONG");
  server.pause();
});

test("a missing redis-server is a visible skip, or an error in CI", async () => {
  const script = `
    import process from "node:process";
    process.env.PATH = import.meta.dirname;
    console.log((await import("@/tests/support/redis.ts")).skip);`;
  const lenient = await runScript(script, { env: { CI: undefined } });
  assert.equal(lenient.stdout, "redis-server is not installed\n");
  assert.match(lenient.stderr, /Skipping some tests: redis-server/);
  const strict = await runScript(script, { env: { CI: "true" } });
  assert.notEqual(strict.status, 0);
  assert.match(strict.stderr, /CI may skip no test/);
});
