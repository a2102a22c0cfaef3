import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { tempDir, treeOf } from "../tests/support/temp_dir.ts";
import { updateJson } from "./update_json.ts";

const bump = (value) => (value.n++, value);

test("updateJson() loses no update, and never changes the fallback", async () => {
  using dir = tempDir();
  const fallback = { n: 0 };
  const results = [1, 2, 3].map(() => updateJson(dir.at("a"), bump, { fallback }));
  assert.deepEqual(await Promise.all(results), [{ n: 1 }, { n: 2 }, { n: 3 }]);
  assert.deepEqual([treeOf(dir.path), fallback], [{ a: '{\n  "n": 3\n}\n' }, { n: 0 }]);
});

test("updateJson() keeps indentation, line endings and a key named __proto__", async () => {
  using dir = tempDir();
  for (
    const text of ['{\r\n\t"n": 1\r\n}\r\n', '{\n    "n": 1\n}\n', '{"n":1,"__proto__":{"a":0}}\n']
  ) {
    for (const bytes of [text, `\ufeff${text}`, Buffer.from(`\ufeff${text}`, "utf16le")]) {
      await updateJson(dir.write("a", bytes), bump);
      assert.deepEqual(treeOf(dir.path), { a: text.replace("1", "2") });
    }
  }
});

test("updateJson() leaves the file as it was after any failure", async () => {
  using dir = tempDir();
  const steal = (value) => (rmSync(dir.at(".a.lock"), { recursive: true }), bump(value));
  for (
    const [text, fn, error] of [
      ["{}", () => assert.fail("mine"), { message: "mine" }],
      ["{}", () => {}, /"fn\(\)" must be a JSON value, got undefined/],
      ["{}", bump, /got NaN at the key "n"/],
      ['{"n":1}', steal, { code: "ECOMPROMISED" }],
      ["", bump, { name: "ParseError" }],
      ['{"n":', bump, { name: "ParseError" }],
      ['{\n"n":1 // why\n}', bump, { name: "ParseError", line: 2, message: /set "comments"/ }],
      ['{"n":1,\n "id":9007199254740993}', bump, { line: 2, column: 7, message: /rounded/ }],
    ]
  ) {
    await assert.rejects(updateJson(dir.write("a", text), fn, { fallback: { n: 0 } }), error);
    assert.deepEqual(treeOf(dir.path), { a: text });
  }
  await assert.rejects(updateJson(dir.at("b"), bump), { code: "ENOENT", path: dir.at("b") });
});

test("updateJson() takes comments on request, and long digits that survive", async () => {
  const text = '{"n":1,"s":"9007199254740993","f":0.30000000000000004,"i":9007199254740991}';
  using dir = tempDir({ a: `${text} // 9007199254740993` });
  await updateJson(dir.at("a"), bump, { comments: true });
  assert.deepEqual(treeOf(dir.path), { a: `${text.replace("1", "2")}\n` });
});

test("updateJson() garbles no text when it is called again with the same encoding", async () => {
  for (const [encoding, saved] of [["windows-1252", "latin1"], ["utf-16le", "utf16le"]]) {
    using dir = tempDir({ a: Buffer.from('{"n":1,"name":"Zoë"}', saved) });
    await updateJson(dir.at("a"), bump, { encoding });
    assert.deepEqual(await updateJson(dir.at("a"), bump, { encoding }), { n: 3, name: "Zoë" });
  }
});
