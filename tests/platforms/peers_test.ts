import assert from "node:assert/strict";
import { realpathSync } from "node:fs";
import { test } from "node:test";
import { installPeers } from "../../tools/platforms/peers.ts";
import { runScript } from "../support/child.ts";

test("with PEERS_DIR, the backend loads the peers of that folder, and no others", async () => {
  const folder = installPeers("oldest");
  const { stdout, stderr } = await runScript(
    `import { createRequire } from "node:module";
    import { loadBullmq, loadPg, loadRedis } from "@/workqueue/_bullmq/packages.ts";
    await Promise.all([loadBullmq("pg"), loadPg(), loadRedis()]);
    console.log(Object.keys(createRequire(import.meta.url).cache).join("\\n"));`,
    { env: { PEERS_DIR: folder } },
  );
  for (const name of ["bullmq", "ioredis", "pg"]) {
    const loaded = stdout.split("\n").filter((path) => path.includes(`/node_modules/${name}/`));
    assert.ok(loaded.length > 0, `${name}: ${stderr}`);
    assert.deepEqual(loaded.filter((path) => !path.startsWith(realpathSync(folder))), []);
  }
});
