import { buildSync } from "esbuild";
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { DEFERRED } from "../../tools/deno_imports.ts";
import { ENTRIES } from "../../tools/files.ts";
import { denoPath, extraRuntime, ROOT } from "../../tools/runtime.ts";
import { runCommand } from "../support/child.ts";
import { tempDir } from "../support/temp_dir.ts";

const NAMES = Object.keys(ENTRIES).map((entry) => `@haversack/util${entry.slice(1)}`);
const bin = (name, folder = ".") => join(ROOT, folder, "node_modules/.bin", name);

async function run(cwd, ...command) {
  const { status, stdout, stderr } = await runCommand(command, { cwd, timeout: 600_000 });
  assert.equal(status, 0, `${command.join(" ")}\n${stdout}\n${stderr}`);
  return stdout;
}

/** A user's project, outside the checkout, with the package installed from `source`. */
async function projectWith(source) {
  const project = tempDir({ "package.json": '{"private": true}' });
  cpSync(new URL("testdata/project", import.meta.url), project.path, { recursive: true });
  await run(project.path, "npm", "install", "--prefer-offline", source);
  return project;
}

async function assertLoads(project) {
  for (const script of ["import.mjs", "require.cjs"]) {
    assert.equal(await run(project.path, process.execPath, script, ...NAMES), "works\n");
  }
}

let scratch, tarball, project;

before(async () => {
  scratch = tempDir();
  // dist/ is built already, and other tests are reading it.
  await run(ROOT, "npm", "pack", "--ignore-scripts", "--pack-destination", scratch.path);
  tarball = scratch.at(readdirSync(scratch.path)[0]);
  project = await projectWith(tarball);
});

after(() => [scratch, project].forEach((dir) => dir?.[Symbol.dispose]()));

test("the tarball loads through import and require(), from the root and per entry", () =>
  assertLoads(project));

test("an install from a git URL builds itself and loads", async () => {
  using fromGit = await projectWith(`git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`);
  await assertLoads(fromGit);
  assert.ok(existsSync(fromGit.at("node_modules/@haversack/util/dist/mod.d.ts")));
});

test("the package holds the build, and no tests, benchmarks or BullMQ", () => {
  const installed = project.at("node_modules/@haversack/util");
  assert.deepEqual(readdirSync(installed).sort(), ["LICENSE", "README.md", "dist", "package.json"]);
  const files = readdirSync(join(installed, "dist"), { recursive: true });
  assert.deepEqual(
    files.filter((file) => /_test\.|testdata|^(bench|examples|tests|tools)\b/.test(file)),
    [],
  );
  assert.deepEqual(
    readdirSync(project.at("node_modules")).filter((name) => /bullmq|redis/.test(name)),
    [],
  );
});

test("without BullMQ, its backend says what to install", async () => {
  assert.match(await run(project.path, process.execPath, "no_bullmq.mjs"), /npm install bullmq/);
});

test("types infer in a strict TypeScript project, as ES module and as CommonJS", async () => {
  const typeRoots = join(ROOT, "node_modules/@types");
  await run(project.path, bin("tsc", "tests/runtimes"), "--typeRoots", typeRoots);
});

test("the installed package type-checks and runs on Deno", async () => {
  await run(
    project.path,
    denoPath(),
    "check",
    "--no-config",
    "--node-modules-dir=manual",
    "inference.mts",
  );
  assert.equal(
    await run(project.path, denoPath(), "run", "--no-prompt", "import.mjs", ...NAMES),
    "works\n",
  );
});

test("Deno loads each deferred module on first use, and none with the root", async () => {
  const output = await run(project.path, denoPath(), "run", "-A", "first_use.mjs");
  assert.deepEqual(output.trim().split("\n").map(JSON.parse), [[], [...DEFERRED.keys()].sort()]);
});

test("Node and Bun reach the modules that Deno defers", async () => {
  await run(project.path, process.execPath, "use_deferred.mjs");
  await run(project.path, extraRuntime("bun"), "use_deferred.mjs");
});

test("a bundle of the joined topics runs without node_modules, with or without Deno's condition", async () => {
  for (const conditions of [[], ["deno"]]) {
    using elsewhere = tempDir();
    buildSync({
      entryPoints: [project.at("use_deferred.mjs")],
      outfile: elsewhere.at("bundle.mjs"),
      // As in `deno bundle`, so that CommonJS code finds the built-ins.
      banner: {
        js:
          'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);',
      },
      bundle: true,
      conditions,
      format: "esm",
      platform: "node",
    });
    await run(elsewhere.path, denoPath(), "run", "-A", "--no-config", "bundle.mjs");
  }
});

test("the part of uuid in the build comes with its licence", () => {
  const read = (file) => readFileSync(project.at(`node_modules/${file}`), "utf8");
  assert.ok(read("@haversack/util/dist/deno/uuid.js").includes(read("uuid/LICENSE.md")));
});

test("publint --strict passes", () => run(ROOT, bin("publint"), "run", tarball, "--strict"));

// The package is ES modules alone, which require() loads on every Node that it supports.
test("arethetypeswrong passes", () => run(ROOT, bin("attw"), tarball, "--profile", "esm-only"));

test("deno publish --dry-run passes, with no slow types", () =>
  run(ROOT, denoPath(), "publish", "--dry-run", "--allow-dirty"));

test("deno doc --lint passes", () =>
  run(ROOT, denoPath(), "doc", "--lint", ...Object.values(ENTRIES)));
