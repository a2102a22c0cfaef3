// The optional packages: a program needs only those of its own server.

import { build } from "esbuild";
import assert from "node:assert/strict";
import { test } from "node:test";
import { runCommand } from "../tests/support/child.ts";
import { skip as skipPostgres, startPostgres } from "../tests/support/postgres.ts";
import { skip as skipRedis, startRedis } from "../tests/support/redis.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { commandFor, denoPath, ROOT, RUNTIME } from "../tools/runtime.ts";

const SERVERS = [
  { name: "Redis", start: startRedis, skip: skipRedis, client: "ioredis", other: "pg" },
  { name: "PostgreSQL", start: startPostgres, skip: skipPostgres, client: "pg", other: "ioredis" },
];

/** Bundles a program as if `missing` were not installed, and runs it away from any package. */
async function runBundled(url, missing) {
  using dir = tempDir({
    "package.json": '{"type": "module"}',
    "deno.json": '{"nodeModulesDir": "manual"}',
    // Without this folder, Bun would install the packages by itself.
    "node_modules/.keep": "",
  });
  const contents = `
    import { bullmqBackend } from "./workqueue/bullmq.ts";
    import { JobQueue } from "./workqueue/job_queue.ts";
    const queue = new JobQueue({ backend: bullmqBackend({ name: "a", url: "${url}" }) });
    const run = async () => {
      await queue.work({ ping: () => "pong" });
      return await (await queue.add("ping")).result();
    };
    console.log(await run().catch(String));
    await queue.close();`;
  const { warnings } = await build({
    stdin: { contents, resolveDir: ROOT },
    outfile: dir.at("main.js"),
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
    logLevel: "silent",
    alias: Object.fromEntries(missing.map((name) => [name, `${name}-is-not-installed`])),
    banner: {
      js:
        'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);',
    },
  });
  assert.deepEqual(warnings, []);
  // The checkout's own configuration would lead Deno to the checkout's packages.
  const command = commandFor(dir.at("main.js"))
    .map((word) => word.endsWith("deno.json") ? dir.at("deno.json") : word);
  const { status, stdout, stderr } = await runCommand(command, { cwd: dir.path });
  assert.equal(status, 0, stderr);
  return stdout;
}

for (const { name, start, skip, client, other } of SERVERS) {
  test(`bullmqBackend() runs on ${name} in a bundle without ${other}`, { skip }, async () => {
    await using server = await start();
    assert.equal(await runBundled(server.url, [other]), "pong\n");
    const advice = `Cannot load the BullMQ backend, which needs "npm install bullmq ${client}"`;
    assert.ok((await runBundled(server.url, [client])).includes(advice));
    assert.ok((await runBundled(server.url, ["bullmq", client, other])).includes(advice));
  });
}

// Once is enough, since Deno does the checking whichever runtime asks.
if (RUNTIME === "deno") {
  test("bullmq, ioredis and pg fit the types that describe them", async () => {
    const command = [denoPath(), "check", "--quiet", "workqueue/testdata/peers.ts"];
    const { status, stderr } = await runCommand(command, { cwd: ROOT, timeout: 300_000 });
    assert.equal(status, 0, stderr);
  });
}
