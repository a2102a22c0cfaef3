import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { skipWithout } from "../tests/support/programs.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { isWine, skipOnWindows } from "../tests/support/windows.ts";
import { contentsOf, forgeZip, noise, prose } from "../tests/support/zip.ts";
import { JUDGES, run } from "../tests/support/zip_judges.ts";
import { denoPath, ROOT } from "../tools/runtime.ts";
import { createZip, extractZip, listZip, openZip, zipBytes } from "./mod.ts";

const infoZip = { skip: skipWithout("zip") || skipWithout("unzip") };
const sevenZip = { skip: skipWithout("7z") };
const password = "correct horse";
const python = { skip: skipWithout("python3") };

function runPython(cwd, code) {
  return run(cwd, "python3", "-c", `import os, zipfile\n${code}`);
}

function project() {
  const dir = tempDir({
    "in/read me.txt": "hello",
    "in/empty": "",
    "in/bin/run": "#!/bin/sh",
    "in/日本語/é.txt": prose(20_000),
    "in/text": prose(1_700_000),
    "in/noise": noise(600_000),
  });
  fs.mkdirSync(dir.at("in/hollow"), 0o700);
  fs.chmodSync(dir.at("in/bin/run"), 0o775);
  for (const name of Object.keys(contentsOf(dir.at("in")))) {
    fs.utimesSync(dir.at("in", name), 1_600_000_001, 1_600_000_001);
  }
  return dir;
}

test("unzip restores what createZip() writes and appends", infoZip, async () => {
  using dir = project();
  fs.symlinkSync("bin/run", dir.at("in/link"));
  for (const level of [0, 6]) {
    await createZip(dir.at("a.zip"), ".", { cwd: dir.at("in"), level });
    await createZip(dir.at("a.zip"), "bin", { cwd: dir.at("in"), append: true });
    await run(dir.path, "unzip", "-q", "a.zip", "-d", `out${level}`);
    assert.deepEqual(contentsOf(dir.at(`out${level}`), true), contentsOf(dir.at("in"), true));
  }
});

test("extractZip() restores what zip writes, also as Zip64 or a stream", infoZip, async () => {
  using dir = project();
  fs.symlinkSync("bin/run", dir.at("in/link"));
  for (const flag of ["-9", "-0", "-fz", "-fd"]) {
    // zip cannot stream a link.
    if (flag === "-fd") fs.rmSync(dir.at("in/link"));
    await run(dir.at("in"), "zip", "-qry", flag, `../${flag}.zip`, ".");
    await createZip(dir.at(`${flag}.zip`), "empty", { cwd: dir.at("in"), append: true });
    await run(dir.path, "unzip", "-tq", `./${flag}.zip`);
    await extractZip(dir.at(`${flag}.zip`), dir.at(flag));
    assert.deepEqual(contentsOf(dir.at(flag), true), contentsOf(dir.at("in"), true));
  }
});

test("extractZip() says that zip's archive is encrypted or split", infoZip, async () => {
  using dir = tempDir({ secret: noise(100_000) });
  await run(dir.path, "zip", "-qP", "password", "a.zip", "secret");
  await assert.rejects(extractZip(dir.at("a.zip"), dir.at("out")), /"secret" is encrypted/);
  await run(dir.path, "zip", "-qs", "64k", "b.zip", "secret");
  await assert.rejects(extractZip(dir.at("b.zip"), dir.at("out")), /split archive/);
});

for (const judge of JUDGES) {
  const { name, skip, readsAes } = judge;
  const assertGives = async (archive, expected, password?) => {
    using out = tempDir();
    await judge.extract(archive, out.path, password);
    assert.deepEqual(contentsOf(out.path), expected);
  };
  const settings = [{}, { level: 0 }, ...readsAes ? [{ password }, { password, level: 0 }] : []];

  test(`${name} reproduces what createZip() writes and appends`, { skip }, async () => {
    using dir = project();
    if (!isWine) fs.symlinkSync("bin/run", dir.at("in/link"));
    for (const setting of settings) {
      const options = { cwd: dir.at("in"), ...setting };
      await createZip(dir.at("a.zip"), ".", options);
      await createZip(dir.at("a.zip"), ["bin", "noise"], { ...options, append: true });
      await assertGives(dir.at("a.zip"), contentsOf(dir.at("in")), setting.password);
    }
  });

  test(`${name} reproduces what zipBytes() writes`, { skip }, async () => {
    using dir = project();
    if (!isWine) fs.symlinkSync("bin/run", dir.at("in/link"));
    const expected = contentsOf(dir.at("in"));
    const entries = () =>
      Object.entries(expected).map(([name, what]) => {
        if (what === "folder") return { name: `${name}/` };
        if (name === "link") return { name, data: "bin/run", mode: 0o120777 };
        return { name, data: fs.createReadStream(dir.at("in", name)), modified: Date.UTC(2040, 0) };
      });
    for (const setting of settings) {
      const archive = dir.write("a.zip", await zipBytes(entries(), setting));
      await assertGives(archive, expected, setting.password);
    }
  });

  test(`${name} reads an archive without entries`, { skip }, async () => {
    using dir = tempDir({ "a.zip": await zipBytes([]) });
    // It says so of every such archive, as a warning.
    if (name === "Info-ZIP") await assert.rejects(assertGives(dir.at("a.zip"), {}), /is empty/);
    else await assertGives(dir.at("a.zip"), {});
  });

  if (!readsAes) {
    test(`${name} cannot open an archive with a password`, { skip }, async () => {
      using dir = tempDir({ "a.zip": await zipBytes([{ name: "a", data: "b" }], { password }) });
      await assert.rejects(assertGives(dir.at("a.zip"), { a: "b" }, password), /compat|method/);
    });
    continue;
  }

  test(`${name} needs the password, which is taken as UTF-8`, { skip }, async () => {
    using dir = tempDir({ "a.zip": await zipBytes([{ name: "a", data: "b" }], { password }) });
    await assert.rejects(assertGives(dir.at("a.zip"), { a: "b" }, "wrong"), /password/i);
    dir.write("a.zip", await zipBytes([{ name: "a", data: "b" }], { password: "пароль" }));
    await assertGives(dir.at("a.zip"), { a: "b" }, "пароль");
  });
}

test("extractZip() decrypts what zip writes, also after an append", infoZip, async () => {
  using dir = project();
  await run(dir.at("in"), "zip", "-qrP", password, "../a.zip", ".");
  await createZip(dir.at("a.zip"), "empty", { cwd: dir.at("in"), append: true, password });
  await extractZip(dir.at("a.zip"), dir.at("out"), { password });
  assert.deepEqual(contentsOf(dir.at("out"), true), contentsOf(dir.at("in"), true));
});

test("a prefix may precede the Zip64 archive that zip makes of a pipe", infoZip, async () => {
  using dir = tempDir();
  await run(dir.path, "sh", "-c", "echo hi | zip -q s.zip - && (echo '#!/bin/sh'; cat s.zip) > a");
  using archive = await openZip(dir.at("a"));
  assert.equal(await archive.readText("-"), "hi\n");
});

test("a password is tried as UTF-8 and in the given encoding", infoZip, async () => {
  // With so many entries, the wrong spelling nearly always passes the first check of one.
  const files = Object.fromEntries(Array.from({ length: 600 }, (_, n) => [n, `file ${n}`]));
  using input = tempDir(files);
  using dir = tempDir();
  for (
    const [password, encoding, bytes, names = "0"] of [
      ["grün", "windows-1252", "gr\\374n", "*"],
      ["grün", "windows-1252", "grün"],
      ["5€", "latin1", "5\\200"],
      ["grün", "cp437", "gr\\201n"],
      ["表ｱa", "shift_jis", "\\225\\134\\261a"],
      ["密码", "gbk", "\\303\\334\\302\\353"],
    ]
  ) {
    const path = dir.at(`${crypto.randomUUID()}.zip`);
    await run(input.path, "sh", "-c", `zip -qP "$(printf '${bytes}')" "$0" ${names}`, path);
    using archive = await openZip(path, { password, encoding });
    for (const { name } of archive.entries) assert.equal(await archive.readText(name), files[name]);
    await extractZip(path, `${path}.out`, {
      password,
      encoding,
      filter: ({ name }) => name === "0",
    });
    const extracting = extractZip(path, dir.at("out"), { password: "grön", encoding });
    await assert.rejects(extracting, /password.* is wrong/);
  }
});

test("7-Zip opens an archive only if its password is below 100 characters", sevenZip, async () => {
  for (const password of ["x".repeat(99), "x".repeat(100)]) {
    using dir = tempDir({ "a.zip": await zipBytes([{ name: "a", data: "b" }], { password }) });
    const testing = run(dir.path, "7z", "t", `-p${password}`, "a.zip");
    await (password.length < 100 ? testing : assert.rejects(testing, /password/i));
  }
});

test("no wrong password gets past ZipCrypto's check of one byte", infoZip, async () => {
  using dir = tempDir({ secret: "the plans" });
  await run(dir.path, "zip", "-qP", password, "a.zip", "secret");
  const bytes = fs.readFileSync(dir.at("a.zip"));
  for (let guess = 0;; guess++) {
    using archive = await openZip(bytes, { password: `guess ${guess}` });
    const { message } = await archive.read("secret").then(assert.fail, (error) => error);
    if (/the password is wrong, or the archive is damaged/.test(message)) break;
    assert.match(message, /the password for "secret" is wrong/);
  }
});

test("extractZip() decrypts every cipher that 7-Zip writes", sevenZip, async () => {
  using dir = project();
  for (const way of ["em=ZipCrypto", "em=AES128", "em=AES192", "em=AES256", "m=Deflate64"]) {
    const flags = ["-mx=1", "-mem=AES256", `-m${way}`, `-p${password}`];
    await run(dir.at("in"), "7z", "a", "-tzip", ...flags, `../${way}.zip`, ".");
    const extract = (password) => extractZip(dir.at(`${way}.zip`), dir.at(way), { password });
    await assert.rejects(extract("wrong"), /ParseError.*password.* is wrong/);
    assert.equal(fs.existsSync(dir.at(way)), false);
    await extract(password);
    assert.deepEqual(contentsOf(dir.at(way)), contentsOf(dir.at("in")));
  }
});

test("times past 2038 go to and from Info-ZIP", infoZip, async () => {
  using dir = tempDir({ "in/a": "" });
  for (const year of [2037, 2040, 2100]) {
    const modified = new Date(Date.UTC(year, 5, 1, 12, 0, 1));
    fs.utimesSync(dir.at("in/a"), modified, modified);
    await run(dir.at("in"), "zip", "-q", `../${year}.zip`, "a");
    assert.deepEqual((await listZip(dir.at(`${year}.zip`)))[0].modified, modified);
    dir.write("ours.zip", await zipBytes([{ name: "b", data: "", modified }]));
    await run(dir.path, "unzip", "-qo", "ours.zip");
    assert.deepEqual(fs.statSync(dir.at("b")).mtime, modified);
  }
});

test("extractZip() reads what Python writes, and an append keeps its comment", python, async () => {
  using dir = project();
  await runPython(
    dir.at("in"),
    `with zipfile.ZipFile('../a.zip', 'w', zipfile.ZIP_DEFLATED) as archive:
      archive.comment = b'release 7'
      for root, folders, files in os.walk('.'):
        for name in folders + files: archive.write(os.path.join(root, name))`,
  );
  await extractZip(dir.at("a.zip"), dir.at("out"));
  assert.deepEqual(contentsOf(dir.at("out")), contentsOf(dir.at("in")));
  await createZip(dir.at("a.zip"), dir.write("added", "x"), { append: true });
  const code = "z = zipfile.ZipFile('a.zip'); print(z.testzip(), z.comment, z.read('added'))";
  assert.equal((await runPython(dir.path, code)).trim(), "None b'release 7' b'x'");
});

const deno = { skip: skipOnWindows("Deno does not start under Wine") };

/** Runs code on Deno, with only the given grants. */
function runOnDeno(dir, code, ...grants) {
  const script = dir.write(
    "script.ts",
    `import * as zip from "${new URL("./mod.ts", import.meta.url)}"; ${code}`,
  );
  const flags = ["--no-prompt", "--config", `${ROOT}deno.json`, ...grants];
  return run(dir.path, "env", `TMPDIR=${dir.at("tmp")}`, denoPath(), "run", ...flags, script);
}

test("under Deno, zip needs only its inputs and the folder that it writes to", deno, async () => {
  using dir = project();
  const data = Uint8Array.of(0x4b, 0x1c, 0x2d, 0x1f, 0x00, 0x00);
  const deflate64 = { name: "deflate64", method: 9, data, content: "a".repeat(1001) };
  dir.write("box/a.zip", forgeZip([deflate64]));
  const code = `await zip.createZip("box/a.zip", "in", { append: true, password: "a" });
    await zip.extractZip("box/a.zip", "out", { password: "a" });
    await zip.extractZip("box/a.zip", "out", { password: "a", overwrite: true });
    await zip.extractZip("box/a.zip", "box/new/deep", { password: "a" });
    console.log((await zip.listZip("box/a.zip")).length);`;
  const grants = ["--allow-read=in,box,out", "--allow-write=box,out"];
  assert.equal(await runOnDeno(dir, code, ...grants), "11\n");
  for (const dest of ["out", "box/new/deep"]) {
    assert.deepEqual(fs.readdirSync(dir.at(dest)).sort(), ["deflate64", "in"]);
  }
});

test("under Deno on a terminal, extractZip() asks for nothing beyond dest", {
  skip: deno.skip || python.skip,
}, async () => {
  using dir = tempDir({
    "a.zip": forgeZip([{ name: "a/b", content: "text" }]),
    "script.ts": `import { extractZip } from "${new URL("./mod.ts", import.meta.url)}";
      await extractZip("a.zip", "out");`,
  });
  // Python gives the program a terminal, and fails at a prompt instead of waiting.
  const onTerminal = `import os, pty, sys
def read(fd):
  output = os.read(fd, 65536)
  assert b"Allow?" not in output, output
  return output
sys.exit(pty.spawn(sys.argv[1:], read) and 1)`;
  const flags = ["--config", `${ROOT}deno.json`, "--allow-read=a.zip,out", "--allow-write=out"];
  const command = ["env", "-u", "DENO_NO_PROMPT", denoPath(), "run", ...flags, "script.ts"];
  await run(dir.path, "python3", "-c", onTerminal, ...command);
  assert.deepEqual(contentsOf(dir.at("out")), { "a": "folder", "a/b": "text" });
});

test("under Deno, a stream needs only TMPDIR and that folder", deno, async () => {
  using dir = tempDir({ "tmp/other": "" });
  const code = `const [entry] = await zip.listZip(zip.zipStream([{ name: "a", data: "b" }]));
    console.log(entry.name);`;
  const grants = ["--allow-env=TMPDIR", "--allow-read=tmp", "--allow-write=tmp"];
  assert.equal(await runOnDeno(dir, code, ...grants), "a\n");
});
