import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";
import process from "node:process";
import { test } from "node:test";
import { startCommand } from "../tests/support/child.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { commandFor, ROOT } from "../tools/runtime.ts";

test("the service takes layered settings, answers in the client's language, caches and stops", async () => {
  using dir = tempDir({
    "config/config.json": '{ "folder": "data", "port": 1, /* overridden */ }',
    "data/docs/a": "",
    "data/docs/b": "",
  });
  await using service = startCommand(commandFor(`${ROOT}examples/service.ts`), {
    cwd: dir.path,
    args: ["--port", "0"],
    env: { SERVICE_LOG_LEVEL: "debug" },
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
  const { stdout, stderr, signal } = await service.done;
  assert.deepEqual([stderr, signal], ["", "SIGTERM"]);
  assert.deepEqual(
    stdout.trim().split("\n").map((line) => JSON.parse(line).message),
    ["listening", "counting", "answered", "answered", "counting", "answered", "stopped"],
  );
});

test("the service stops although a client never finishes its request", async () => {
  using dir = tempDir();
  await using service = startCommand(commandFor(`${ROOT}examples/service.ts`), {
    cwd: dir.path,
    args: ["--port", "0", "--shutdown-timeout", "50"],
    timeout: 20_000,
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
  assert.equal(signal, "SIGTERM");
  assert.match(stdout, /"stopped"/);
});
