import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { ENTRIES } from "../../tools/files.ts";
import { denoPath, ROOT } from "../../tools/runtime.ts";
import { SYSTEM_TOPICS } from "../../tools/structure.ts";
import { createZip } from "../../zip/create_zip.ts";
import { runCommand } from "../support/child.ts";
import { serve } from "../support/http.ts";
import { skip as skipWithoutRedis, startRedis } from "../support/redis.ts";
import { tempDir } from "../support/temp_dir.ts";

/**
 * A use of each system function `f`. The working folder holds `box/`, with `a.json`, `a.zip` and
 * `config/` in it. `box` is its absolute path, and `url` is that of a server.
 */
const USES = {
  "loadConfig": "assert.equal(f(SETTINGS).value.port, 80)",
  "watchConfig": "f(SETTINGS, () => {}).close()",
  "parseEnv": "f('A=1')",
  "resolveOptions": "f({ a: 1 }, {})",
  "copyFile moveFile": "f('box/a.json', 'box/b.json')",
  "createUniqueFile": "f('box', 'a.json')",
  "ensureDir touch": "f('box/new')",
  "remove listDir readJsonDir emptyDir exists": "f('box/config')",
  "readLines readLinesSync readJsonLines": "Array.fromAsync(f('box/a.json'))",
  "walk": "Array.fromAsync(f('box'))",
  "fileAge modifiedTime isFile isDirectory hashFile hashFileSync detectMime": "f('box/a.json')",
  "readJson readJsonSync readText readTextSync": "f('box/a.json')",
  "getExtension stripExtension sanitizeFilename mimeForExtension extensionForMime": "f('a.json')",
  "writeFileAtomic writeJson replaceExtension": "f('box/a.json', 'text')",
  "download downloadToDataUri": "f(url, { sha256 })",
  "copy move": "f('box/config', 'box/new/config')",
  "ensureFile": "f('box/new/a.txt')",
  "ensureSymlink": "f('a.json', 'box/link')",
  "findUp": "assert.ok(await f('a.json', { cwd: 'box/config', stopAt: 'box' }))",
  "glob": "assert.equal((await f('box/**/*.json')).length + (await f(box + '/*.zip')).length, 3)",
  "matchesGlob": "f('a.json', '*.json')",
  "tempDir": "f().then((dir) => dir.close())",
  "withFileLock updateJson": "f('box/a.json', () => 1)",
  "writeJsonLines": "f('box/a.json', [1]); await f('box/a.json', [2], { append: true })",
  "downloadToDir": "f(url, 'box')",
  "downloadToFile": "f(url, 'box/a.json'); await f(url, 'box/a.json', { resume: true })",
  "pipeToFile": "f(new Blob(['a']).stream(), 'box/a.json')",
  "readAll": "f(new Blob(['a']).stream())",
  "streamLines streamJsonLines": "Array.fromAsync(f(new Blob(['1'])))",
  "contentType parseMediaType": "f('text/plain')",
  "formatMediaType": "f({ type: 'text/plain' })",
  "MimeTable": "new f()",
  "isMime": "f('box/a.json', '*/*')",
  "sniffMime": "f(Uint8Array.of(1))",
  "getUnusedPort": "f({ host: '127.0.0.1' })",
  "isPortInUse": "f(Number(new URL(url).port), { host: '127.0.0.1' })",
  "captureOutput onExit": "f(() => {})",
  "readStdin readStdinSync runtimeVersion": "f()",
  "createZip": "f('box/b.zip', ['box/config']); await f('box/c.zip', ['config'], { cwd: 'box' })",
  "extractZip": "f('box/a.zip', 'box/out'); await f('box/a.zip', 'box', { overwrite: true })",
  "listZip": "f('box/a.zip')",
  "openZip": "f('box/a.zip').then((zip) => zip.read('config/config.json'))",
  "zipBytes": "f([{ name: 'a', data: 'a' }], { password: 'a' })",
  "zipStream": "Array.fromAsync(f([{ name: 'a', data: 'a' }]))",
};

const PRELUDE = `
  import assert from "node:assert/strict";
  const [box, url] = Deno.args;
  const sha256 = "ca978112ca1bbdcafac231b39a23dc4da786eff8147c4e72b9807785afee48bb";
  const SETTINGS = { dir: "box/config", envPrefix: "APP", defaults: { port: 1 } };
`;

/** The narrowest form of a flag, as docs/deno.md gives it. */
function narrow(flag, name, url) {
  if (name === "ensureSymlink") return flag;
  if (flag === "--allow-net") {
    return `${flag}=${new URL(url)[name === "getUnusedPort" ? "hostname" : "host"]}`;
  }
  if (flag !== "--allow-env") return `${flag}=box`;
  if (/Mime$/.test(name)) return "--ignore-env";
  return `${flag}=${name === "tempDir" ? "TMPDIR,TMP,TEMP" : "APP_*"}`;
}

const sources = Object.values(ENTRIES).filter((file) => SYSTEM_TOPICS.includes(file.split("/")[1]))
  .map((file) => readFileSync(join(ROOT, file), "utf8")).join("\n");

/** The flags that the JSDoc of a function names, in its first overload that is not hidden. */
function documentedFlags(name) {
  const declaration = new RegExp(`^export (async )?(function|class) ${name}\\b`, "gm");
  const comment = [...sources.matchAll(declaration)]
    .map(({ index }) => sources.slice(sources.lastIndexOf("\n/**", index), index))
    .find((text) => !text.includes("@ignore"));
  // A later sentence may name what only some arguments need.
  const requires = /Requires [^]*?\.\s/.exec(comment)?.[0] ?? "";
  return [...new Set(requires.match(/allow-[a-z]+/g))].map((flag) => `--${flag}`).sort();
}

/** The flags that the table of docs/deno.md gives for a function. */
function guideFlags(name) {
  const row = readFileSync(join(ROOT, "docs/deno.md"), "utf8").split("\n")
    .map((line) => line.split("|")).find((cells) => cells[1]?.includes(`\`${name}\``));
  return (row?.[2].match(/\w+/g) ?? []).map((kind) => `--allow-${kind}`).sort();
}

async function runDeno(code, flags, url = "") {
  using dir = tempDir({ "box/a.json": "{}", "box/config/config.json": "{}", "use.js": code });
  const box = dir.at("box");
  await createZip(join(box, "a.zip"), ["config"], { cwd: box });
  const config = `--config=${ROOT}deno.json`;
  return await runCommand(
    [denoPath(), "run", "--no-prompt", config, ...flags, "use.js", box, url],
    {
      cwd: dir.path,
      input: "",
      env: { APP_PORT: "80", TMPDIR: box },
    },
  );
}

test("importing an entry needs no permission", async () => {
  const code = Object.keys(ENTRIES).map((entry) => `import "@haversack/util${entry.slice(1)}";`);
  const { status, stdout, stderr } = await runDeno(code.join("\n"), []);
  assert.deepEqual([status, stdout, stderr], [0, "", ""]);
});

for (const topic of SYSTEM_TOPICS) {
  test(`each function of ${topic} needs the permissions that are documented, in their narrowest form`, async () => {
    await using server = await serve((_, response) => response.end("a"));
    const faults = [];
    for (const name of Object.keys(await import(`../../${topic}/mod.ts`))) {
      const use = Object.entries(USES).find(([names]) => names.split(" ").includes(name))?.[1];
      assert.ok(use, `${name} has no entry in USES`);
      const [source, built] = [
        `@haversack/util/${topic}`,
        pathToFileURL(join(ROOT, "dist/node", topic, "mod.js")),
      ].map((entry) => `import { ${name} as f } from "${entry}"; ${PRELUDE} await ${use};`);
      const flags = documentedFlags(name);
      assert.deepEqual(guideFlags(name), flags, `docs/deno.md on ${name}`);
      const narrowest = flags.map((flag) => narrow(flag, name, server.url));
      const runs = [[source, narrowest], [built, narrowest]];
      if (flags.length > 0) runs.push([built, flags]);
      await Promise.all(runs.map(async ([code, grant]) => {
        const { status, stderr } = await runDeno(code, grant, server.url);
        if (status !== 0) faults.push(`${name} fails with ${grant}: ${stderr}`);
      }));
      for (const flag of flags) {
        const { stderr } = await runDeno(source, flags.filter((it) => it !== flag), server.url);
        if (!stderr.includes(flag)) faults.push(`${name} does not ask for ${flag}: ${stderr}`);
      }
    }
    assert.equal(faults.join("\n"), "");
  });
}

async function assertRuns(code, flags, url) {
  const { status, stderr } = await runDeno(PRELUDE + code, flags, url);
  assert.deepEqual([status, stderr], [0, ""]);
}

test("without access to the environment, sniffMime() names --ignore-env", async () => {
  const code = `import { sniffMime } from "@haversack/util/mime";
    await assert.rejects(sniffMime(Uint8Array.of(1)), { name: "NotCapable", message: /--ignore-env/ });`;
  await assertRuns(code, []);
});

test("a download that is redirected to a host without a grant is not retried", async () => {
  await using other = await serve((_, response) => response.end("a"));
  await using server = await serve((_, to) => to.writeHead(302, { location: other.url }).end());
  const code = `import { download } from "@haversack/util/io";
    await assert.rejects(download(url, { retries: 2 }), { name: "NotCapable" });`;
  await assertRuns(code, [`--allow-net=${new URL(server.url).host}`], server.url);
  assert.deepEqual([server.requests, other.requests], [1, 0]);
});

const useBackends = (store, backend) => `
  const { SharedCache } = await import("@haversack/util/cache");
  const { JobQueue } = await import("@haversack/util/workqueue");
  await using cache = new SharedCache({ store: ${store}, timeout: 60_000 });
  assert.equal(await cache.getOrLoad("a", () => 1), 1);
  await using queue = new JobQueue({ backend: ${backend} });
  await queue.work({ double: (n) => n * 2 });
  assert.equal(await (await queue.add("double", 2)).result(), 4);`;

test("a cache and jobs on SQLite need only the database's folder", async () => {
  const code = `import { sqliteStore } from "@haversack/util/cache/sqlite";
    import { sqliteBackend } from "@haversack/util/workqueue/sqlite";
    ${
    useBackends('sqliteStore({ path: "box/cache.db" })', 'sqliteBackend({ path: "box/jobs.db" })')
  }`;
  await assertRuns(code, ["--allow-read=box", "--allow-write=box"]);
});

test("a cache and jobs on Redis need only the server", { skip: skipWithoutRedis }, async () => {
  await using redis = await startRedis();
  const code = `import { redisStore } from "@haversack/util/cache/redis";
    import { bullmqBackend } from "@haversack/util/workqueue/bullmq";
    import { Redis } from "${import.meta.resolve("ioredis")}";
    const client = new Redis(url);
    { ${useBackends("redisStore(client)", "bullmqBackend({ name: 'a', url })")} }
    client.disconnect();`;
  await assertRuns(code, [`--allow-net=${new URL(redis.url).host}`, "--ignore-env"], redis.url);
});

test("an outbox on SQLite needs only the database's folder", async () => {
  const code = `import { JobQueue } from "@haversack/util/workqueue";
    import { sqliteOutbox } from "@haversack/util/workqueue/sqlite-outbox";
    import { DatabaseSync } from "node:sqlite";
    await using queue = new JobQueue();
    await using outbox = await sqliteOutbox(queue, { path: "box/a.db" });
    assert.ok(outbox.add(new DatabaseSync("box/a.db"), "a", 1));`;
  await assertRuns(code, ["--allow-read=box", "--allow-write=box"]);
});
