import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import * as root from "../../mod.ts";
import { ENTRIES } from "../../tools/files.ts";
import { nodeAt } from "../../tools/platforms/install.ts";
import { bunPath, denoPath, ROOT } from "../../tools/runtime.ts";
import { mainEntries } from "../../tools/structure.ts";
import { bin, NAMES, pack, projectWith, run } from "../support/installed.ts";
import { tempDir } from "../support/temp_dir.ts";

async function assertLoads(project, ...runtime) {
  for (const script of ["import.mjs", "require.cjs"]) {
    assert.equal(await run(project.path, ...runtime, script, ...NAMES), "works\n");
  }
}

let scratch, tarball, project;

before(async () => {
  scratch = tempDir();
  tarball = await pack(scratch.path);
  project = await projectWith(tarball);
});

after(() => [scratch, project].forEach((dir) => dir?.[Symbol.dispose]()));

test("every entry of the tarball loads through import and require(), as one copy", async () => {
  for (const version of ["20.19", "22.13", "24"]) await assertLoads(project, nodeAt(version));
  await assertLoads(project, bunPath());
  await assertLoads(project, denoPath(), "run", "-A");
});

test("every entry of the CommonJS build loads where ES modules cannot be required", async () => {
  const node = [process.execPath, "--no-experimental-require-module"];
  assert.equal(await run(project.path, ...node, "require.cjs", ...NAMES), "works\n");
});

test("importing one function loads only what it needs", async () => {
  const loadedBy = async (entry) =>
    (await run(project.path, process.execPath, "loaded.mjs", `@haversack/util/${entry}`))
      .trim().split("\n");
  const functionsIn = (urls) =>
    urls.flatMap((url) => readFileSync(new URL(url), "utf8").match(/(?<=^function )\w+/gm) ?? []);
  const forChunk = await loadedBy("array/chunk");
  assert.ok(forChunk.length <= 5, forChunk.join("\n"));
  assert.deepEqual(functionsIn(forChunk).filter((name) => name in root), ["chunk"]);

  const packagesOf = async (entry) => [
    ...new Set(
      (await loadedBy(entry)).flatMap((url) => /node_modules\/([^@/]+)/.exec(url)?.[1] ?? []),
    ),
  ];
  assert.deepEqual(await packagesOf("fs/glob"), []);
  for (const entry of ["fs/read-text", "config", "cache", "workqueue", "zip/zip-bytes"]) {
    assert.deepEqual(await packagesOf(entry), [], entry);
  }
});

test("an install from a git URL builds itself and loads", async () => {
  using fromGit = await projectWith(`git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`);
  await assertLoads(fromGit, process.execPath);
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
    readdirSync(project.at("node_modules")).filter((name) => /bullmq|redis|^pg/.test(name)),
    [],
  );
});

test("without BullMQ, its backend says what to install", async () => {
  assert.match(await run(project.path, process.execPath, "no_bullmq.mjs"), /npm install bullmq/);
});

test("types infer in a strict TypeScript project, as ES module and as CommonJS", async () => {
  const imports = NAMES.map((name, n) => `export * as entry${n} from "${name}";\n`)
    // A module that is a function has no namespace.
    .filter((line) => !line.includes("simple-guts")).join("");
  for (const file of ["entries.mts", "entries.cts"]) writeFileSync(project.at(file), imports);
  const tsc = [bin("tsc", "tests/runtimes"), "--typeRoots", join(ROOT, "node_modules/@types")];
  for (const module of ["nodenext", "node16"]) await run(project.path, ...tsc, "--module", module);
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

test("every runtime finds each dependency", async () => {
  for (
    const runtime of [[nodeAt("20.19")], [nodeAt("22.13")], [bunPath()], [denoPath(), "run", "-A"]]
  ) {
    await run(project.path, ...runtime, "use_dependencies.mjs");
  }
});

test("bun build --compile makes one executable with config, zip and SQLite jobs", async () => {
  using elsewhere = tempDir({ "config/config.yaml": "file: a.txt", "a.txt": "kept" });
  const executable = elsewhere.at("archiver");
  await run(project.path, bunPath(), "build", "--compile", "archiver.mjs", "--outfile", executable);
  const output = await run(elsewhere.path, executable, "--archive", "b.zip");
  assert.equal(output, "b.zip application/zip kept\n");
});

test("the build imports the optional peers by name, so bundlers find them", () => {
  const file = "node_modules/@haversack/util/dist/workqueue/_bullmq/packages.js";
  const imported = readFileSync(project.at(file), "utf8").match(/(?<=import\(")\w+(?="\))/g);
  assert.deepEqual(imported.sort(), ["bullmq", "ioredis", "pg"]);
});

test("each converted dependency comes with its licence", () => {
  for (
    const [file, licence] of [
      ["cjs/converted/uuid.js", "uuid/LICENSE.md"],
      ["converted/file-type.js", "file-type/license"],
      ["converted/yaml.js", "yaml/LICENSE"],
    ]
  ) {
    const built = readFileSync(project.at(`node_modules/@haversack/util/dist/${file}`), "utf8");
    assert.ok(built.includes(readFileSync(join(ROOT, "node_modules", licence), "utf8").trim()));
  }
});

test("publint --strict passes", () => run(ROOT, bin("publint"), "run", tarball, "--strict"));

test("arethetypeswrong passes", () => {
  // One tool writes every entry alike, and the check takes a second for each.
  const entries = [
    ".",
    "./array/chunk",
    "./fs/read-text",
    ...mainEntries().map(([entry]) => entry),
  ];
  // It takes inote-util's default export, which holds the named ones, for the module itself.
  const options = ["--profile", "node16", "--ignore-rules", "missing-export-equals"];
  return run(ROOT, bin("attw"), tarball, ...options, "--entrypoints", ...entries);
});

test("deno doc --lint passes", () =>
  run(ROOT, denoPath(), "doc", "--lint", ...Object.values(ENTRIES)));
