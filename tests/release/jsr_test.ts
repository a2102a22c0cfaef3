// What a Deno user gets: the package is published to a loopback registry, and installed by `jsr:`
// in an empty folder with an empty cache.

import assert from "node:assert/strict";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { after, before, test } from "node:test";
import { ENTRIES } from "../../tools/files.ts";
import { denoPath, ROOT } from "../../tools/runtime.ts";
import { runCommand } from "../support/child.ts";
import { NAMES } from "../support/installed.ts";
import { relativeLinks } from "../support/markdown.ts";
import { skip as skipPostgres, startPostgres } from "../support/postgres.ts";
import { skip as skipRedis, startRedis } from "../support/redis.ts";
import { tempDir } from "../support/temp_dir.ts";
import { startRegistry } from "./jsr_registry.ts";

let registry, cache, project, installation;

async function tryDeno(cwd, ...args) {
  const env = { JSR_URL: registry.url, DENO_DIR: cache.path, DENO_NO_UPDATE_CHECK: "1" };
  const outcome = await runCommand([denoPath(), ...args], { cwd, env, timeout: 600_000 });
  return { ...outcome, stderr: outcome.stderr.replace(/^(Download|Check) .*\n/gm, "") };
}

async function deno(cwd, ...args) {
  const outcome = await tryDeno(cwd, ...args);
  assert.equal(outcome.status, 0, `deno ${args.join(" ")}\n${outcome.stdout}${outcome.stderr}`);
  return outcome;
}

function copyPrograms(dir) {
  for (const name of ["import.mjs", "inference.mts", "run_job.mts", "use_dependencies.mjs"]) {
    cpSync(new URL(`testdata/project/${name}`, import.meta.url), dir.at(name));
  }
}

before(async () => {
  registry = await startRegistry();
  [cache, project] = [tempDir(), tempDir()];
  // This also checks the types of every entry, and that none is slow.
  await deno(ROOT, "publish", "--allow-dirty", "--no-provenance", "--token", "unused");
  rmSync(cache.path, { recursive: true });
  installation = await deno(project.path, "add", "jsr:@haversack/util");
  copyPrograms(project);
});

after(async () => {
  await registry?.[Symbol.asyncDispose]();
  for (const dir of [cache, project]) dir?.[Symbol.dispose]();
});

test("deno add prints no warning", () => {
  assert.doesNotMatch(installation.stdout + installation.stderr, /warn/i);
});

test("every entry loads with no permission", async () => {
  const { stdout } = await deno(project.path, "run", "--no-prompt", "import.mjs", ...NAMES);
  assert.equal(stdout, "works\n");
});

test("a program that imports every entry type-checks, and its types infer", async () => {
  project.write("entries.ts", NAMES.map((name) => `import "${name}";\n`).join(""));
  await deno(project.path, "check", "--all", "entries.ts", "inference.mts", "run_job.mts");
});

test("each dependency loads", () => deno(project.path, "run", "-A", "use_dependencies.mjs"));

test("a job runs on SQLite with access to one folder", async () => {
  const grants = ["--no-prompt", "--allow-read=.", "--allow-write=."];
  assert.equal(
    (await deno(project.path, "run", ...grants, "run_job.mts", "jobs.db")).stdout,
    "42\n",
  );
});

test("after all of that, at most 22 npm packages are installed, and no optional peer", () => {
  const packages = Object.keys(JSON.parse(readFileSync(project.at("deno.lock"), "utf8")).npm);
  assert.ok(packages.length <= 22, packages.join(" "));
  assert.deepEqual(packages.filter((name) => /bullmq|redis|^pg|^@types\/pg/.test(name)), []);
});

for (
  const { name, start, skip, client } of [
    { name: "Redis", start: startRedis, skip: skipRedis, client: "ioredis" },
    { name: "PostgreSQL", start: startPostgres, skip: skipPostgres, client: "pg" },
  ]
) {
  test(`a job runs on ${name} after the deno add that its first call names`, { skip }, async () => {
    await using server = await start();
    using dir = tempDir();
    await deno(dir.path, "add", "jsr:@haversack/util");
    copyPrograms(dir);
    const run = ["run", "-A", "run_job.mts", server.url];

    const advice = /"deno (add [^"]+)"/.exec((await tryDeno(dir.path, ...run)).stderr)?.[1];
    assert.equal(advice, `add npm:bullmq npm:${client}`);
    await deno(dir.path, ...advice.split(" "));
    assert.equal((await deno(dir.path, ...run)).stdout, "42\n");
  });
}

test("the README, and each page that is published with it, links only to published files", () => {
  assert.ok(relativeLinks("/README.md", String(registry.files.get("/README.md"))).length > 0);
  const broken = [...registry.files].filter(([path]) => path.endsWith(".md"))
    .flatMap(([path, bytes]) =>
      relativeLinks(path, String(bytes)).filter(({ file }) => !registry.files.has(file))
        .map(({ href }) => `${path}: ${href}`)
    );
  assert.deepEqual(broken, []);
});

test("every entry has a module comment", () => {
  const hasComment = (file) => /^ \* @module\b/m.test(registry.files.get(file.slice(1)));
  assert.deepEqual(Object.values(ENTRIES).filter((file) => !hasComment(file)), []);
});

test("no test, benchmark or tool is published", () => {
  const isPrivate = (path) => /_test\.|testdata|^\/(\.|bench\/|tests\/|tools\/)/.test(path);
  assert.deepEqual([...registry.files.keys()].filter(isPrivate), []);
});
