import { buildSync } from "esbuild";
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import { after, before, test } from "node:test";
import { promisify } from "node:util";
import { getUnusedPort } from "../../net/get_unused_port.ts";
import { openBrowser, skip } from "../support/browser.ts";
import { runCommand, startCommand } from "../support/child.ts";
import { bin, pack, projectWith, run } from "../support/installed.ts";
import { tempDir } from "../support/temp_dir.ts";

const tool = (name) => bin(name, "tests/toolchains");
const require = createRequire(new URL("../toolchains/", import.meta.url));

let scratch, tarball, project;

before(async () => {
  scratch = tempDir();
  tarball = await pack(scratch.path);
  project = await projectWith(tarball);
});

after(() => [scratch, project].forEach((dir) => dir?.[Symbol.dispose]()));

/** Opens a page that runs page.js, and checks its results, its console and its globals. */
async function assertPageRuns(files, url) {
  await using browser = await openBrowser({ "/": "<!doctype html>", ...files });
  const { page } = browser;
  const globals = () => page.evaluate("Object.keys(globalThis)");
  const before = await globals();
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (line) => /warning|error/.test(line.type()) && complaints.push(line.text()));
  await page.goto(new URL(url, page.url()).href);
  await page.waitForFunction("document.title").catch((error) => complaints.push(error.message));
  assert.deepEqual(complaints.filter((text) => !/status of 404/.test(text)), []);
  assert.deepEqual(JSON.parse(await page.title()), [
    [[1, 2], [3]],
    "image/png",
    "application/pdf",
    3,
    "Cannot call loadConfig in a browser: it needs the system of Node, Deno or Bun",
    "Cannot call readText in a browser: it needs the system of Node, Deno or Bun",
  ]);
  assert.deepEqual((await globals()).filter((name) => !name.startsWith("webpackChunk")), before);
}

function filesIn(folder) {
  return Object.fromEntries(
    readdirSync(project.at(folder), { recursive: true }).filter((name) => name.includes("."))
      .map((name) => [`/${name}`, readFileSync(project.at(`${folder}/${name}`), "utf8")]),
  );
}

test("the root runs under Vite's dev server, with no warning", { skip }, async () => {
  const port = await getUnusedPort({ host: "127.0.0.1" });
  const command = [tool("vite"), "--host", "127.0.0.1", "--port", `${port}`, "--strictPort"];
  await using vite = startCommand(command, { cwd: project.path, timeout: 600_000 });
  await vite.printed(/Local:/);
  await assertPageRuns({}, `http://127.0.0.1:${port}/`);
  vite.process.kill();
  assert.equal((await vite.done).stderr, "");
});

test("Vite builds the root for production, with no warning", { skip }, async () => {
  const { status, stderr } = await runCommand([tool("vite"), "build", "--outDir", "by-vite"], {
    cwd: project.path,
    timeout: 600_000,
  });
  assert.deepEqual([status, stderr], [0, ""]);
  await assertPageRuns(filesIn("by-vite"), "/index.html");
});

test("webpack builds the root in development mode, with no warning", { skip }, async () => {
  const stats = await promisify(require("webpack"))({
    mode: "development",
    context: project.path,
    entry: "./page.js",
    output: { path: project.at("by-webpack") },
  });
  assert.equal(stats.toString("errors-warnings").replace(/webpack compiled successfully/, ""), "");
  const page = '<!doctype html><script src="/main.js"></script>';
  await assertPageRuns({ ...filesIn("by-webpack"), "/page": page }, "/page");
});

test("a service that esbuild bundles as an ES module runs with no banner", async () => {
  for (const conditions of [undefined, ["production"]]) {
    using elsewhere = tempDir();
    const { warnings } = buildSync({
      entryPoints: [project.at("use_dependencies.mjs")],
      outfile: elsewhere.at("bundle.mjs"),
      bundle: true,
      conditions,
      format: "esm",
      platform: "node",
    });
    assert.deepEqual(warnings, []);
    await run(elsewhere.path, process.execPath, "bundle.mjs");
  }
});

test("Jest runs the drop-ins and the topics with no configuration", async () => {
  const { status, stderr } = await runCommand([tool("jest"), "--no-watchman"], {
    cwd: project.path,
    timeout: 600_000,
  });
  assert.equal(status, 0, stderr);
  assert.match(stderr, /Tests: +3 passed/);
});

test("npm 11 installs the tarball with no warning", async () => {
  using empty = tempDir({ "package.json": '{"private": true}' });
  const { status, stderr } = await runCommand(
    [tool("npm"), "install", "--prefer-offline", tarball],
    { cwd: empty.path, timeout: 600_000 },
  );
  assert.equal(status, 0, stderr);
  // A warning about this machine's own settings is not about the package.
  assert.deepEqual(stderr.match(/^npm warn (?!Unknown \w+ config).*/gm), null);
});
