// Runs the tests on one or more runtimes.
//
//   test.ts [--on node,deno,bun,wine,docs] [--coverage folder] [path …]
//
// "node" and "deno" take a version, as in node24, node22.13 or deno2.5, which is installed on first
// use. "wine" is Node 22 for Windows, under Wine. "docs" stands for the examples in JSDoc and
// Markdown, which Deno type-checks and runs. Without paths, every test runs but those in
// tests/release/, tests/platforms/ and tests/slow/.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { libraryFiles, projectFiles } from "./files.ts";
import { denoAt, nodeAt } from "./platforms/install.ts";
import { bunPath, denoPath, NODE_TS_FLAGS, ROOT, RUNTIME } from "./runtime.ts";

const { values, positionals: paths } = parseArgs({
  options: { on: { type: "string", default: RUNTIME }, coverage: { type: "string" } },
  allowPositionals: true,
});

function isChosen(file: string): boolean {
  if (paths.length === 0) return !/^tests\/(release|platforms|slow)\//.test(file);
  return paths.some((path) => `${file}/`.startsWith(join(path, "/").replaceAll("\\", "/")));
}

const tests = projectFiles().filter((file) => file.endsWith("_test.ts") && isChosen(file));
if (tests.length === 0 && values.on !== "docs") {
  throw new Error(`No test file under ${paths.join(", ")}`);
}

const nodeTest = ["--test", "--test-concurrency=2", "--test-reporter=spec", ...tests];
const denoTest = ["test", "-A", "--parallel"];
const coverage = values.coverage
  ? [`--coverage=${values.coverage}`, "--coverage-raw-data-only"]
  : [];
const pages = projectFiles().filter((file) => file.endsWith(".md"));

function run(program: string, ...args: string[]): number | null {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: "inherit" });
  if (error) console.error(error.message);
  return status;
}

/** For each runtime, runs the tests and gives the exit code. */
const runners: Record<string, (version?: string) => number | null | Promise<number | null>> = {
  node(version) {
    const current = RUNTIME === "node" ? process.execPath : "node";
    // Node 24 runs the source as it is, which shows that it needs no compiler.
    const flags = parseInt(version ?? "") >= 24 ? [] : NODE_TS_FLAGS;
    return run(version ? nodeAt(version) : current, ...flags, ...nodeTest);
  },
  deno: (version) =>
    run(version ? denoAt(version) : denoPath(), ...denoTest, "--no-check", ...coverage, ...tests),
  bun: () => run(bunPath(), "test", "--timeout=120000", ...tests.map((file) => `./${file}`)),
  async wine() {
    const { runUnderWine, wineUrl } = await import("./platforms/wine.ts");
    return runUnderWine(["--import", wineUrl("tools/register_ts.mjs"), ...nodeTest]);
  },
  docs: () =>
    run(denoPath(), ...denoTest, "--doc", ...[...libraryFiles(), ...pages].filter(isChosen)),
};

if (!projectFiles().some(isChosen)) throw new Error(`Nothing is under ${paths.join(", ")}`);

const failed: string[] = [];
for (const name of values.on.split(",")) {
  const [, runtime = name, version] = /^(node|deno)(\d[\d.]*)$/.exec(name) ?? [];
  if (!Object.hasOwn(runners, runtime)) {
    throw new Error(`Unknown runtime "${name}": choose from ${Object.keys(runners).join(", ")}`);
  }
  console.log(`\nTests on ${name}`);
  if (await runners[runtime]!(version) !== 0) failed.push(name);
}
if (failed.length > 0) {
  console.error(`Tests failed on ${failed.join(", ")}`);
  process.exitCode = 1;
}
