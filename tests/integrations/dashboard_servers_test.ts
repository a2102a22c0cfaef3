import assert from "node:assert/strict";
import { test } from "node:test";
import { bunPath, denoPath, ROOT } from "../../tools/runtime.ts";
import { startCommand, startScript } from "../support/child.ts";
import { tempDir } from "../support/temp_dir.ts";
import { exampleOf, resolveImports } from "./manual.ts";

const setUp = (basePath) => `
  import { jobDashboard } from "@/workqueue/dashboard.ts";
  import { JobQueue } from "@/workqueue/job_queue.ts";
  const dashboard = jobDashboard({ Mail: new JobQueue() }, {
    basePath: "${basePath}",
    authorize: ({ headers }) => headers.has("authorization") || new Response("", { status: 401 }),
  });`;

const LISTEN =
  `const server = app.listen(0, "127.0.0.1", () => console.log("port", server.address().port));`;

async function servesDashboard(child) {
  const [, port] = await child.printed(/port (\d+)\n/);
  const origin = `http://127.0.0.1:${port}`;
  const send = (path, method, from = origin) =>
    fetch(origin + path, { method, headers: { authorization: "yes", origin: from } });
  assert.equal((await fetch(`${origin}/jobs`)).status, 401);
  for (const path of ["/jobs", "/jobs/"]) {
    const overview = await send(path, "GET");
    assert.match(overview.headers.get("content-security-policy"), /default-src 'none'/);
    assert.match(await overview.text(), />active</);
  }
  assert.equal((await send("/jobs?action=pause&on=Mail", "POST", "http://other.test")).status, 403);
  const paused = await send("/jobs?action=pause&on=Mail", "POST");
  assert.equal(new URL(paused.url).pathname, "/jobs");
  assert.match(await paused.text(), />paused</);
}

for (
  const [name, command, serve] of [
    ["Deno.serve", () => [denoPath(), "run", "-A"], `Deno.serve(options, dashboard).addr.port`],
    ["Bun.serve", () => [bunPath()], `Bun.serve({ ...options, fetch: dashboard }).port`],
  ]
) {
  test(`the dashboard mounts in ${name}`, async () => {
    using dir = tempDir();
    const source = `${setUp("/jobs").replaceAll('"@/', `"${ROOT}`)}
      const options = { hostname: "127.0.0.1", port: 0 };
      console.log("port", ${serve});`;
    await using child = startCommand([...command(), dir.write("serve.ts", source)], { cwd: ROOT });
    await servesDashboard(child);
  });
}

test("the dashboard mounts in Hono, as the manual shows", async () => {
  await using child = startScript(resolveImports(`${setUp("/jobs")}
    import { serve } from "@hono/node-server";
    ${exampleOf("operating.md", "Mount it in Hono")}
    serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0 }, ({ port }) => console.log("port", port));`));
  await servesDashboard(child);
});

for (const [method, basePath] of [["all", "/jobs"], ["use", "/"]]) {
  test(`the dashboard mounts in Express with app.${method}, as the manual shows`, async () => {
    const example = exampleOf("operating.md", "Mount it in Express")
      .replace("app.all", `app.use(express.urlencoded());\napp.${method}`);
    await using child = startScript(resolveImports(setUp(basePath) + example + LISTEN));
    await servesDashboard(child);
  });
}
