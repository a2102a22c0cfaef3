import assert from "node:assert/strict";
import { test } from "node:test";
import { ENTRIES } from "../../tools/files.ts";
import { isStateless } from "../../tools/npm/stateless.ts";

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

test("a function imported alone throws the classes of the root", async () => {
  const { parseJsonc } = await load("dist/node", "json/parse_jsonc.ts");
  const { ParseError } = await load("dist/node", "mod.ts");
  assert.throws(() => parseJsonc("{"), ParseError);
});

test("a module is copied only if it can hold no state", () => {
  for (
    const code of [
      'import { a } from "./a.js"; export function b() { let c; return a(c); }',
      'const A = 2 ** 8, B = /b/, C = ["c"], D = { d: () => 1 }, E = new Set(["e"]);',
      "export class Private { #field = []; method() {} }",
    ]
  ) assert.equal(isStateless(code, false), true, code);
  for (
    const code of [
      "let count = 0;",
      "export const list = [];",
      "const table = new WeakMap();",
      "const table = new Map();",
      "const nested = { seen: {} };",
      'const KEY = Symbol("key");',
      "class Counted { static count = 0; }",
      "start();",
    ]
  ) assert.equal(isStateless(code, false), false, code);
  assert.equal(isStateless("export class Public {}", true), false);
});
