import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import { runScript, startScript } from "../../tests/support/child.ts";
import { fc } from "../../tests/support/property.ts";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { attachComments } from "./_json_comments.ts";
import { FileUtil } from "./file_util.ts";
import { calledBack, resultOf } from "./testdata/support.ts";

const { load_json, load_json_file, load_json_file_sync } = FileUtil;
const IMPORT = 'import { FileUtil } from "@/compat/inote_util/file_util.ts";';

function withComments(text) {
  using dir = tempDir({ "a.json": text });
  return load_json_file_sync(dir.at("a.json"), { strip_comments: false });
}

test("load_json() reads comments, byte-order marks and UTF-16", async () => {
  const text = '\ufeff{ /* where */ "url": "x://é" } // end';
  using dir = tempDir({ narrow: text, wide: Buffer.from(text, "utf16le") });
  for (const file of [dir.at("narrow"), dir.at("wide")]) {
    assert.deepEqual(await resultOf(load_json, file), { url: "x://é" });
    assert.deepEqual(await resultOf(load_json_file, file, null), { url: "x://é" });
    assert.deepEqual(load_json_file_sync(file), { url: "x://é" });
  }
});

test("load_json() reports a missing or bad file, unless told to ignore errors", async () => {
  using dir = tempDir({ bad: "{", commented: "1 // one" });
  for (const [name, pattern] of [["none", /ENOENT/], ["bad", /bad/], ["commented", /commented/]]) {
    const file = dir.at(name);
    const strict = { allow_comments: false };
    const [error, value] = await calledBack((done) => load_json(file, strict, done));
    assert.match(error.message, pattern);
    assert.equal(value, null);
    assert.throws(() => load_json_file_sync(file, strict), pattern);
    assert.equal(await resultOf(load_json, file, { ...strict, ignore_errors: true }), null);
    assert.equal(load_json_file_sync(file, { ...strict, ignore_errors: true }), null);
  }
});

test("strip_comments: false keeps comments beside their keys", () => {
  const value = withComments(`// head\r
    { /* first */
      // second
      "a": "x // y", // right
      "list": [1, { "b": 2 /* inner */ }],
      /* over */ "c": { "d": null } // closing
      // last
    } /* tail */`);
  assert.deepEqual(value, {
    "//^": ["// head"],
    "// a": [["/* first */", "// second"], ["// right"]],
    a: "x // y",
    list: [1, { b: 2, "// b": [[], ["/* inner */"]] }],
    "// c": [["/* over */"], ["// closing", "// last"]],
    c: { d: null },
    "//$": ["/* tail */"],
  });
});

test("strip_comments: false changes no data", () => {
  assert.deepEqual(withComments("// a\n[1, // b\n 2]"), [1, 2]);
  assert.equal(withComments("/* a */ 5"), 5);
  assert.deepEqual(withComments('{ "// a": 1, "a": { "b": 1 /* c */ }, "a": 2 /* d */ }'), {
    "// a": 1,
    a: 2,
  });
  const odd = withComments('{ "__proto__": { "a": 1 /* c */ } }');
  assert.deepEqual(Object.keys(Object.values(odd)[0]), ["a", "// a"]);
  fc.assert(fc.property(fc.json(), (text) => {
    const value = JSON.parse(text);
    attachComments(text, value);
    assert.deepEqual(value, JSON.parse(text));
  }));
});

test("strip_comments: false takes megabytes of escapes and stars", () => {
  const value = withComments(`{ "a": "${'\\"'.repeat(1e6)}" /*${"*".repeat(2e6)}/ }`);
  assert.deepEqual([value.a.length, value["// a"][1][0].length], [1e6, 2e6 + 3]);
});

test("read_stdin_sync() stops at the end byte of an open pipe, and goes on from there", async () => {
  await using child = startScript(`${IMPORT}
    const { read_stdin_sync, load_json_stdin_sync } = FileUtil;
    console.log(JSON.stringify([
      read_stdin_sync().toString("hex"),
      read_stdin_sync(";", 2).toString(),
      load_json_stdin_sync(10),
      load_json_stdin_sync(null, null, { ignore_errors: true }),
      load_json_stdin_sync({ strip_comments: false }),
    ]));`);
  child.process.stdin.write("é\x04two;[3] // c\n{\x04/**/{}\x04");
  assert.deepEqual(JSON.parse((await child.done).stdout), ["c3a9", "two", [3], null, {
    "//^": ["/**/"],
  }]);
});

test("load_json_stdin_sync() reads UTF-16 whose letters hold the end byte", async () => {
  const wide = (text) => Buffer.from(text, "utf16le");
  for (const input of [wide('\ufeff["мир"]'), wide('["мир"]\x04').swap16()]) {
    const { stdout } = await runScript(
      `${IMPORT} console.log(FileUtil.load_json_stdin_sync()[0]);`,
      { input },
    );
    assert.equal(stdout, "мир\n");
  }
});

test("the readers of JSON refuse a legacy code page, until its encoding is named", async () => {
  using dir = tempDir({ "a.json": Buffer.from('["Zoë"]', "latin1") });
  const [file, options] = [dir.at("a.json"), { encoding: "windows-1252" }];
  assert.throws(() => FileUtil.load_json_file_sync(file), /"encoding"/);
  assert.deepEqual(FileUtil.load_json_file_sync(file, options), ["Zoë"]);
  assert.deepEqual(await resultOf(FileUtil.load_json, file, options), ["Zoë"]);
  const { stdout } = await runScript(
    `import { FileUtil } from "@/compat/inote_util/file_util.ts";
    console.log(FileUtil.load_json_stdin_sync({ encoding: "windows-1252" })[0]);`,
    { input: Buffer.from('["Zoë"]', "latin1") },
  );
  assert.equal(stdout, "Zoë\n");
});
