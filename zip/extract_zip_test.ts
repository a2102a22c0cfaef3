import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fs from "node:fs";
import { dirname, relative } from "node:path";
import { test } from "node:test";
import { crc32 } from "node:zlib";
import { LimitError } from "../errors/limit_error.ts";
import { ParseError } from "../errors/parse_error.ts";
import { fc } from "../tests/support/property.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { isWindows, isWine, skipOnWindows, skipUnderWine } from "../tests/support/windows.ts";
import { contentsOf, forgeZip, noise, prose } from "../tests/support/zip.ts";
import { extractZip } from "./extract_zip.ts";
import { zipBytes } from "./zip_bytes.ts";

const LARGE = 1_200_000;
const links = { skip: skipUnderWine("links cannot be made") };
const modes = { skip: skipOnWindows("it has no Unix modes") };

function extract(dir, entries, options?) {
  return extractZip(dir.write("a.zip", forgeZip(entries)), dir.at("out"), options);
}

/** The archive is refused from every kind of source, and nothing is left of the attempts. */
async function assertRefused(entries, message, options?, type = ParseError) {
  using dir = tempDir();
  const bytes = forgeZip([{ name: "first/ok" }, ...entries]);
  for (
    const source of [
      dir.write("a.zip", bytes),
      bytes,
      new Blob([bytes]),
      new Blob([bytes]).stream(),
    ]
  ) {
    await assert.rejects(extractZip(source, dir.at("out"), options), (error) => {
      assert.ok(error instanceof type, error.stack);
      assert.match(error.message, message);
      assert.doesNotMatch(error.message, /:\d+:\d+|column/);
      return true;
    });
  }
  assert.deepEqual(fs.readdirSync(dir.path), ["a.zip"]);
}

test("extractZip() writes files, empty and implied folders, and links", links, async () => {
  using dir = tempDir();
  await extract(dir, [
    { name: "/" },
    { name: "./" },
    { name: "link", link: "a/b/../b/c.txt" },
    { name: "./a//b/c.txt", content: "deflated", method: 8 },
    { name: "a\\windows.txt", content: "stored" },
    { name: "a/b/up", link: "../../empty" },
    { name: "empty/" },
    { name: "nothing", method: 8, data: new Uint8Array() },
    { name: "__proto__/..dots", method: 8 },
  ]);
  assert.deepEqual(contentsOf(dir.at("out")), {
    "link": "-> a/b/../b/c.txt",
    "a": "folder",
    "a/b": "folder",
    "a/b/c.txt": "deflated",
    "a/b/up": "-> ../../empty",
    "a/windows.txt": "stored",
    "empty": "folder",
    "nothing": "",
    ["__proto__"]: "folder",
    "__proto__/..dots": "",
  });
});

test("extractZip() streams large entries, and reports its progress", async () => {
  using dir = tempDir();
  const entries = [
    { name: "stored", content: noise(LARGE) },
    { name: "text", content: prose(LARGE), method: 8 },
    { name: "noise", content: noise(LARGE), method: 8 },
    { name: "a/small", content: Buffer.from("abc") },
  ];
  const seen = [];
  await extract(dir, entries, { onProgress: (progress) => seen.push(progress) });
  for (const { name, content } of entries) {
    assert.ok(content.equals(fs.readFileSync(dir.at("out", name))), name);
  }
  const total = 3 * LARGE + 3;
  const last = { name: "a/small", loaded: total, total, loadedEntries: 4, totalEntries: 4 };
  assert.deepEqual(seen.at(-1), last);
  assert.ok(seen[0].loaded < LARGE);
  assert.ok(seen.every(({ loaded }, index) => loaded >= (seen[index - 1]?.loaded ?? 0)));
});

test("extractZip() unpacks Deflate64", async () => {
  using dir = tempDir();
  // "a", and then a match of 1,000 bytes: the length code 285 has 16 extra bits here.
  const data = Uint8Array.of(0x4b, 0x1c, 0x2d, 0x1f, 0x00, 0x00);
  const content = "a".repeat(1001);
  await extract(dir, [{ name: "a", method: 9, data, content }]);
  assert.equal(fs.readFileSync(dir.at("out/a"), "utf8"), content);
  await assertRefused([{ name: "a", method: 9, data, content, crc: 1 }], /damaged.*CRC/);
  await assertRefused([{ name: "a", method: 9, data, content, size: 5 }], /damaged/);
  await assertRefused([{ name: "a", method: 9, data: Buffer.of(7, 7), content }], /damaged/);
});

test("extractZip() restores modes and times, but not set-user-id", modes, async () => {
  using dir = tempDir({ "out/old/x": "" });
  fs.chmodSync(dir.at("out/old"), 0o750);
  await extract(dir, [
    { name: "locked/", mode: 0o40555 },
    { name: "locked/tool", mode: 0o106777 },
    { name: "private", mode: 0o100400, content: noise(LARGE) },
    { name: "old/", mode: 0o40777 },
    { name: "dos" },
    { name: "link", link: "dos" },
  ]);
  const usual = fs.statSync(dir.at("out/old/x")).mode & 0o7777;
  const modes = { "locked": 0o555, "locked/tool": 0o777, "private": 0o400, "dos": usual };
  for (const [name, mode] of Object.entries(modes)) {
    const stats = fs.statSync(dir.at("out", name));
    assert.deepEqual([name, stats.mode & 0o7777, stats.mtime], [name, mode, new Date(2020, 0, 1)]);
  }
  assert.deepEqual(fs.lstatSync(dir.at("out/link")).mtime, new Date(2020, 0, 1));
  assert.equal(fs.statSync(dir.at("out/old")).mode & 0o777, 0o750);
  fs.chmodSync(dir.at("out/locked"), 0o755);
});

test("extractZip() reads a Unix mode only in an entry that was made on Unix", async () => {
  using dir = tempDir();
  const entries = [0, 10, 14].flatMap((host) => [
    { name: `link${host}`, host, mode: 0o120777, content: "text" },
    { name: `folder${host}`, host, mode: 0o40700, content: "text" },
  ]);
  await extract(dir, [...entries, { name: "real", host: 10, dosAttributes: 0x10 }]);
  const files = Object.fromEntries(entries.map(({ name }) => [name, "text"]));
  assert.deepEqual(contentsOf(dir.at("out")), { ...files, real: "folder" });
  assert.equal(fs.statSync(dir.at("out/link0")).mode & 0o111, 0);
});

test("extractZip() gives each file its mode, whatever the umask", modes, async () => {
  using dir = tempDir();
  const wanted = [0o644, 0o644, 0o666, 0o666, 0o644, 0o777, 0o600];
  await extract(dir, wanted.map((mode, index) => ({ name: `${index}`, mode: 0o100000 | mode })));
  assert.deepEqual(wanted.map((_, n) => fs.statSync(dir.at(`out/${n}`)).mode & 0o777), wanted);
});

test("extractZip() lets users enter a folder that has the mode of Windows", modes, async () => {
  using dir = tempDir();
  await extract(dir, [{ name: "a/", mode: 0o40666 }, { name: "b/", mode: 0o40444 }]);
  for (const name of "ab") assert.equal(fs.statSync(dir.at("out", name)).mode & 0o777, 0o755);
});

test("extractZip() refuses on Windows the names that it forbids", {
  skip: !isWindows && "other systems allow them",
}, async () => {
  for (const name of ["CON", "what?.txt", "COM¹", "CONIN$", "nul .txt"]) {
    await assertRefused([{ name }], /has a name that Windows does not allow/);
  }
});

test("extractZip() loses neither of two names that differ only in case", async () => {
  for (const files of [{}, { "out/other": "" }, { "out/a/README": "old" }]) {
    for (const names of [["a/README", "a/readme"], ["a/README", "A/README"], ["b/c", "B"]]) {
      using dir = tempDir({ ...files, probe: "" });
      const before = contentsOf(dir.path);
      const bytes = forgeZip(names.map((name) => ({ name, content: name })));
      const extracting = extractZip(bytes, dir.at("out"), { overwrite: true });
      if (fs.existsSync(dir.at("PROBE"))) {
        await assert.rejects(extracting, { code: "EEXIST", message: /only in letter case/ });
        assert.deepEqual(contentsOf(dir.path), before);
      } else {
        await extracting;
        for (const name of names) assert.equal(fs.readFileSync(dir.at("out", name), "utf8"), name);
      }
    }
  }
});

test("extractZip() takes bytes and a Blob", async () => {
  const big = { name: "big", content: prose(LARGE), method: 8 };
  const bytes = forgeZip([{ name: "a", content: "text" }, big]);
  for (const source of [new Uint8Array(bytes), new Blob([bytes])]) {
    using dir = tempDir();
    await extractZip(source, dir.path);
    const summary = `${LARGE} bytes, CRC ${crc32(big.content)}`;
    assert.deepEqual(contentsOf(dir.path), { a: "text", big: summary });
  }
});

test("extractZip() writes, checks and counts only what its filter chooses", async () => {
  const entries = [
    { name: "docs/" },
    { name: "docs/a.md", content: "12345" },
    { name: "../evil" },
    { name: "locked", flags: 1, size: 1e9 },
  ];
  const choose = ({ name }) => name.endsWith(".md");
  for (const filter of [choose, (entry) => Promise.resolve(choose(entry))]) {
    using dir = tempDir();
    const totals = [];
    const onProgress = ({ total, totalEntries }) => totals.push([total, totalEntries]);
    await extract(dir, entries, { filter, maxBytes: 5, onProgress });
    assert.deepEqual(contentsOf(dir.at("out")), { "docs": "folder", "docs/a.md": "12345" });
    assert.deepEqual(totals, [[5, 1]]);
  }
  await assertRefused([], /Mine/, { filter: () => assert.fail("Mine") }, Error);
});

test("extractZip() leaves nothing after a wrong or missing password", async () => {
  using dir = tempDir();
  const entries = [{ name: "a/" }, { name: "a/b", data: "text" }];
  const bytes = await zipBytes(entries, { password: "right" });
  const extract = (password) => extractZip(bytes, dir.at("out"), { password });
  await assert.rejects(extract(undefined), /ParseError.*"a\/b" is encrypted, and no "password"/);
  await assert.rejects(extract("wrong"), /ParseError.*password .*is wrong/);
  assert.deepEqual(contentsOf(dir.path), {});
  await extract("right");
  assert.deepEqual(contentsOf(dir.at("out")), { "a": "folder", "a/b": "text" });
});

test("extractZip() takes the last of several entries with one name", async () => {
  using dir = tempDir();
  await extract(dir, [{ name: "a", link: "b" }, { name: "./a", content: "last" }]);
  assert.deepEqual(contentsOf(dir.at("out")), { a: "last" });
});

test("extractZip() makes the destination, which may also be a link", async () => {
  using dir = tempDir({ "a.zip": forgeZip([{ name: "a" }]), "empty.zip": forgeZip([]) });
  await extractZip(dir.at("empty.zip"), dir.at("x/y/z"));
  if (!isWine) fs.symlinkSync("x/y/z", dir.at("link"));
  await extractZip(dir.at("a.zip"), dir.at(isWine ? "x/y/z" : "link"));
  assert.deepEqual(contentsOf(dir.at("x/y")), { "z": "folder", "z/a": "" });
  await assert.rejects(extractZip(dir.at("a.zip"), dir.at("empty.zip")), { code: "EEXIST" });
});

test("extractZip() shares folders with an extraction that runs beside it", async () => {
  using dir = tempDir();
  const archives = ["a", "b"].map((name) =>
    forgeZip([{ name, content: prose(LARGE), method: 8 }, { name: `lib/${name}` }])
  ).map((bytes, index) => dir.write(`${index}.zip`, bytes));
  await Promise.all(archives.map((path) => extractZip(path, dir.at("out"))));
  assert.deepEqual(contentsOf(dir.at("out/lib")), { a: "", b: "" });
});

test("extractZip() replaces files only with overwrite", async () => {
  using dir = tempDir({ "out/a": "old", "out/big": "old", "out/l": "old", "out/other": "kept" });
  const before = contentsOf(dir.at("out"));
  const big = { name: "big", content: noise(LARGE) };
  const link = isWine ? { name: "l" } : { name: "l", link: "a" };
  const entries = [{ name: "new" }, { name: "a", content: "new" }, big, link];
  await assert.rejects(extract(dir, entries), {
    code: "EEXIST",
    path: dir.at("out/a"),
    message: /set "overwrite"/,
  });
  assert.deepEqual(contentsOf(dir.at("out")), before);
  await extract(dir, entries, { overwrite: true });
  assert.deepEqual(contentsOf(dir.at("out")), {
    a: "new",
    big: `${LARGE} bytes, CRC ${crc32(big.content)}`,
    l: isWine ? "" : "-> a",
    new: "",
    other: "kept",
  });
});

test("extractZip() keeps a file that appears while it works", async () => {
  for (const content of ["small", noise(LARGE)]) {
    using dir = tempDir();
    const onProgress = () => dir.write("out/b", "theirs");
    const entries = [{ name: "a" }, { name: "b", content }];
    await assert.rejects(extract(dir, entries, { onProgress }), { code: "EEXIST" });
    assert.deepEqual(contentsOf(dir.at("out")), { b: "theirs" });
  }
});

test("extractZip() never swaps a file and a folder", async () => {
  using dir = tempDir({ "out/file": "old", "out/folder/x": "old" });
  const options = { overwrite: true };
  await assert.rejects(extract(dir, [{ name: "file/x" }], options), /exists as a file/);
  await assert.rejects(extract(dir, [{ name: "folder" }], options), /exists as a folder/);
  await assertRefused([{ name: "a" }, { name: "a/b" }], /"a" is both a folder and a file/);
  await assertRefused([{ name: "first" }], /"first" is both a folder and a file/);
});

test("extractZip() refuses names that lead out", async () => {
  for (const name of ["../x", "a/../../x", "..\\x", "..", "../"]) {
    await assertRefused([{ name }], /outside the destination/);
  }
  using other = tempDir();
  for (const name of [other.at("x"), other.at("x").replaceAll("/", "\\"), "C:\\x", "c:/x"]) {
    await assertRefused([{ name }], /is an absolute path/);
  }
  assert.deepEqual(contentsOf(other.path), {});
  await assertRefused([{ name: "a\0b" }], /null character/);
  await assertRefused([{ name: "." }], /has no name/);
});

test("extractZip() refuses links that lead out, alone or in a chain", async () => {
  using other = tempDir();
  for (
    const entries of [
      [{ name: "l", link: other.path }],
      [{ name: "l", link: ".." }],
      [{ name: "a/l", link: "../../out/x" }],
      [{ name: "here", link: "." }, { name: "l", link: "here/.." }],
      [{ name: "l", link: "a/b/up/../x" }, { name: "a/b/up", link: "../.." }],
      [{ name: "l", link: "unknown/.." }],
    ]
  ) await assertRefused(entries, /link "(a\/)?l" .* outside the destination/);
  await assertRefused([{ name: "l", link: "first" }, { name: "l/x" }], /both a folder and/);
  for (const link of ["", "a\0b", "a".repeat(5000), Uint8Array.of(0xff)]) {
    await assertRefused([{ name: "l", link }], /no valid target/);
  }
});

test("extractZip() does not write through links that are in the destination", links, async () => {
  using dir = tempDir({ "outside/secret": "kept", "out/x": "" });
  fs.symlinkSync("../outside", dir.at("out/folder"));
  fs.symlinkSync("../outside/secret", dir.at("out/soft"));
  fs.symlinkSync("../outside/new", dir.at("out/dangling"));
  fs.linkSync(dir.at("outside/secret"), dir.at("out/hard"));
  const before = contentsOf(dir.at("outside"), true);
  for (const name of ["folder/secret", "folder/", "dangling/a"]) {
    await assert.rejects(extract(dir, [{ name }], { overwrite: true }), /never followed/);
  }
  const entries = ["soft", "dangling", "hard"].map((name) => ({ name, content: "new" }));
  await assert.rejects(extract(dir, [entries[1]]), { code: "EEXIST" });
  await extract(dir, entries, { overwrite: true });
  assert.deepEqual(contentsOf(dir.at("outside"), true), before);
  const after = { x: "", folder: "-> ../outside", soft: "new", dangling: "new", hard: "new" };
  assert.deepEqual(contentsOf(dir.at("out")), after);
});

test("extractZip() leaves no link that resolves outside, whatever the archive", links, async () => {
  const path = (...parts) =>
    fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 3 }).map((p) => p.join("/"));
  const entry = fc.record({ name: path("a", "b", "c"), link: path("a", "b", ".", "..") }, {
    requiredKeys: ["name"],
  });
  let resolved = 0;
  await fc.assert(fc.asyncProperty(fc.array(entry, { maxLength: 4 }), async (entries) => {
    using dir = tempDir();
    await extract(dir, entries).catch((error) => assert.ok(error instanceof ParseError));
    for (const name of Object.keys(contentsOf(dir.path))) {
      if (name === "a.zip" || !fs.existsSync(dir.at(name))) continue;
      assert.match(relative(dir.path, fs.realpathSync.native(dir.at(name))), /^out\b/);
      if (fs.lstatSync(dir.at(name)).isSymbolicLink()) resolved++;
    }
  }));
  assert.ok(resolved > 0);
});

test("extractZip() finds damage in small and large, stored and deflated entries", async () => {
  for (const content of [prose(1000), prose(LARGE)]) {
    for (const method of [0, 8]) {
      const entry = { name: "x", content, method };
      const { length } = content;
      await assertRefused([{ ...entry, crc: 1 }], /damaged: "x" has a wrong CRC/);
      await assertRefused([{ ...entry, size: 10 }], /damaged: "x" holds more bytes/);
      await assertRefused([{ ...entry, size: length - 1 }], /damaged: "x" holds more bytes/);
      await assertRefused([{ ...entry, size: length + 1 }], /damaged: "x" holds fewer bytes/);
      await assertRefused([{ ...entry, offset: 3 }], /damaged: "x" is not where/);
    }
    const deflated = { name: "x", content, method: 8 };
    await assertRefused([{ ...deflated, data: Buffer.of(7, 7) }], /"x" cannot be decompressed/);
    await assertRefused([{ ...deflated, compressedSize: 100 }], /damaged: "x"/);
  }
  await assertRefused([{ name: "x", compressedSize: 150 }], /"x" is cut short/);
});

test("extractZip() gives the right content or a ParseError for any changed byte", async () => {
  const good = forgeZip([{ name: "a", content: "hello ".repeat(9), method: 8 }]);
  const change = [fc.nat(good.length - 1), fc.integer({ min: 1, max: 255 })];
  await fc.assert(fc.asyncProperty(...change, async (at, mask) => {
    const bytes = Buffer.from(good);
    bytes[at] ^= mask;
    using dir = tempDir({ "a.zip": bytes });
    try {
      await extractZip(dir.at("a.zip"), dir.at("out"));
    } catch (error) {
      return assert.ok(error instanceof ParseError, error.stack);
    }
    // No checksum covers a name or a kind.
    const [content] = Object.values(contentsOf(dir.at("out")));
    assert.ok(content === "hello ".repeat(9) || content === "folder", content);
  }));
});

test("extractZip() names what it does not support", async () => {
  await assertRefused([{ name: "x", flags: 1 }], /"x" is encrypted/);
  await assertRefused([{ name: "x", flags: 0x41 }], /encrypted in a way that/, { password: "a" });
  await assertRefused([{ name: "x", flags: 1 }], /"x" is cut short/, { password: "a" });
  await assertRefused([{ name: "x", method: 12 }], /"x" is compressed with bzip2/);
  await assertRefused([{ name: "x", method: 6 }], /compressed with method 6/);
});

test("extractZip() stops at its limits before it writes", async () => {
  const entries = [{ name: "a", content: "12345" }, { name: "b/c/d", content: "12345" }];
  using dir = tempDir();
  await extract(dir, entries, { maxBytes: 10, maxEntries: 2 });
  await assertRefused(entries, /10 bytes.*raise "maxBytes"/, { maxBytes: 9 }, LimitError);
  await assertRefused(entries, /raise "maxEntries"/, { maxEntries: 2 }, LimitError);
  const huge = [..."abcde"].map((name) => ({ name, size: 4e9 }));
  await assertRefused(huge, /more than 17179869184; raise "maxBytes"/, {}, LimitError);
  const deep = Array.from({ length: 4 }, (_, index) => ({ name: index + "/a".repeat(32_000) }));
  await assertRefused(deep, /more than 10 entries/, { maxEntries: 10 }, LimitError);
});

test("extractZip() refuses entries that share their data", async () => {
  const content = noise(5000);
  const twin = { content, data: new Uint8Array(), compressedSize: 5000, offset: 38 };
  await assertRefused([{ name: "a", content }, { ...twin, name: "b" }], /entries overlap/);
});

test("extractZip() leaves the destination as it was after a late failure", async () => {
  using dir = tempDir({ "out/a": "old", "out/sub/big": "old", "out/z": "old" });
  const before = contentsOf(dir.at("out"));
  const entries = [
    { name: "a", content: "new" },
    { name: "sub/big", content: noise(LARGE) },
    { name: "new/big", content: noise(LARGE) },
    { name: "z", content: "new", crc: 1 },
  ];
  await assert.rejects(extract(dir, entries, { overwrite: true }), /wrong CRC/);
  const long = { name: `new/${"x".repeat(300)}` };
  await assert.rejects(extract(dir, [entries[0], long], { overwrite: true }), (error) => {
    assert.equal(error.code, isWindows ? "ENOENT" : "ENAMETOOLONG");
    return dirname(error.path) === dir.at("out/new");
  });
  assert.deepEqual(contentsOf(dir.at("out")), before);
});

test("extractZip() rejects wrong arguments", async () => {
  await assert.rejects(extractZip("a.zip"), /TypeError.*"dest" must be/);
  await assert.rejects(extractZip("a", "b", { overwrite: "no" }), /TypeError.*"overwrite".*"no"/);
  await assert.rejects(extractZip("a", "b", { maxBytes: NaN }), /RangeError.*"maxBytes".*NaN/);
  await assert.rejects(extractZip("a", "b", { onProgress: 1 }), /TypeError.*"onProgress"/);
  await assert.rejects(extractZip("a", "b", { filter: /a/ }), /TypeError.*"filter"/);
  await assert.rejects(extractZip("a", "b", { password: "" }), /RangeError.*"password"/);
});
