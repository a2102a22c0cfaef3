// The logger with the real packages that hand it their requests, responses and errors.

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { createLogger } from "../../log/create_logger.ts";
import { denoPath, ROOT } from "../../tools/runtime.ts";
import { runCommand } from "../support/child.ts";
import { serve } from "../support/http.ts";

const require = createRequire(new URL("../toolchains/", import.meta.url));
const headers = { authorization: "Bearer hunter2" };

function recorder() {
  const lines = [];
  const sink = (line) => lines.push(line);
  return { lines, log: createLogger({ format: "json", redact: ["authorization"], sink }) };
}

test("Fastify logs its requests, errors and route levels through the logger", async () => {
  const { lines, log } = recorder();
  const app = require("fastify")({ loggerInstance: log });
  app.post("/fail", () => Promise.reject(new Error("Declined")));
  app.get("/health", { logLevel: "warn" }, () => "ok");
  try {
    const url = await app.listen({ host: "127.0.0.1", port: 0 });
    await (await fetch(`${url}/fail`, { method: "POST", headers, body: "hunter2" })).text();
    await (await fetch(`${url}/health`)).text();
  } finally {
    await app.close();
  }
  assert.doesNotMatch(lines.join(), /hunter2|health/);
  const [incoming, failed, completed] = lines.map((line) => JSON.parse(line))
    .filter(({ reqId }) => reqId === "req-1");
  const { method, url, headers: { authorization } } = incoming.req;
  assert.deepEqual([method, url, authorization], ["POST", "/fail", "[Redacted]"]);
  assert.deepEqual([failed.level, failed.err.message], ["error", "Declined"]);
  assert.deepEqual([completed.message, completed.res.status], ["request completed", 500]);
});

test("Fastify's types accept the logger, and a test double still fits ours", async () => {
  const command = [denoPath(), "check", "tests/toolchains/testdata/fastify.ts"];
  const { status, stderr } = await runCommand(command, { cwd: ROOT, timeout: 600_000 });
  assert.equal(status, 0, stderr);
});

test("an error of axios shows no redacted header, with or without a response", async () => {
  await using server = await serve((request, response) => {
    if (request.url === "/cut") request.socket.destroy();
    else response.writeHead(401).end();
  });
  const { lines, log } = recorder();
  for (const path of ["/refused", "/cut"]) {
    const error = await require("axios").get(new URL(path, server.url).href, {
      headers,
      proxy: false,
    })
      .catch((error) => error);
    log.error(error, { response: error.response, request: error.request }, { copy: { ...error } });
  }
  assert.doesNotMatch(lines.join(), /hunter2/);
  const { status, request } = JSON.parse(lines[0]).response;
  assert.deepEqual([status, request.headers.authorization], [401, "[Redacted]"]);
});
