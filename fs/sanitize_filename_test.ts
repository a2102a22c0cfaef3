import assert from "node:assert/strict";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { sanitizeFilename } from "./sanitize_filename.ts";

test("sanitizeFilename() leaves a valid name alone", () => {
  for (const name of ["résumé (2).pdf", "報告書.xlsx", ".gitignore", "👩‍💻.png", "console.log"]) {
    assert.equal(sanitizeFilename(name), name);
  }
});

test("sanitizeFilename() mends what some system forbids", () => {
  for (
    const [name, expected] of [
      ["../..\\a", ".._.._a"],
      ['<>:"|?*\0\n\ud800.txt', "__________.txt"],
      [" notes. . \n", "notes"],
      ["cat\u202egpj.exe", "cat_gpj.exe"],
      ["con", "_con"],
      ["LPT¹ .tar.gz", "_LPT¹ .tar.gz"],
      ["", "_"],
      ["...", "_"],
    ]
  ) assert.equal(sanitizeFilename(name), expected);
  assert.throws(() => sanitizeFilename(undefined), TypeError);
});

test("sanitizeFilename() cuts megabytes to 255 bytes, between letters and before the extension", () => {
  assert.equal(sanitizeFilename(`${"😀".repeat(1e6)}.jpeg`), `${"😀".repeat(62)}.jpeg`);
  assert.equal(sanitizeFilename(`a.${"b".repeat(1e6)}`), `a.${"b".repeat(253)}`);
  assert.equal(sanitizeFilename(`nul${" ".repeat(1e6)}x`), "_nul");
  assert.equal(sanitizeFilename(`a${". ".repeat(1e6)}`), "a");
});

test("sanitizeFilename() gives a name that can be created, and that it leaves alone", () => {
  using dir = tempDir();
  const piece = fc.constantFrom("con", ".", " ", "/", "\0", "é".repeat(63), "😀", "\ud83d", "a");
  fc.assert(fc.property(fc.string({ unit: piece, maxLength: 30, size: "max" }), (text) => {
    const name = sanitizeFilename(text);
    writeFileSync(dir.at(name), "");
    assert.deepEqual(readdirSync(dir.path), [name]);
    rmSync(dir.at(name));
    assert.equal(sanitizeFilename(name), name);
  }));
});
