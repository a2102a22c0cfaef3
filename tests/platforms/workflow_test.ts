import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parse } from "yaml";
import { fromConda } from "../../tools/platforms/install.ts";
import { ROOT } from "../../tools/runtime.ts";
import { run } from "../support/installed.ts";

const WORKFLOW = ".github/workflows/ci.yml";
const read = (file) => readFileSync(join(ROOT, file), "utf8");

test("actionlint accepts the GitHub workflow", () =>
  run(ROOT, join(fromConda("actionlint", "actionlint"), "bin/actionlint"), WORKFLOW));

test("the workflow runs every step of .ci/run, and CONTRIBUTING.md describes each", () => {
  const script = read(".ci/run");
  const steps = /^STEPS=\((.*)\)/m.exec(script)[1].split(" ");
  assert.deepEqual(script.match(/(?<=^step_)\w+/gm), [...steps, "native"]);
  assert.deepEqual(parse(read(WORKFLOW)).jobs.linux.strategy.matrix.step, steps);
  for (const step of steps) assert.ok(read("CONTRIBUTING.md").includes(`\n| \`${step}\``), step);
});
