// Runs the tests on one or more runtimes.
//
//   test.ts [--on node,deno,node24,bun,docs] [--coverage folder] [path …]
//
// "docs" stands for the examples in JSDoc and Markdown, which Deno type-checks and runs. Without
// paths, every test runs but those in tests/release/, which check the built package, and in
// tests/slow/, which write gigabytes.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { libraryFiles, projectFiles } from "./files.ts";
import { bunPath, denoPath, node24Path, NODE_TS_FLAGS, ROOT, RUNTIME } from "./runtime.ts";

const { values, positionals: paths } = parseArgs({
  options: { on: { type: "string", default: RUNTIME }, coverage: { type: "string" } },
  allowPositionals: true,
});

function isChosen(file: string): boolean {
  if (paths.length === 0) return !/^tests\/(release|slow)\//.test(file);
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
const commands: Record<string, () => string[]> = {
  node: () => [RUNTIME === "node" ? process.execPath : "node", ...NODE_TS_FLAGS, ...nodeTest],
  node24: () => [node24Path(), ...nodeTest],
  bun: () => [bunPath(), "test", "--timeout=120000", ...tests.map((file) => `./${file}`)],
  deno: () => [denoPath(), ...denoTest, "--no-check", ...coverage, ...tests],
  docs: () => [denoPath(), ...denoTest, "--doc", ...[...libraryFiles(), ...pages].filter(isChosen)],
};

if (!projectFiles().some(isChosen)) throw new Error(`Nothing is under ${paths.join(", ")}`);

const failed = values.on.split(",").filter((name) => {
  if (!Object.hasOwn(commands, name)) {
    throw new Error(`Unknown runtime "${name}": choose from ${Object.keys(commands).join(", ")}`);
  }
  console.log(`\nTests on ${name}`);
  const [program, ...args] = commands[name]!();
  const { status, error } = spawnSync(program!, args, { cwd: ROOT, stdio: "inherit" });
  if (error) console.error(error.message);
  return status !== 0;
});
if (failed.length > 0) {
  console.error(`Tests failed on ${failed.join(", ")}`);
  process.exitCode = 1;
}
