import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { chmodSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { waitUntil } from "../../async/wait_until.ts";
import { downloadToFile } from "../../io/download_to_file.ts";
import { startScript } from "../support/child.ts";
import { openFiles } from "../support/faults.ts";
import { serve } from "../support/http.ts";
import { releasedFile, skipWithoutRelease } from "../support/released.ts";
import { tempDir, treeOf } from "../support/temp_dir.ts";
import { isWindows, skipUnderWine } from "../support/windows.ts";

const [OLD, NEW] = ["0123456789", "abcdefghij"];
const DATE = "Sat, 01 Jan 2000 00:00:00 GMT";
const digest = (text) => createHash("sha256").update(text).digest("hex");

/** A file server whose behaviour a test changes. It cuts a body at each offset in `cuts`. */
async function setUp(settings = {}) {
  const dir = tempDir({ file: "kept" });
  const site = { body: OLD, headers: { etag: '"1"' }, cuts: [4], asked: [], ...settings };
  const partSize = () => statSync(dir.at(".file.part"), { throwIfNoEntry: false })?.size;
  const server = await serve((request, response) => {
    if (site.redirect && request.url === "/") {
      return response.writeHead(302, { location: site.redirect }).end();
    }
    const { range, "if-range": condition } = request.headers;
    const { body, headers } = site;
    site.asked.push([range, condition].join(" ").trim());
    const holds = !condition || site.ignoresIfRange || Object.values(headers).includes(condition);
    const start = range && holds && !site.ignoresRange ? site.start ?? parseInt(range.slice(6)) : 0;
    if (start >= body.length) return response.writeHead(416).end();
    const end = Math.min(body.length, start ? start + (site.most ?? Infinity) : Infinity);
    response.writeHead(start ? 206 : 200, {
      ...headers,
      ...start && { "content-range": `bytes ${start}-${end - 1}/${body.length}` },
      "content-length": end - start,
    });
    const cut = site.cuts.shift();
    if (cut === undefined) return response.end(body.slice(start, end));
    response.write(body.slice(start, cut));
    // A runtime drops what it has not delivered when the connection breaks.
    if (!site.stalls) waitUntil(() => partSize() === cut).then(() => request.socket.destroy());
  });
  const get = (options, url = server.url) =>
    downloadToFile(url, dir.at("file"), { resume: true, maxRetryDelay: 1, ...options });
  return {
    dir,
    site,
    server,
    get,
    partSize,
    async fail(options, url) {
      await assert.rejects(get(options, url), /Cannot download/);
      assert.deepEqual([readFileSync(dir.at("file"), "utf8"), openFiles(dir.path)], ["kept", []]);
    },
    async [Symbol.asyncDispose]() {
      await server[Symbol.asyncDispose]();
      dir[Symbol.dispose]();
    },
  };
}

test("a resumed download goes on after each cut, and counts the whole file", async () => {
  await using it = await setUp({ cuts: [4, 7] });
  chmodSync(it.dir.at("file"), 0o640);
  const seen = [];
  await it.get({ retries: 2, sha256: digest(OLD), onProgress: (each) => seen.push(each) });
  assert.deepEqual(it.site.asked, ["", 'bytes=4- "1"', 'bytes=7- "1"']);
  assert.deepEqual(seen, [0, 4, 4, 7, 7, 10].map((loaded) => ({ loaded, total: 10 })));
  assert.deepEqual(treeOf(it.dir.path), { file: OLD });
  if (!isWindows) assert.equal(statSync(it.dir.at("file")).mode & 0o777, 0o640);
});

test("a download goes on from what a killed process left", async () => {
  await using it = await setUp({ stalls: true });
  const url = `${it.server.url}/?token=secret`;
  await using child = startScript(
    `import process from "node:process";
    import { downloadToFile } from "@/io/download_to_file.ts";
    await downloadToFile(process.argv[2], process.argv[3], { resume: true });`,
    { args: [url, it.dir.at("file")] },
  );
  await waitUntil(() => it.partSize() === 4, { timeout: 60_000 });
  child.process.kill("SIGKILL");
  await child.done;
  assert.doesNotMatch(JSON.stringify(treeOf(it.dir.path)), /secret/);
  await it.get({}, url);
  assert.deepEqual([it.site.asked, treeOf(it.dir.path)], [["", 'bytes=4- "1"'], { file: OLD }]);
});

test("a download goes on from a part in its stored format, also a complete one", async () => {
  for (const [part, asked] of [["012", 'bytes=3- "1"'], [OLD, 'bytes=9- "1"']]) {
    await using it = await setUp({ cuts: [] });
    it.dir.write(".file.part", part);
    it.dir.write(
      ".file.part.json",
      `{"version":1,"url":"${digest(`${it.server.url}/`)}","etag":"\\"1\\"",` +
        '"lastModified":null,"validator":"\\"1\\"","size":10}',
    );
    await it.get();
    assert.deepEqual([it.site.asked, treeOf(it.dir.path)], [[asked], { file: OLD }]);
  }
});

const changed = { body: NEW, headers: { etag: '"2"' } };
const RANGE = 'bytes=4- "1"';
for (
  const [what, before, after, asked] of [
    ["changes the file", {}, changed, [RANGE]],
    ["ignores Range", {}, { ignoresRange: true }, [RANGE]],
    ["changes the file and ignores If-Range", {}, { ...changed, ignoresIfRange: true }, [
      RANGE,
      "",
    ]],
    ["changes the size but not the tag", {}, { body: `${NEW}k` }, [RANGE, ""]],
    ["has a shorter file", {}, { body: "ab" }, [RANGE, ""]],
    ["sends another range", {}, { start: 6 }, [RANGE, ""]],
    ["sends short ranges", {}, { most: 4 }, [RANGE, 'bytes=8- "1"']],
    ["gives only a date", { headers: { "last-modified": DATE } }, {}, [`bytes=4- ${DATE}`]],
    ["gives a date of this second", { headers: { "last-modified": DATE, "date": DATE } }, {}, [""]],
    ["gives a weak tag and a date", { headers: { "etag": 'W/"1"', "last-modified": DATE } }, {
      body: NEW,
    }, [""]],
    ["gives only a weak tag", { headers: { etag: 'W/"1"' } }, { body: NEW }, [""]],
  ]
) {
  test(`a resumed download is right when the server ${what}`, async () => {
    await using it = await setUp(before);
    await it.fail();
    Object.assign(it.site, after, { asked: [] });
    await it.get();
    assert.deepEqual([it.site.asked, treeOf(it.dir.path)], [asked, { file: it.site.body }]);
  });
}

test("a checksum stands in for a tag, and a part that spoils it is thrown away", async () => {
  await using it = await setUp({ headers: {} });
  const options = { sha256: digest(OLD) };
  await it.fail(options);
  it.dir.write(".file.part", "xxxx");
  await it.get(options);
  assert.deepEqual([it.site.asked, treeOf(it.dir.path)], [["", "bytes=4-", ""], { file: OLD }]);
});

test("a part goes when its download is refused, or the URL is another", async () => {
  for (const options of [{ sha256: digest(NEW) }, { maxBytes: 9 }]) {
    await using it = await setUp();
    await it.fail();
    await it.fail(options);
    assert.deepEqual(treeOf(it.dir.path), { file: "kept" });
  }
  await using it = await setUp();
  await it.fail();
  it.site.body = NEW;
  await it.get({}, `${it.server.url}/other`);
  assert.deepEqual(treeOf(it.dir.path), { file: NEW });
});

test("resumed downloads to one path take turns, also through a link", {
  skip: skipUnderWine("links cannot be made"),
}, async () => {
  await using it = await setUp();
  await it.fail();
  symlinkSync("file", it.dir.at("link"));
  await Promise.all([it.get(), downloadToFile(it.server.url, it.dir.at("link"), { resume: true })]);
  assert.deepEqual(treeOf(it.dir.path), { file: OLD, link: "-> file" });
});

test("a server that always compresses is downloaded from whole", async () => {
  await using it = await setUp({
    body: gzipSync(OLD),
    headers: { "etag": '"1"', "content-encoding": "gzip" },
    cuts: [],
  });
  await it.get();
  assert.deepEqual(treeOf(it.dir.path), { file: OLD });
});

test("a resumed download into a missing folder names the file, and asks for nothing", async () => {
  await using it = await setUp();
  const path = it.dir.at("no/file");
  await assert.rejects(downloadToFile(it.server.url, path, { resume: true }), {
    code: "ENOENT",
    path,
    message: /no[/\\]file'$/,
  });
  assert.deepEqual(it.site.asked, []);
});

test("resume refuses a request that it cannot repeat", async () => {
  await using it = await setUp();
  await assert.rejects(it.get({ resume: "yes" }), /"resume" must be a boolean/);
  await assert.rejects(it.get({ init: { method: "POST" } }), /"init.method" must be/);
  await assert.rejects(
    it.get({ init: { headers: { Range: "bytes=1-" } } }),
    /"init.headers.range"/,
  );
  assert.deepEqual(it.site.asked, []);
});

test("a download starts over if it is redirected to another path, but not another query", async () => {
  for (
    const [redirect, body, asked] of [["/v2", NEW, [RANGE, ""]], ["/v1?sig=b", OLD, [RANGE]]]
  ) {
    await using it = await setUp({ redirect: "/v1?sig=a" });
    await it.fail();
    Object.assign(it.site, { redirect, body, asked: [] });
    await it.get();
    assert.deepEqual([it.site.asked, treeOf(it.dir.path)], [asked, { file: body }]);
  }
});

test("a download with the same checksum continues from a new URL, with any ETag", async () => {
  await using it = await setUp();
  const options = { sha256: digest(OLD) };
  await it.fail(options, `${it.server.url}/a?sig=1`);
  it.site.headers = { etag: '"mirror"' };
  await it.get(options, `${it.server.url}/a?sig=2`);
  assert.deepEqual([it.site.asked, treeOf(it.dir.path)], [["", "bytes=4-"], { file: OLD }]);
});

test("a part with bytes from two URLs is never continued without a checksum", async () => {
  for (const [path, redirect] of [["/other", "/v1"], ["/", "/v2"]]) {
    await using it = await setUp({ redirect: "/v1", cuts: [4, 7] });
    await it.fail();
    Object.assign(it.site, { redirect, body: NEW });
    await it.fail({ sha256: digest(NEW) }, it.server.url + path);
    Object.assign(it.site, { redirect: "/v1", body: OLD });
    await it.get();
    assert.deepEqual(treeOf(it.dir.path), { file: OLD });
  }
});

test(
  "a download continues from a part that release 1.1.0 left",
  { skip: skipWithoutRelease },
  async () => {
    const released = await import(releasedFile("io/download_to_file.ts", "1.1.0"));
    for (
      const [settings, asked, options, path = ""] of [
        [{ redirect: "/v1" }, RANGE],
        [{ headers: { "last-modified": DATE } }, `bytes=4- ${DATE}`],
        [{ headers: { "etag": 'W/"1"', "last-modified": DATE } }, "bytes=4-"],
        [{}, "bytes=4-", { sha256: digest(OLD) }, "/?sig=2"],
      ]
    ) {
      await using it = await setUp(settings);
      await assert.rejects(
        released.downloadToFile(it.server.url, it.dir.at("file"), { ...options, resume: true }),
      );
      await it.get(options, it.server.url + path);
      assert.deepEqual([it.site.asked, treeOf(it.dir.path)], [["", asked], { file: OLD }]);
    }
  },
);
