import { Cluster, Redis } from "ioredis";
import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { defer } from "../async/defer.ts";
import { createQueue, useEveryCall } from "../tests/jobs/bullmq.ts";
import { echo, resultOf } from "../tests/jobs/harness.ts";
import { runScript } from "../tests/support/child.ts";
import { HOST } from "../tests/support/free_port.ts";
import { skip, startRedis } from "../tests/support/redis.ts";
import {
  skipTls,
  startRedisCluster,
  startSentinel,
  startTlsRedis,
  tell,
  untilAnswer,
} from "../tests/support/redis_setups.ts";
import { listen, startRelay } from "../tests/support/tcp.ts";

async function startReplica(primary) {
  await tell(primary, "CONFIG", "SET", "repl-diskless-sync-delay", 0);
  const replica = await startRedis();
  await tell(replica, "REPLICAOF", HOST, primary.port);
  await untilAnswer(replica, ["INFO", "replication"], /master_link_status:up/);
  return replica;
}

test("bullmqBackend() copies a client, and leaves it as it was", { skip }, async () => {
  await using redis = await startRedis();
  const options = { db: 2, lazyConnect: true, enableOfflineQueue: false, commandTimeout: 1 };
  const client = new Redis({ host: HOST, port: redis.port, stringNumbers: true, ...options });
  await using queue = createQueue({ connection: client });
  await useEveryCall(queue);
  await queue.close();
  assert.equal(client.status, "wait");
  assert.match(await tell(redis, "INFO", "keyspace"), /db2:/);
});

test(
  "bullmqBackend() serves every call on a Cluster, and spreads its queues",
  { skip },
  async () => {
    await using cluster = await startRedisCluster();
    const connection = new Cluster(cluster.nodes, { lazyConnect: true });
    // These names belong to three different nodes.
    for (const name of ["a", "b", "c"]) {
      await using queue = createQueue({ name, connection });
      await useEveryCall(queue);
    }
    for (const server of cluster.servers) {
      assert.match(`${await tell(server, "KEYS", "*:meta")}`, /^bull:{[abc]}:meta$/);
    }
    await using odd = createQueue({ prefix: "{}", connection });
    await assert.rejects(odd.add("echo"), /"prefix" and "name" cannot hold empty braces/);

    const { status, stdout, stderr } = await runScript(`
    import { createRequire } from "node:module";
    import { bullmqBackend } from "@/workqueue/bullmq.ts";
    import { JobQueue } from "@/workqueue/job_queue.ts";
    const { Cluster } = createRequire("@/mod.ts")("ioredis");
    const connection = new Cluster(${JSON.stringify(cluster.nodes)}, { lazyConnect: true });
    const queue = new JobQueue({ backend: bullmqBackend({ name: "a", prefix: "{app}", connection }) });
    await queue.work({ ping: () => "pong" });
    console.log(await (await queue.add("ping")).result());
    await queue.close();`);
    assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: "pong\n", stderr: "" });
  },
);

test("bullmqBackend() closes a worker that is waiting on a Cluster", { skip }, async () => {
  await using cluster = await startRedisCluster();
  const connection = new Cluster(cluster.nodes, { lazyConnect: true });
  // The end of the blocking read races with the end of its connection, so one round may pass by luck.
  for (let round = 0; round < 20; round++) {
    await using queue = createQueue({ connection });
    await queue.work({ echo });
    assert.equal(await resultOf(queue, "echo", round), round);
    await queue.close({ signal: AbortSignal.timeout(20_000) });
  }
});

test("bullmqBackend() follows Sentinel to a new primary", { skip }, async () => {
  await using primary = await startRedis();
  await using replica = await startReplica(primary);
  await using sentinel = await startSentinel(primary);
  await using queue = createQueue({ connection: sentinel.options });
  await useEveryCall(queue);

  await untilAnswer(sentinel, ["SENTINEL", "REPLICAS", "main"], /master-link-status,ok/);
  await untilAnswer(replica, ["ZCARD", "bull:test:cancelled"], /1/);
  await tell(sentinel, "SENTINEL", "FAILOVER", "main");
  const address = ["SENTINEL", "GET-MASTER-ADDR-BY-NAME", "main"];
  await untilAnswer(sentinel, address, new RegExp(`,${replica.port}$`));
  await primary.kill();
  assert.equal(await resultOf(queue, "echo", "after"), "after");
  assert.equal((await queue.counts()).cancelled, 1);
});

test("bullmqBackend() reconnects when its primary has become a replica", { skip }, async () => {
  await using first = await startRedis();
  await using second = await startRedis();
  // Like a host name that is moved: new connections follow it, and open ones stay.
  let primary = first;
  using address = await startRelay(() => primary.port);
  const reported = [];
  const url = `redis://${HOST}:${address.port}`;
  await using queue = createQueue({ url, onError: (error) => reported.push(error.message) });
  await using worker = createQueue({ url });
  await worker.work({ echo });
  assert.equal(await resultOf(queue, "echo", "before"), "before");

  primary = second;
  await tell(first, "REPLICAOF", HOST, second.port);
  assert.equal(await resultOf(queue, "echo", "after"), "after");
  assert.equal(await tell(second, "ZCARD", "bull:test:completed"), 1);
  assert.match(reported.join(), /READONLY/);
});

test("bullmqBackend() speaks TLS, with a client certificate", { skip: skipTls }, async () => {
  await using redis = await startTlsRedis({ mutual: true });
  const { ca, cert, key, port } = redis;
  await using queue = createQueue({ connection: { host: HOST, port, tls: { ca, cert, key } } });
  await useEveryCall(queue);

  const url = `rediss://${HOST}:${port}`;
  await using byUrl = createQueue({ url, connection: { tls: { ca, cert, key } } });
  assert.equal((await byUrl.counts()).cancelled, 1);
  const refused = defer();
  await using trusting = createQueue({ url, onError: refused.resolve });
  const stop = new AbortController();
  const call = trusting.counts({ signal: stop.signal }).catch(echo);
  assert.match((await refused.promise).message, /certificate|issuer/i);
  stop.abort("never connected");
  assert.equal(await call, "never connected");
});

test("bullmqBackend() sends the server's name in the TLS handshake", async () => {
  for (const byUrl of [true, false]) {
    const hello = defer();
    using server = await listen((socket) => socket.once("data", hello.resolve));
    const options = byUrl
      ? { url: `rediss://localhost:${server.port}`, connection: { family: 4 } }
      : { connection: { host: "localhost", port: server.port, family: 4, tls: {} } };
    const queue = createQueue(options);
    const call = queue.counts().catch(echo);
    // The name is the only part of a handshake that is sent as plain text.
    const sent = (await hello.promise).toString("latin1");
    await Promise.allSettled([queue.close({ signal: AbortSignal.abort() }), call]);
    assert.match(sent, /localhost/);
  }
});

test("bullmqBackend() shows no password from options, a client or a query", async () => {
  // Some servers repeat the command that they refuse.
  using server = await listen((socket) =>
    socket.on("data", (data) => {
      for (const command of `${data}`.split(/^\*/m).slice(1)) {
        socket.write(`-ERR ${command.replaceAll("\r\n", " ")}\r\n`);
      }
    })
  );
  const options = { host: HOST, port: server.port, password: "hunter2" };
  const forms = [
    { connection: options },
    { connection: new Redis({ ...options, lazyConnect: true }) },
    { url: `redis://${HOST}:${server.port}?password=hunter2` },
  ];
  for (const form of forms) {
    const told = defer();
    const onError = (error) => /\*\*\*|hunter2/.test(error.message) && told.resolve(error);
    await using queue = createQueue({ ...form, timeout: 50, onError });
    const errors = [await queue.add("echo").catch(echo), await told.promise];
    assert.equal(errors[0].name, "TimeoutError");
    assert.doesNotMatch(inspect(errors, { depth: 9 }), /hunter2/);
  }
});
