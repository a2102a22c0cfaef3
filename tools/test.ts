// Runs the tests on one or more runtimes. CONTRIBUTING.md describes the options.
//
//   test.ts [--on runtime,…] [--only group,…] [--skip group,…] [--peers oldest|newest]
//           [--coverage folder] [--list] [path …]

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { libraryFiles, projectFiles } from "./files.ts";
import { denoAt, MINIMUM_DENO, nodeAt } from "./platforms/install.ts";
import { bunPath, denoPath, NODE_TS_FLAGS, ROOT, RUNTIME } from "./runtime.ts";
import { inGroups } from "./test_groups.ts";

const { values, positionals: paths } = parseArgs({
  options: {
    on: { type: "string", default: RUNTIME },
    only: { type: "string" },
    skip: { type: "string" },
    peers: { type: "string" },
    coverage: { type: "string" },
    list: { type: "boolean" },
  },
  allowPositionals: true,
});

function isChosen(file: string): boolean {
  if (paths.length === 0) return !/^tests\/(integrations|platforms|release|slow)\//.test(file);
  return paths.some((path) => `${file}/`.startsWith(join(path, "/").replaceAll("\\", "/")));
}

function chosenTests(): string[] {
  const tests = projectFiles().filter((file) =>
    file.endsWith("_test.ts") && isChosen(file) &&
    (!values.only || inGroups(values.only)(file)) && !(values.skip && inGroups(values.skip)(file))
  );
  if (tests.length === 0) throw new Error("No test file matches the paths and groups");
  return tests;
}

function run(program: string, ...args: string[]): number | null {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: "inherit" });
  if (error) console.error(error.message);
  return status;
}

const NODE_TEST = ["--test", "--test-concurrency=2", "--test-reporter=spec"];
const DENO_TEST = ["test", "-A", "--parallel"];
const BUN_TEST = ["test", "--parallel=2", "--timeout=120000"];

/** For each runtime, runs the tests and gives the exit code. */
const RUNNERS: Record<string, (version?: string) => number | null | Promise<number | null>> = {
  node(version) {
    const current = RUNTIME === "node" ? process.execPath : "node";
    // Node 24 runs the source as it is. Only the choice of peers needs the hooks there.
    const flags = parseInt(version ?? "") >= 24 && !values.peers ? [] : NODE_TS_FLAGS;
    return run(version ? nodeAt(version) : current, ...flags, ...NODE_TEST, ...chosenTests());
  },
  deno(version) {
    const flags = values.coverage
      ? ["--no-check", `--coverage=${values.coverage}`, "--coverage-raw-data-only"]
      : ["--no-check"];
    return run(version ? denoAt(version) : denoPath(), ...DENO_TEST, ...flags, ...chosenTests());
  },
  "deno-minimum": () => RUNNERS.deno!(MINIMUM_DENO),
  bun: () => run(bunPath(), ...BUN_TEST, ...chosenTests().map((to) => `./${to}`)),
  async wine() {
    const { runUnderWine, wineUrl } = await import("./platforms/wine.ts");
    const hooks = ["--import", wineUrl("tools/register_ts.mjs")];
    return runUnderWine([...hooks, ...NODE_TEST, ...chosenTests()]);
  },
  docs() {
    const pages = projectFiles().filter((file) => file.endsWith(".md"));
    const files = [...libraryFiles(), ...pages].filter(isChosen);
    if (files.length === 0) throw new Error("No source file or page matches the paths");
    return run(denoPath(), ...DENO_TEST, "--doc", ...files);
  },
};

async function passesOn(name: string): Promise<boolean> {
  const [, runtime = name, version] = /^(node|deno)(\d[\d.]*)$/.exec(name) ?? [];
  if (!Object.hasOwn(RUNNERS, runtime)) {
    throw new Error(`Unknown runtime "${name}": choose from ${Object.keys(RUNNERS).join(", ")}`);
  }
  console.log(`\nTests on ${name}`);
  if (values.peers) {
    if (runtime !== "node") throw new Error("--peers works only on Node");
    const { installPeers } = await import("./platforms/peers.ts");
    process.env.PEERS_DIR = installPeers(values.peers);
  }
  return await RUNNERS[runtime]!(version) === 0;
}

const failed: string[] = [];
if (values.list) console.log(chosenTests().join("\n"));
else for (const name of values.on.split(",")) if (!await passesOn(name)) failed.push(name);
if (failed.length > 0) {
  console.error(`Tests failed on ${failed.join(", ")}`);
  process.exitCode = 1;
}
