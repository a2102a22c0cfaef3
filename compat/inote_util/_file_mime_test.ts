import assert from "node:assert/strict";
import { test } from "node:test";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { FileUtil } from "./file_util.ts";
import { errorOf, resultOf } from "./testdata/support.ts";

const PDF = "%PDF-1.4\n%%EOF\n";
const { get_mime_for_ext, get_ext_for_mime } = FileUtil;

/** Restores the default maps at the end of a test. */
const ownMaps = () => ({
  [Symbol.dispose]() {
    FileUtil.set_ext_to_mime_map(null);
    FileUtil.set_mime_to_ext_map(null);
  },
});

test("get_mime() prefers the name to plain text, and get_mime_via_magic() ignores it", async () => {
  using dir = tempDir({ "a.json": "{}", "b.txt": PDF, "c.png": "words", d: "words" });
  const ask = (name) =>
    Promise.all(
      ["a.json", "b.txt", "c.png", "d"].map((file) => resultOf(FileUtil[name], dir.at(file))),
    );
  for (const name of ["get_mime", "get_mime_type", "get_file_mime_type"]) {
    assert.deepEqual(await ask(name), [
      "application/json",
      "application/pdf",
      "image/png",
      "text/plain",
    ]);
    assert.deepEqual(await ask(`${name}_via_magic`), [
      "text/plain",
      "application/pdf",
      "text/plain",
      "text/plain",
    ]);
    assert.equal((await errorOf(FileUtil[name], dir.at("none"))).code, "ENOENT");
  }
  for (const name of ["is_pdf", "file_is_pdf"]) {
    assert.deepEqual(await ask(name), [false, true, false, false]);
  }
  assert.equal(await resultOf(FileUtil.file_is_mime, dir.at("a.json"), /json$/g), true);
  assert.equal(await resultOf(FileUtil.is_mime, dir.at("a.json"), "text/plain"), false);
});

test("the look-ups ignore case and parameters, and know no inherited names", () => {
  assert.deepEqual(["x/Y.GIF", ".css", "constructor", "", null].map(get_mime_for_ext), [
    "image/gif",
    "text/css",
    null,
    null,
    null,
  ]);
  assert.deepEqual(["Text/HTML ; charset=x", "__proto__", undefined].map(get_ext_for_mime), [
    "html",
    null,
    null,
  ]);
});

for (const ext of ["ext", "extension"]) {
  test(`the ${ext}-to-type map can be read, added to, replaced and restored`, async () => {
    using _maps = ownMaps();
    using dir = tempDir({ "a.trail": "words" });
    FileUtil[`add_to_${ext}_to_mime_map`](".trail", "text/x-trail");
    FileUtil[`add_to_${ext}_to_mime_map`]({ ["__proto__"]: "x/odd" });
    FileUtil[`get_${ext}_to_mime_map`]().live = "x/live";
    assert.deepEqual(["__proto__", "live", "gif"].map(FileUtil[`get_mime_for_${ext}`]), [
      "x/odd",
      "x/live",
      "image/gif",
    ]);
    assert.equal(await resultOf(FileUtil.get_mime, dir.at("a.trail")), "text/x-trail");
    assert.equal(get_ext_for_mime("text/x-trail"), null);
    FileUtil[`set_${ext}_to_mime_map`]({ only: "x/only" });
    assert.deepEqual(["only", "gif"].map(get_mime_for_ext), ["x/only", null]);
    FileUtil[`set_${ext}_to_mime_map`](null);
    assert.deepEqual(["trail", "gif"].map(get_mime_for_ext), [null, "image/gif"]);
  });

  test(`the type-to-${ext} map can be read, added to, replaced and restored`, () => {
    using _maps = ownMaps();
    FileUtil[`add_to_mime_to_${ext}_map`]("X/One", ".one");
    FileUtil[`add_to_mime_to_${ext}_map`]({ "x/two": "two" });
    assert.deepEqual(["x/one", "x/two"].map(FileUtil[`get_${ext}_for_mime`]), ["one", "two"]);
    assert.equal(FileUtil[`get_mime_to_${ext}_map`]()["image/gif"], "gif");
    FileUtil[`set_mime_to_${ext}_map`]({});
    assert.equal(get_ext_for_mime("image/gif"), null);
    FileUtil[`set_mime_to_${ext}_map`](null);
    assert.deepEqual(["x/one", "image/gif"].map(get_ext_for_mime), [null, "gif"]);
  });
}
