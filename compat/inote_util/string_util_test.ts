import assert from "node:assert/strict";
import { test } from "node:test";
import { runCommand } from "../../tests/support/child.ts";
import { skipWithout } from "../../tests/support/programs.ts";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { StringUtil } from "./string_util.ts";

const { blank_to_null, escape_for_bash, json_or_null, lpad, rpad, truncate } = StringUtil;

const skip = skipWithout("sh");

test("the text transforms give null for a nullish value, and read others as text", () => {
  const names = Object.keys(StringUtil).filter((name) =>
    /^(trim|trunc|escape|sanitize)/.test(name)
  );
  assert.equal(names.length, 8);
  for (const name of names) {
    assert.equal(StringUtil[name](null), null);
    assert.equal(StringUtil[name](undefined), null);
    assert.match(StringUtil[name](0), /^'?0'?$/);
  }
  assert.equal(StringUtil.trim("\r\n in side\u00a0"), "in side");
});

test("is_blank() and isnt_blank() call only nullish values and white space blank", () => {
  for (const value of [undefined, null, "", "\t "]) assert.equal(StringUtil.is_blank(value), true);
  for (const value of [false, 0, " . ", {}]) assert.equal(StringUtil.isnt_blank(value), true);
});

test("blank_to_null() nulls blank text, and strips an object's own blank fields", () => {
  assert.equal(blank_to_null("\t"), null);
  assert.equal(blank_to_null(" x "), " x ");
  assert.equal(blank_to_null(0), 0);
  const form = { name: "", note: undefined, age: 0, home: { city: "" } };
  assert.equal(blank_to_null(form), form);
  assert.deepEqual(form, { age: 0, home: { city: "" } });
});

test("truncate() cuts at a word, and marks only what it cut", () => {
  assert.equal(truncate("Rain later, then sun", 20), "Rain later, then sun");
  assert.equal(truncate("Rain later, then sun", 14, null), "Rain later,…");
  assert.equal(truncate("Rain later, then sun", 9.5, " >"), "Rain >");
  assert.equal(truncate("z".repeat(200)), `${"z".repeat(99)}…`);
});

test("truncate() steps back at most 9 places from the width, whatever the marker", () => {
  const breakAt = (index, gap = " ") => "a".repeat(index) + gap + "x".repeat(40);
  assert.equal(truncate(`one ${"x".repeat(40)}`, 30), `one ${"x".repeat(25)}…`);
  for (const marker of ["…", "...", ""]) {
    for (const gap of " \n,-") {
      assert.equal(truncate(breakAt(21, gap), 30, marker), "a".repeat(21) + marker);
      const cut = truncate(breakAt(20, gap), 30, marker);
      assert.equal(cut, breakAt(20, gap).slice(0, 30 - marker.length) + marker);
    }
  }
  assert.equal(truncate(breakAt(29), 30), `${"a".repeat(29)}…`);
  assert.equal(truncate(breakAt(29), 30, "..."), `${"a".repeat(27)}...`);
});

test("truncate() splits no character, and never passes the width", () => {
  assert.equal(truncate("😀".repeat(9), 4), "😀😀😀…");
  assert.equal(truncate("e\u0301e\u0301 e\u0301e\u0301e\u0301", 5), "e\u0301e\u0301…");
  assert.deepEqual([0, 2, Infinity].map((n) => truncate("abcd", n, "...")), ["", "ab", "abcd"]);
});

test("the escapes keep text literal", () => {
  assert.equal(StringUtil.escape_for_json('\t"q"'), '\\t\\"q\\"');
  assert.equal(StringUtil.escape_for_regexp("1-2/3, ok?"), "1\\-2\\/3, ok\\?");
  const ascii = String.fromCharCode(...Array(128).keys());
  assert.match(ascii, new RegExp(`^${StringUtil.escape_for_regexp(ascii)}$`));
  assert.equal(StringUtil.sanitize_for_html(`<a b="'">&`), "&lt;a b=&quot;&#39;&quot;&gt;&amp;");
  assert.equal(StringUtil.sanitize_for_sql_like("5%_\\"), "5\\%\\_\\\\");
});

test("escape_for_bash() quotes all but operators, and those too on request", () => {
  assert.equal(escape_for_bash("word"), "'word'");
  assert.equal(StringUtil.escape_for_shell("o'clock"), "'o'\\''clock'");
  assert.equal(escape_for_bash("*.txt"), "'*.txt'");
  for (
    const word of ["<", ">", ">>", "|", "||", "&", "&&", "2>&1", ".", "..", "*", "/*", "a/b/*"]
  ) {
    assert.equal(escape_for_bash(word), word);
    assert.equal(escape_for_bash(word, true), `'${word}'`);
  }
});

test("escape_for_bash() keeps a folder's name literal before a live star", { skip }, async () => {
  using dir = tempDir({ "a $(echo b); c/one": "" });
  const words = ["a $(echo b); c/*", "it's", "", "$HOME"].map((word) => escape_for_bash(word));
  const script = `printf '[%s]' ${words.join(" ")}`;
  const { stdout } = await runCommand(["sh", "-c", script], { cwd: dir.at(".") });
  assert.equal(stdout, "[a $(echo b); c/one][it's][][$HOME]");
});

test("json_or_null() parses JSON, and gives null for the rest", () => {
  assert.deepEqual(json_or_null('{"on": [false]}'), { on: [false] });
  assert.equal(json_or_null("0"), 0);
  for (const bad of ["{", "", undefined, {}, { toString: 1 }]) {
    assert.equal(json_or_null(bad), null);
  }
});

test("truthy_string() and falsey_string() know whole words only", () => {
  const read = (value) => [StringUtil.truthy_string(value), StringUtil.falsey_string(value)];
  for (const yes of ["T", "true", "Y", "yEs", "ON", 1]) assert.deepEqual(read(yes), [true, false]);
  for (const no of ["F", false, "N", "no", "Off", 0]) assert.deepEqual(read(no), [false, true]);
  for (const other of ["on ", "\tno", "yep", "", -1, undefined, Object.create(null)]) {
    assert.deepEqual(read(other), [false, false]);
  }
});

test("lpad() and rpad() add whole copies of the pad to text", () => {
  assert.equal(lpad(7, 3, 0), "007");
  assert.equal(lpad("x", 4, "<>"), "<><>x");
  assert.equal(rpad("x", null, null), "x       ");
  assert.equal(rpad("long enough", 3), "long enough");
  assert.equal(StringUtil.lpad_string(null, 2, "."), "..");
  assert.equal(StringUtil.rpad_string(true, 5, "!"), "true!");
  assert.deepEqual(rpad([1], 2), [1, null]);
  assert.throws(() => lpad(undefined, 2), /"value" must be text or an array/);
  assert.throws(() => rpad("x", 2, ""), /"pad" must be a non-empty string/);
});
