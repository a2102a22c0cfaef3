import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { deflateRawSync } from "node:zlib";
import { runScript } from "../tests/support/child.ts";
import { fc } from "../tests/support/property.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { isWindows, skipOnWindows, skipUnderWine } from "../tests/support/windows.ts";
import { contentsOf, forgeZip, noise, prose } from "../tests/support/zip.ts";
import { createZip } from "./create_zip.ts";
import { extractZip } from "./extract_zip.ts";
import { listZip } from "./list_zip.ts";

const BLOCK = 512 * 1024;
const links = { skip: skipUnderWine("links cannot be made") };

async function namesIn(path) {
  return (await listZip(path)).map(({ name }) => name);
}

async function unpacked(path, details?) {
  using dir = tempDir();
  await extractZip(path, dir.path);
  return contentsOf(dir.path, details);
}

test("createZip() names entries by their path from cwd", async () => {
  using dir = tempDir({ "in/b.txt": "", "in/a/z": "", "in/..c": "", "other/d": "" });
  const names = async (inputs, options = { cwd: dir.at("in") }) => {
    await createZip(pathToFileURL(dir.at("a.zip")), inputs, options);
    return await namesIn(dir.at("a.zip"));
  };
  assert.deepEqual(await names("."), ["..c", "a/", "a/z", "b.txt"]);
  assert.deepEqual(await names(["b.txt", "./a/", "a/z", "..c"]), ["b.txt", "a/", "a/z", "..c"]);
  assert.deepEqual(await names(pathToFileURL(dir.at("in/a/z"))), ["a/z"]);
  assert.deepEqual(await names("../other"), ["other/", "other/d"]);
  assert.deepEqual(await names([dir.at("in/a"), dir.at("other/d")], {}), ["a/", "a/z", "d"]);
  assert.deepEqual(await names([]), []);
});

test("createZip() and extractZip() take relative paths from the current folder", async () => {
  using dir = tempDir({ "in/a": "text" });
  const { stderr } = await runScript(
    `import { createZip, extractZip } from "@/zip/mod.ts";
    await createZip("a.zip", "in/a");
    await createZip("a.zip", "a", { cwd: "in", append: true });
    await extractZip("a.zip", "out");`,
    { cwd: dir.path },
  );
  assert.equal(stderr, "");
  assert.deepEqual(contentsOf(dir.at("out")), { "in": "folder", "in/a": "text", "a": "text" });
});

test("createZip() keeps content of any size, at any level", async () => {
  const sizes = [0, 1, 9000, BLOCK, BLOCK + 1, 3 * BLOCK];
  using input = tempDir(Object.fromEntries(
    sizes.flatMap((size) => [[`text${size}`, prose(size)], [`noise${size}`, noise(size)]]),
  ));
  using dir = tempDir();
  for (const level of [0, 1, 6, 9]) {
    await createZip(dir.at("a.zip"), ".", { cwd: input.path, level });
    assert.deepEqual(await unpacked(dir.at("a.zip"), true), contentsOf(input.path, true));
    const total = 2 * sizes.reduce((a, b) => a + b);
    assert.equal(fs.statSync(dir.at("a.zip")).size > total, level === 0);
  }
});

test("createZip() compresses a file in blocks nearly as well as in one piece", async () => {
  const log = Array.from(noise(150_000), (byte, n) => `${n} GET /items/${byte} 200 OK\n`).join("");
  // The worst case is one long passage again and again, which each block spells out once more.
  // That comes to 2.2 to 3.0 times the size, by the runtime's zlib.
  for (const [text, slack] of [[log, 1.02], [prose(8 * BLOCK), 3.5]]) {
    using dir = tempDir({ text });
    await createZip(dir.at("a.zip"), dir.at("text"));
    assert.ok(fs.statSync(dir.at("a.zip")).size < slack * deflateRawSync(text).length);
  }
});

test("createZip() keeps times that DOS cannot hold", async () => {
  using dir = tempDir({ "in/epoch": "", "in/odd": "x", "in/late": "x", "in/future": "x" });
  const times = { epoch: 0, odd: 1_600_000_001, late: 1_600_000_000.9998, future: 2_500_000_001 };
  for (const [name, time] of Object.entries(times)) fs.utimesSync(dir.at("in", name), time, time);
  await createZip(dir.at("a.zip"), ".", { cwd: dir.at("in") });
  assert.deepEqual(await unpacked(dir.at("a.zip"), true), contentsOf(dir.at("in"), true));
});

test("createZip() and extractZip() give back any tree", async () => {
  const name = fc.string({
    unit: fc.constantFrom(..."ab-%'日ж😀", ...isWindows ? "" : " *\n"),
    minLength: 1,
    maxLength: 4,
  });
  const file = fc.tuple(fc.array(name, { minLength: 1, maxLength: 3 }), fc.uint8Array());
  const property = fc.asyncProperty(fc.array(file, { maxLength: 5 }), async (files) => {
    using input = tempDir(Object.fromEntries(
      files.map(([parts, bytes]) => [`${parts.join("/")}.bin`, bytes]),
    ));
    using dir = tempDir();
    await createZip(dir.at("a.zip"), ".", { cwd: input.path });
    assert.deepEqual(await unpacked(dir.at("a.zip"), true), contentsOf(input.path, true));
  });
  await fc.assert(property, { numRuns: 30 });
});

test("createZip() stores links in folders, and follows those that it is given", links, async () => {
  using dir = tempDir({ "in/real/a": "text" });
  fs.symlinkSync("real", dir.at("in/current"));
  fs.symlinkSync("loop", dir.at("in/loop"));
  const pack = (inputs) => createZip(dir.at("a.zip"), inputs, { cwd: dir.at("in") });
  await pack(".");
  assert.deepEqual(await unpacked(dir.at("a.zip")), contentsOf(dir.at("in")));
  for (const inputs of [["current"], [".", "current"], ["current", "."]]) {
    await pack(inputs);
    assert.equal((await unpacked(dir.at("a.zip")))["current/a"], "text");
  }
  await assert.rejects(pack([".", "current/a"]), /"current" would be both a folder and/);
});

test("createZip() stores what links lead to with followSymlinks", links, async () => {
  using dir = tempDir({ "in/a": "", "outside/b": "text" });
  fs.symlinkSync(dir.at("outside"), dir.at("in/link"));
  const pack = () => createZip(dir.at("a.zip"), ".", { cwd: dir.at("in"), followSymlinks: true });
  await pack();
  assert.deepEqual(await unpacked(dir.at("a.zip")), {
    "a": "",
    "link": "folder",
    "link/b": "text",
  });
  fs.symlinkSync(".", dir.at("in/loop"));
  await assert.rejects(pack(), { code: "ELOOP" });
});

test("createZip() leaves out a pipe in a folder, and refuses one as an input", {
  skip: skipOnWindows("it has no FIFOs"),
}, async () => {
  using dir = tempDir({ "in/a": "" });
  execFileSync("mkfifo", [dir.at("in/pipe")]);
  await createZip(dir.at("a.zip"), dir.at("in"));
  assert.deepEqual(await namesIn(dir.at("a.zip")), ["in/", "in/a"]);
  await assert.rejects(createZip(dir.at("a.zip"), dir.at("in/pipe")), /neither a file nor/);
});

test("createZip() does not put the archive into itself, by any route", links, async () => {
  using dir = tempDir({ "in/a": "text" });
  fs.symlinkSync("in", dir.at("alias"));
  for (const [folder, append] of [["in", false], ["in", false], ["in", true], ["alias", true]]) {
    await createZip(dir.at(folder, "self.zip"), ".", { cwd: dir.at("in"), append });
    assert.deepEqual(await namesIn(dir.at("in/self.zip")), ["a"]);
  }
});

test("createZip() refuses what it cannot store, and leaves the old archive", async () => {
  using dir = tempDir({ "a.zip": "old", "x/same": "", "y/same": "" });
  const before = contentsOf(dir.path);
  const pack = (...names) => createZip(dir.at("a.zip"), names.map((name) => dir.at(name)));
  await assert.rejects(pack("x", "none"), { code: "ENOENT", path: dir.at("none") });
  await assert.rejects(pack("x/same", "y/same"), /its name "same" is taken by/);
  await assert.rejects(pack("a.zip"), /it is the archive itself/);
  await assert.rejects(createZip(dir.at("none/a.zip"), dir.at("x")), { code: "ENOENT" });
  await assert.rejects(createZip(dir.at("y"), dir.at("x")), { code: /EISDIR|EPERM/ });
  assert.deepEqual(contentsOf(dir.path), before);
});

test("createZip() refuses a name that would be read as another", {
  skip: skipOnWindows("no file can have these names"),
}, async () => {
  using dir = tempDir({ "z/a\\b": "", "c:/a": "" });
  await assert.rejects(createZip(dir.at("a.zip"), dir.at("z")), /has a backslash/);
  await assert.rejects(createZip(dir.at("a.zip"), dir.at("c:")), /is an absolute path/);
  await createZip(dir.at("a.zip"), dir.at("z"), { filter: ({ isDirectory }) => isDirectory });
});

test("createZip() stores a small file that has grown or shrunk since it was listed", async () => {
  using dir = tempDir({ "in/grown": "ab", "in/shrunk": "abcdef" });
  const filter = ({ name }) => Boolean(dir.write(`in/${name}`, "1234"));
  await createZip(dir.at("a.zip"), ".", { cwd: dir.at("in"), filter });
  assert.deepEqual(await unpacked(dir.at("a.zip")), { grown: "1234", shrunk: "1234" });
});

test("createZip() fails for a large file that is rewritten, but not one that grows", async () => {
  using dir = tempDir();
  const size = 12 * BLOCK;
  const pack = (level, change) => {
    const path = dir.write("log", Buffer.alloc(size));
    const onProgress = ({ loaded }) => loaded === BLOCK && change(path);
    return createZip(dir.at("a.zip"), path, { level, onProgress });
  };
  const rewrite = (path) => fs.writeFileSync(path, Buffer.alloc(size, 1));
  for (const level of [0, 1]) {
    await assert.rejects(pack(level, rewrite), /log" to a zip: it changed while being read/);
    await assert.rejects(pack(level, (path) => fs.truncateSync(path)), /changed while being read/);
  }
  assert.deepEqual(fs.readdirSync(dir.path), ["log"]);
  await pack(1, (path) => fs.appendFileSync(path, "more"));
  assert.match((await unpacked(dir.at("a.zip"))).log, new RegExp(`^${size} bytes`));
});

test("createZip() reports its progress", async () => {
  using dir = tempDir({ "in/a": prose(2 * BLOCK), "in/b": "abc" });
  const seen = [];
  await createZip(dir.at("a.zip"), dir.at("in"), { onProgress: (progress) => seen.push(progress) });
  const total = 2 * BLOCK + 3;
  assert.deepEqual(
    seen,
    [
      ["in/", 0, 1],
      ["in/a", BLOCK, 1],
      ["in/a", 2 * BLOCK, 1],
      ["in/a", 2 * BLOCK, 2],
      ["in/b", total, 3],
    ].map(([name, loaded, loadedEntries]) => (
      { name, loaded, total, loadedEntries, totalEntries: 3 }
    )),
  );
});

test("createZip() appends: it replaces by name, and copies the rest as they are", async () => {
  // No level that the append could use gives these bytes.
  const content = prose(5000);
  const data = deflateRawSync(content, { level: 0 });
  using dir = tempDir({
    "a.zip": forgeZip([
      { name: "twice", content: "first" },
      { name: ".\\sub\\changed", content: "outdated" },
      { name: "kept", content, data, method: 8, mode: 0o100751 },
      { name: Buffer.from("caf\x82", "latin1"), content: "dos" },
      { name: "twice", content: "second" },
    ]),
    "in/sub/changed": "new",
    "in/added": "added",
  });
  const before = await unpacked(dir.at("a.zip"), true);
  await createZip(dir.at("a.zip"), ".", { cwd: dir.at("in"), append: true });
  const names = ["kept", "café", "twice", "added", "sub/", "sub/changed"];
  assert.deepEqual(await namesIn(dir.at("a.zip")), names);
  const after = { ...before, ...contentsOf(dir.at("in"), true) };
  assert.deepEqual(await unpacked(dir.at("a.zip"), true), after);
  const bytes = fs.readFileSync(dir.at("a.zip"));
  assert.ok(bytes.includes(data));
  assert.ok(!bytes.includes("outdated"));
});

test("createZip() appends to a missing or empty file, and loses none of many appends", async () => {
  const files = { a: "1", b: "2", c: "3", d: "4" };
  using dir = tempDir({ ...files, "empty.zip": "" });
  for (const path of [dir.at("missing.zip"), dir.at("empty.zip")]) {
    const results = await Promise.allSettled(
      ["a", "b", "none", "c", "d"].map((name) => createZip(path, dir.at(name), { append: true })),
    );
    assert.equal(results[2].reason.code, "ENOENT");
    assert.deepEqual(await unpacked(path), files);
  }
});

test("createZip() appends after the program of an archive that extracts itself", async () => {
  const program = Buffer.from("#!/bin/sh\n");
  const old = forgeZip([{ name: "a" }, { name: "b", content: "kept" }]);
  using dir = tempDir({ "a.zip": Buffer.concat([program, old]), "a": "new" });
  await createZip(dir.at("a.zip"), dir.at("a"), { append: true });
  assert.deepEqual(fs.readFileSync(dir.at("a.zip")).subarray(0, program.length), program);
  assert.deepEqual(await unpacked(dir.at("a.zip")), { a: "new", b: "kept" });
});

test("createZip() encrypts, and appends only with the same password", async () => {
  using dir = tempDir({ a: "first secret", b: "second secret" });
  const add = (name, password) =>
    createZip(dir.at("a.zip"), dir.at(name), { append: true, level: 0, password });
  await add("a", "right");
  await assert.rejects(add("b", undefined), /ParseError.*"a" is encrypted/);
  await assert.rejects(add("b", "wrong"), /ParseError.*password .*is wrong/);
  await add("b", "right");
  assert.ok(!fs.readFileSync(dir.at("a.zip")).includes("secret"));
  await extractZip(dir.at("a.zip"), dir.at("out"), { password: "right" });
  assert.deepEqual(contentsOf(dir.at("out")), { a: "first secret", b: "second secret" });
});

test("createZip() adds what its filter chooses, and enters no folder that is left out", async () => {
  using dir = tempDir({ "in/a": "abc", "in/b": "", "in/skip/x": "", "in/sub/y": "" });
  for (const answer of [(chosen) => chosen, (chosen) => Promise.resolve(chosen)]) {
    const asked = [];
    const filter = ({ name, size, isDirectory }) => {
      asked.push([name, size, isDirectory].join());
      return answer(name !== "skip/" && name !== "b");
    };
    await createZip(dir.at("a.zip"), ".", { cwd: dir.at("in"), filter });
    assert.deepEqual(await namesIn(dir.at("a.zip")), ["a", "sub/", "sub/y"]);
    const all = ["a,3,false", "b,0,false", "skip/,0,true", "sub/,0,true", "sub/y,0,false"];
    assert.deepEqual(asked, all);
  }
});

test("createZip() leaves an archive that it cannot append to", async () => {
  for (
    const [bytes, message] of [
      ["Some notes that are not an archive", /ParseError.*not a zip archive/],
      [forgeZip([{ name: "secret", flags: 1 }]), /ParseError.*is encrypted/],
      [forgeZip([{ name: "a" }, { name: "b", offset: 3 }]), /ParseError.*damaged/],
      [forgeZip([{ name: "a/b" }]), /"a" would be both a folder and a file/],
    ]
  ) {
    using dir = tempDir({ "a.zip": bytes, "a": "" });
    const before = contentsOf(dir.path, true);
    await assert.rejects(createZip(dir.at("a.zip"), dir.at("a"), { append: true }), message);
    assert.deepEqual(contentsOf(dir.path, true), before);
  }
});

test("createZip() rejects wrong arguments", async () => {
  await assert.rejects(createZip("", []), /RangeError.*"zipPath"/);
  await assert.rejects(createZip("a.zip"), /TypeError.*"inputs" must be/);
  await assert.rejects(createZip("a.zip", ["a", 5]), /TypeError.*"inputs\[1\]".*got 5/);
  await assert.rejects(createZip("a.zip", [], { cwd: 5 }), /TypeError.*"cwd"/);
  await assert.rejects(createZip("a.zip", [], { append: 1 }), /TypeError.*"append"/);
  await assert.rejects(createZip("a.zip", [], { onProgress: 1 }), /TypeError.*"onProgress"/);
  await assert.rejects(createZip("a.zip", [], { filter: "*" }), /TypeError.*"filter"/);
  await assert.rejects(createZip("a.zip", [], { password: "" }), /RangeError.*"password"/);
  for (const level of [-1, 1.5, 10]) {
    await assert.rejects(createZip("a.zip", [], { level }), /RangeError.*"level" must be/);
  }
});
