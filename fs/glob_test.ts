import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { existsSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import picomatch from "picomatch";
import { NEEDS_LINKS } from "../tests/support/file_system.ts";
import { fc } from "../tests/support/property.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { isWindows } from "../tests/support/windows.ts";
import { glob } from "./glob.ts";
import { matchesGlob } from "./matches_glob.ts";

const tree = (names) => tempDir(Object.fromEntries(names.map((name) => [name, ""])));
const slashed = (path) => path.replaceAll("\\", "/");
const PROJECT = [".env", ".git/HEAD", "a.ts", "lib/c.js", "src/.x.ts", "src/b.ts", "src/deep/d.ts"];

test("glob() finds files by one pattern or several, each once", async () => {
  using dir = tree(PROJECT);
  const find = (patterns, options) => glob(patterns, { cwd: dir.path, ...options });
  assert.deepEqual(await find("**/*.ts"), ["a.ts", "src/b.ts", "src/deep/d.ts"]);
  assert.deepEqual(await find(["src/*", "./src/b.ts", "*/b.*"]), ["src/b.ts"]);
  assert.deepEqual(await find("{lib,src/deep}/*"), ["lib/c.js", "src/deep/d.ts"]);
  assert.deepEqual(await find("**", { dot: true }), PROJECT);
  assert.deepEqual(await find([".*", ".git/*"]), [".env", ".git/HEAD"]);
  assert.deepEqual(await find(["missing/**", "a.ts/**", "a.ts/x", "src"]), []);
  assert.deepEqual(await find([]), []);
  assert.deepEqual(await find("a.ts", { cwd: pathToFileURL(dir.path) }), ["a.ts"]);
});

test("glob() leaves out what ! and ignore match, folders with all they hold", async () => {
  using dir = tree(PROJECT);
  const find = (patterns, options) => glob(patterns, { cwd: dir.path, ...options });
  assert.deepEqual(await find(["!**/deep", "**/*.ts"]), ["a.ts", "src/b.ts"]);
  assert.deepEqual(await find(["!src/*.ts", "src/b.ts"]), []);
  assert.deepEqual(await find("!src/**"), ["a.ts", "lib/c.js"]);
  assert.deepEqual(await find("**", { dot: true, ignore: ["**/*.ts", "*/"] }), [".env"]);
  assert.deepEqual(await find("!(src)/*"), ["lib/c.js"]);
});

test("glob() finds folders by type, or by a final slash", async () => {
  using dir = tree(PROJECT);
  const find = (patterns, type) => glob(patterns, { cwd: dir.path, type });
  assert.deepEqual(await find("**", "directory"), ["lib", "src", "src/deep"]);
  assert.deepEqual(await find("src/**", "any"), ["src", "src/b.ts", "src/deep", "src/deep/d.ts"]);
  assert.deepEqual(await find(["l*/", "*"]), ["a.ts", "lib"]);
  assert.deepEqual(await find("*/", "file"), []);
});

test("glob() takes absolute patterns and ones that climb, in a folder with any name", async () => {
  using dir = tree(["p/[x] (1)/a.ts", "p/[x] (1)/skip/s.ts", "p/o/b.ts", "p/o/skip/s.ts", "z.ts"]);
  const cwd = dir.at("p/[x] (1)");
  const find = (patterns, options) => glob(patterns, { cwd, ignore: "**/skip", ...options });
  assert.deepEqual(await find(["../o/**", "*.ts"]), ["../o/b.ts", "a.ts"]);
  assert.deepEqual(await find(["../*/*.ts", "*.ts"]), ["../o/b.ts", "a.ts"]);
  assert.deepEqual(await find(`${slashed(dir.path)}/**`), ["../../z.ts", "../o/b.ts", "a.ts"]);
  assert.deepEqual(await find("**", { ignore: `${slashed(dir.path)}/**/skip` }), ["a.ts"]);
  assert.deepEqual(await find("*", { absolute: true }), [slashed(`${cwd}/a.ts`)]);
  assert.deepEqual(
    await find("../../**", { absolute: true }),
    [`${cwd}/a.ts`, dir.at("p/o/b.ts"), dir.at("z.ts")].map(slashed),
  );
});

test(
  "glob() enters links that are named, others on request, and no loop",
  NEEDS_LINKS,
  async () => {
    using dir = tree(["real/a.ts", "src/b.ts"]);
    symlinkSync("../real", dir.at("src/linked"));
    symlinkSync("..", dir.at("src/up"));
    symlinkSync("b.ts", dir.at("src/c.ts"));
    symlinkSync("gone", dir.at("src/dangling.ts"));
    const find = (patterns, options) => glob(patterns, { cwd: dir.at("src"), ...options });
    assert.deepEqual(await find("**/*.ts"), ["b.ts", "c.ts"]);
    assert.deepEqual(await find("**", { followSymlinks: true }), ["b.ts", "c.ts", "linked/a.ts"]);
    assert.deepEqual(await find("linked/*"), ["linked/a.ts"]);
    assert.deepEqual(await find("LINKED/*", { caseSensitive: false }), ["linked/a.ts"]);
    assert.deepEqual(await find("**", { followSymlinks: true, maxDepth: 1 }), ["b.ts", "c.ts"]);
    assert.deepEqual(await find(["linked/*", "**/b.ts"]), ["b.ts", "linked/a.ts"]);
    assert.deepEqual(await find("*", { type: "directory" }), ["linked", "up"]);
    for (const pattern of ["d*", "dangling.ts"]) {
      assert.deepEqual(await find(pattern), []);
      assert.deepEqual(await find(pattern, { type: "any" }), ["dangling.ts"]);
    }
  },
);

test("glob() gives in sorted order the files that picomatch and matchesGlob() accept", async () => {
  const folders = ["", "a/", "a-/", ".b/", "a/a/", "a/c/", "c/.b/", "c/a/c/"];
  const files = folders.flatMap((folder) => ["a.ts", "a0", ".d", "c.js"].map((n) => folder + n));
  using dir = tree(files);
  const segment = fc.constantFrom("*", "**", "a", "a*", "{a,c}", "?", ".b", "*.ts", "[a-c].*");
  // picomatch lets "x/**" match a file x.
  const pattern = fc.array(segment, { minLength: 1, maxLength: 4 })
    .map((parts) => parts.join("/").replace(/\*\*$/, "**/*"));
  const patterns = fc.array(pattern, { minLength: 1, maxLength: 3 });
  await fc.assert(fc.asyncProperty(patterns, fc.boolean(), async (list, dot) => {
    const expected = files.filter((file) => picomatch(list, { dot })(file)).sort();
    assert.deepEqual(await glob(list, { cwd: dir.path, dot }), expected);
    assert.deepEqual(files.filter((file) => matchesGlob(file, list, { dot })).sort(), expected);
  }));
});

test("glob() takes brackets as a set, and as their own text", async () => {
  const names = ["[...slug]", "[[...all]]", "[a-z]", "[id]"];
  using dir = tree([...names.map((name) => `app/${name}/a.css`), "[id].ts", "i.js"]);
  for (const name of names) {
    assert.deepEqual(await glob(`app/${name}/*.css`, { cwd: dir.path }), [`app/${name}/a.css`]);
  }
  assert.deepEqual(await glob("[id].[jt]s", { cwd: dir.path }), ["[id].ts", "i.js"]);
});

test("glob() finds cwd itself as a dot", async () => {
  using dir = tree(["src/a.ts"]);
  const find = (patterns, options) => glob(patterns, { cwd: dir.path, ...options });
  for (const pattern of [".", "./", "src/..", slashed(dir.path)]) {
    assert.deepEqual(await find(pattern, { type: "directory" }), ["."]);
  }
  assert.deepEqual(await find([".", "*", ".*"], { type: "any", dot: true }), [".", "src"]);
  assert.deepEqual(await find("./", { absolute: true }), [slashed(dir.path)]);
  assert.deepEqual(await find("."), []);
  assert.deepEqual(await find("{,x}", { type: "any" }), []);
  assert.equal(matchesGlob("./", "."), true);
});

test("glob() ignores letter case on request, and gives the names that the disk has", async () => {
  using dir = tree(["Src/Été.TS", "Src/Skip/b.ts", "Docs/README.md"]);
  const find = (patterns, cwd = dir.path) =>
    glob(patterns, { cwd, caseSensitive: false, ignore: "**/SKIP" });
  assert.deepEqual(await find(["SRC/**/é*.ts", "src/*/*", "docs/readme.MD"]), [
    "Docs/README.md",
    "Src/Été.TS",
  ]);
  assert.deepEqual(await find("../{src,docs}/*", dir.at("Src")), ["../Docs/README.md", "Été.TS"]);
  assert.deepEqual(await glob("*/*.ts", { cwd: dir.path }), []);
  assert.equal(matchesGlob("A/b", "a/B"), false);
  assert.equal(matchesGlob("A/b", "a/B", { caseSensitive: false }), true);
});

test("glob() treats the letter case of a pattern the same, whatever patterns are beside it", async () => {
  using dir = tree(["a.json", "lib/src/b.ts", "src/a.ts"]);
  const find = (patterns) => glob(patterns, { cwd: dir.path });
  const ignoresCase = existsSync(dir.at("SRC"));
  for (const path of ["SRC/a.ts", "lib/SRC/b.ts"]) {
    const pattern = path.replace(/.\.ts$/, "*.ts");
    const alone = ignoresCase ? [path] : [];
    assert.deepEqual(await find(pattern), alone);
    assert.deepEqual(await find([pattern, "**/*.json"]), [...alone, "a.json"].sort());
  }
  assert.deepEqual(await find(["*/SRC/*", "*/A.ts"]), []);
});

test("glob() stops at maxDepth", async () => {
  using dir = tree(PROJECT);
  const find = (patterns, maxDepth, options) =>
    glob(patterns, { cwd: dir.path, maxDepth, ...options });
  assert.deepEqual(await find("**", 1, { type: "any" }), ["a.ts", "lib", "src"]);
  assert.deepEqual(await find("**/*.ts", 2), ["a.ts", "src/b.ts"]);
  assert.deepEqual(await find(["src/b.ts", "src/deep/d.ts"], 2), ["src/b.ts"]);
  assert.deepEqual(await find("../**", 1, { cwd: dir.at("src") }), ["../a.ts", "b.ts"]);
});

test("glob() says what to do about a Windows path as a pattern", {
  skip: !isWindows && "elsewhere a backslash only escapes",
}, async () => {
  for (const pattern of ["C:\\src\\*.ts", "!c:\\src", "\\\\server\\share\\*"]) {
    await assert.rejects(glob(pattern), { name: "RangeError", message: /"\/".*"cwd"/ });
  }
});

test("glob() aborts, and refuses wrong arguments and a missing cwd", async () => {
  using dir = tree(PROJECT);
  const controller = new AbortController();
  const running = glob("**", { cwd: dir.path, signal: controller.signal });
  controller.abort("stop");
  await assert.rejects(running, (reason) => reason === "stop");
  assert.deepEqual(getEventListeners(controller.signal, "abort"), []);
  await assert.rejects(glob("a", { cwd: dir.at("no") }), { code: "ENOENT", path: dir.at("no") });
  await assert.rejects(glob("a", { cwd: dir.at("a.ts") }), { code: "ENOTDIR" });
  for (const patterns of ["", [1], /a/, "*/../a"]) {
    await assert.rejects(glob(patterns), /"patterns"/);
  }
  for (
    const options of [{ type: "dir" }, { dot: 1 }, { ignore: /a/ }, { ignore: "!a" }, {
      maxDepth: 0,
    }, { caseSensitive: "no" }]
  ) {
    await assert.rejects(glob("a", options), new RegExp(`"${Object.keys(options)[0]}" must be`));
  }
});
