import assert from "node:assert/strict";
import { test } from "node:test";
import { PORTABLE_TOPICS } from "../../tools/structure.ts";
import { USES } from "../support/portable_uses.mjs";
import { startWorker } from "./workerd.ts";

/** A worker that answers `/<topic>` with the result of that topic's use. */
function workerFor(moduleOf) {
  return `${
    PORTABLE_TOPICS.map((name) => `import * as $${name} from "${moduleOf(name)}";`).join("")
  }
    const uses = {${
    PORTABLE_TOPICS.map((name) => `"/${name}": () => (${USES[name][0]})($${name})`)
  }};
    export default {
      fetch: async (request) => Response.json(await uses[new URL(request.url).pathname]()),
    };`;
}

async function assertTopicsWork(worker) {
  for (const topic of PORTABLE_TOPICS) {
    // The second request meets whatever state the first one left in the modules.
    for (const request of ["first", "second"]) {
      assert.deepEqual(await worker.json(`/${topic}`), USES[topic][1], `${topic}, ${request}`);
    }
  }
  assert.equal((await worker.stop()).stderr, "");
}

test("every portable topic works in workerd, with no node: module", async () => {
  await using worker = await startWorker(workerFor((topic) => `@/${topic}/mod.ts`));
  await assertTopicsWork(worker);
});

test("the root loads in workerd with nodejs_compat, and its portable topics work", async () => {
  await using worker = await startWorker(workerFor(() => "@/mod.ts"), { flags: ["nodejs_compat"] });
  await assertTopicsWork(worker);
});

test("a worker's fetch reaches only the test's own server", async () => {
  await using worker = await startWorker(
    'export default { fetch: () => fetch("http://files.test/a") };',
    { outbound: ({ headers, url }, response) => response.end(JSON.stringify([headers.host, url])) },
  );
  assert.deepEqual(await worker.json(), ["files.test", "/a"]);
});
