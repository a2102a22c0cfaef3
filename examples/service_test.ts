import assert from "node:assert/strict";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import process from "node:process";
import { test } from "node:test";
import { startCommand } from "../tests/support/child.ts";
import { skip as skipRedis, startRedis } from "../tests/support/redis.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { commandFor, denoPath, ROOT } from "../tools/runtime.ts";

const SERVICE = `${ROOT}examples/service.ts`;
const isDeno = "deno" in process.versions;
const skip = "bun" in process.versions && "the example is for Deno and Node";
/** How SIGTERM ends it: `deno serve` exits by itself, and on Node `onExit` raises the signal. */
const END = isDeno ? { status: 0, signal: null } : { status: null, signal: "SIGTERM" };

function startService({ grants = ["--allow-read=data,config"], ...options }) {
  const flags = ["--no-prompt", "--host=127.0.0.1", "--port=0", "--allow-env=SERVICE_*", ...grants];
  const command = isDeno
    ? [denoPath(), "serve", `--config=${ROOT}deno.json`, ...flags, SERVICE]
    : commandFor(SERVICE);
  // The limit only turns a hang into a failure.
  return startCommand(command, { ...options, timeout: 300_000 });
}

test("the service takes layered settings, answers in the client's language, caches and stops", {
  skip,
}, async () => {
  using dir = tempDir({
    "config/config.json": '{ "folder": "data", "port": 1, /* overridden */ }',
    "data/docs/a": "",
    "data/docs/b": "",
  });
  await using service = startService({
    cwd: dir.path,
    args: ["--port", "0"],
    env: { SERVICE_LOG_LEVEL: "debug", SERVICE_CACHE__TTL: "3600000" },
  });
  const [, port] = await service.printed(/"port":(\d+)/);
  const ask = async (name, language) => {
    const headers = { "accept-language": language };
    const response = await fetch(`http://127.0.0.1:${port}/count?name=${name}`, { headers });
    return `${response.status} ${await response.text()}`;
  };

  assert.equal(await ask("docs", "pl-PL,en;q=0.5"), "200 docs ma 2 pliki\n");
  dir.write("data/docs/c", "");
  assert.equal(await ask("docs", "fr"), "200 docs has 2 files\n");
  assert.equal(await ask("../config", "pl"), "404 Nie znaleziono\n");

  process.kill(service.process.pid, "SIGTERM");
  const { stdout, stderr, ...end } = await service.done;
  assert.deepEqual([stderr, end], ["", END]);
  assert.match(stdout, /"client":"127.0.0.1"/);
  assert.deepEqual(
    stdout.trim().split("\n").map((line) => JSON.parse(line).message).filter((it) =>
      it !== "asked"
    ),
    ["listening", "counting", "answered", "answered", "counting", "answered", "stopped"],
  );
});

test("the service stops although a client never finishes its request", { skip }, async () => {
  using dir = tempDir();
  await using service = startService({
    cwd: dir.path,
    args: ["--port", "0", "--shutdown-timeout", "50"],
  });
  const [, port] = await service.printed(/"port":(\d+)/);
  const client = connect(Number(port), "127.0.0.1").on("error", () => {});
  await once(client, "connect");
  client.write("GET /count HTTP/1.1\r\n");
  // By the time that a later request is answered, the server has read the first.
  await (await fetch(`http://127.0.0.1:${port}/`)).text();

  process.kill(service.process.pid, "SIGTERM");
  const { stdout, signal } = await service.done;
  client.destroy();
  assert.equal(signal, END.signal);
  assert.match(stdout, /"stopped"/);
});

test(
  "two services share their counts, and answer with Redis stopped",
  { skip: skip || skipRedis },
  async () => {
    using dir = tempDir({ "docs/a": "" });
    await using redis = await startRedis();
    const start = (timeout) =>
      startService({
        cwd: dir.path,
        grants: ["--allow-read=.", "--allow-net=127.0.0.1", "--ignore-env"],
        args: ["--port", "0", "--redis-url", redis.url, "--cache.timeout", timeout],
        env: { SERVICE_CACHE__TTL: "3600000" },
      });
    const ask = async (service) => {
      const [, port] = await service.printed(/"port":(\d+)/);
      return await (await fetch(`http://127.0.0.1:${port}/count?name=docs`)).text();
    };
    await using first = start("60000");
    await using second = start("60000");
    await using hasty = start("50");
    assert.equal(await ask(first), "docs has one file\n");
    dir.write("docs/b", "");
    assert.equal(await ask(second), "docs has one file\n");

    await redis.stop();
    assert.equal(await ask(hasty), "docs has 2 files\n");
    process.kill(hasty.process.pid, "SIGTERM");
    const { stdout, stderr } = await hasty.done;
    assert.match(stderr, /"cache failed"/);
    assert.match(stdout, /"stopped"/);
  },
);

test("the service answers a request that is under way at SIGTERM", { skip }, async () => {
  using dir = tempDir({ "docs/a": "" });
  // A Redis server that never answers keeps the request waiting for the cache's timeout.
  const silent = createServer((socket) => socket.on("error", () => {}).resume());
  await once(silent.listen(0, "127.0.0.1").unref(), "listening");
  await using service = startService({
    cwd: dir.path,
    grants: ["--allow-read=.", "--allow-net=127.0.0.1", "--ignore-env"],
    args: ["--port", "0", "--redis-url", `redis://127.0.0.1:${silent.address().port}`],
    env: { SERVICE_LOG_LEVEL: "debug", SERVICE_SHUTDOWN_TIMEOUT: "300000" },
  });
  const [, port] = await service.printed(/"port":(\d+)/);
  const answer = fetch(`http://127.0.0.1:${port}/count?name=docs`);
  await service.printed(/"asked"/);
  process.kill(service.process.pid, "SIGTERM");
  assert.equal(await (await answer).text(), "docs has one file\n");
  const { stdout, status, signal } = await service.done;
  silent.close();
  assert.deepEqual({ status, signal }, END);
  assert.match(stdout, /"answered"[^]*"stopped"/);
});

test("the service explains its flags, and refuses a mistyped one", { skip }, async () => {
  using dir = tempDir();
  const run = (...args) => startService({ cwd: dir.path, args }).done;
  const [help, mistyped] = await Promise.all([run("--help"), run("--prot", "80")]);
  assert.deepEqual([help.status, mistyped.status], [0, 2]);
  assert.match(help.stdout, /--redis-url.*SERVICE_REDIS_URL.*share their counts/s);
  for (const flag of [/--prot/, /--port/]) assert.match(mistyped.stderr, flag);
});
