import assert from "node:assert/strict";
import { test } from "node:test";
import { ENTRIES } from "../../tools/files.ts";

const load = (folder, file) =>
  import(new URL(`../../${folder}/${file.replace(/ts$/, "js")}`, import.meta.url).href);
const outline = (module) =>
  Object.entries(module).map((
    [key, value],
  ) => [key, typeof value, typeof value === "function" && value.name]);

test("each joined entry exports what its separate files do, under the same names", async () => {
  for (const file of Object.values(ENTRIES)) {
    assert.deepEqual(
      outline(await load("dist/node", file)),
      outline(await load("dist", file)),
      file,
    );
  }
});

test("an error from one joined topic is an instance of another's class", async () => {
  const [{ parseJsonc }, { withTimeout }, { ParseError, TimeoutError }] = await Promise.all(
    ["json", "async", "errors"].map((topic) => load("dist/node", `${topic}/mod.ts`)),
  );
  assert.throws(() => parseJsonc("{"), ParseError);
  await assert.rejects(withTimeout(new Promise(() => {}), 1), TimeoutError);
});
