import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { projectFiles } from "../../tools/files.ts";
import { ROOT } from "../../tools/runtime.ts";
import { anchorsOf, relativeLinks } from "../support/markdown.ts";

const read = (file) => readFileSync(join(ROOT, file), "utf8");

function brokenLinks(page, markdown) {
  return relativeLinks(page, markdown).filter(({ file, anchor }) =>
    !existsSync(join(ROOT, file)) || anchor !== undefined && !anchorsOf(read(file)).includes(anchor)
  ).map(({ href }) => `${page}: ${href}`);
}

test("every relative link and anchor in the Markdown pages resolves", () => {
  const pages = projectFiles().filter((file) => file.endsWith(".md"));
  assert.deepEqual(pages.flatMap((page) => brokenLinks(page, read(page))), []);
});

test("the check of links finds a missing file or heading, and ignores code", () => {
  const markdown = "[a](../LICENSE) [`b`](gone.md) [c](#gone) `[d](x)`\n```\n[e](y)\n```\n";
  assert.deepEqual(brokenLinks("docs/design.md", markdown), [
    "docs/design.md: gone.md",
    "docs/design.md: #gone",
  ]);
  assert.deepEqual(anchorsOf("# `add(a, b)`: Größe\n## Options\n## Options\n```\n# no\n```"), [
    "adda-b-größe",
    "options",
    "options-1",
  ]);
});
