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
import { tempDir } from "../support/temp_dir.ts";

/** A use of each system function `f`, in a folder with `a.json`, `a.zip` and `config/`. */
const USES = {
  "loadConfig": "f()",
  "watchConfig": "f({}, () => {}).close()",
  "parseEnv": "f('A=1')",
  "resolveOptions": "f({ a: 1 }, {})",
  "copyFile moveFile": "f('a.json', 'b.json')",
  "createUniqueFile": "f('.', 'a.json')",
  "ensureDir touch": "f('new')",
  "remove listDir readJsonDir": "f('config')",
  "readLines readLinesSync": "Array.fromAsync(f('a.json'))",
  "walk": "Array.fromAsync(f('.'))",
  "fileAge modifiedTime isFile isDirectory hashFile hashFileSync detectMime": "f('a.json')",
  "readJson readJsonSync readText readTextSync": "f('a.json')",
  "getExtension stripExtension sanitizeFilename mimeForExtension extensionForMime": "f('a.json')",
  "writeFileAtomic writeJson replaceExtension": "f('a.json', 'text')",
  "download downloadToDataUri": "f(url)",
  "copy move": "f('config', 'new')",
  "emptyDir exists": "f('config')",
  "ensureFile": "f('new/a.txt')",
  "ensureSymlink": "f('a.json', 'link')",
  "findUp glob": "f('a.json')",
  "matchesGlob": "f('a.json', '*.json')",
  "tempDir": "f().then((dir) => dir.close())",
  "withFileLock updateJson": "f('a.json', () => 1)",
  "readJsonLines": "Array.fromAsync(f('a.json'))",
  "writeJsonLines": "f('a.json', [1])",
  "downloadToDir": "f(url, 'config')",
  "downloadToFile": "f(url, 'a.json')",
  "pipeToFile": "f(new Blob(['a']).stream(), 'a.json')",
  "readAll": "f(new Blob(['a']).stream())",
  "contentType parseMediaType": "f('text/plain')",
  "formatMediaType": "f({ type: 'text/plain' })",
  "MimeTable": "new f()",
  "isMime": "f('a.json', '*/*')",
  "sniffMime": "f(Uint8Array.of(1))",
  "getUnusedPort": "f({ host: '127.0.0.1' })",
  "isPortInUse": "f(Number(new URL(url).port), { host: '127.0.0.1' })",
  "captureOutput onExit": "f(() => {})",
  "readStdin readStdinSync runtimeVersion": "f()",
  "createZip": "f('b.zip', ['config'])",
  "extractZip": "f('a.zip', 'out')",
  "listZip": "f('a.zip')",
  "openZip": "f('a.zip').then((zip) => zip.read('config/config.json'))",
  "zipBytes": "f([{ name: 'a', data: 'a' }], { password: 'a' })",
  "zipStream": "Array.fromAsync(f([{ name: 'a', data: 'a' }]))",
};

const sources = Object.values(ENTRIES).filter((file) => SYSTEM_TOPICS.includes(file.split("/")[1]))
  .map((file) => readFileSync(join(ROOT, file), "utf8")).join("\n");

/** The flags that the JSDoc of a function names. */
function documentedFlags(name) {
  const start = sources.search(new RegExp(`^export (async )?(function|class) ${name}\\b`, "m"));
  const comment = sources.slice(sources.lastIndexOf("\n/**", start), start);
  return [...new Set(comment.match(/allow-[a-z]+/g))].map((flag) => `--${flag}`);
}

async function runDeno(code, flags) {
  using dir = tempDir({ "a.json": "{}", "config/config.json": "{}", "use.js": code });
  await createZip(dir.at("a.zip"), ["config"], { cwd: dir.path });
  const command = [
    denoPath(),
    "run",
    "--no-prompt",
    "--config",
    `${ROOT}deno.json`,
    ...flags,
    "use.js",
  ];
  return await runCommand(command, { cwd: dir.path, input: "" });
}

test("importing an entry needs no permission", async () => {
  const code = Object.keys(ENTRIES).map((entry) => `import "@haversack/util${entry.slice(1)}";`);
  const { status, stdout, stderr } = await runDeno(code.join("\n"), []);
  assert.deepEqual([status, stdout, stderr], [0, "", ""]);
});

for (const topic of SYSTEM_TOPICS) {
  test(`each function of ${topic} needs the permissions that its JSDoc names, and no others`, async () => {
    await using server = await serve((_, response) => response.end("a"));
    for (const name of Object.keys(await import(`../../${topic}/mod.ts`))) {
      const use = Object.entries(USES).find(([names]) => names.split(" ").includes(name))?.[1];
      assert.ok(use, `${name} has no entry in USES`);
      const [code, built] = [
        `@haversack/util/${topic}`,
        pathToFileURL(join(ROOT, "dist/node", topic, "mod.js")),
      ].map((entry) =>
        `import { ${name} as f } from "${entry}"; const url = "${server.url}"; await ${use};`
      );
      const flags = documentedFlags(name);
      for (
        const { status, stderr } of await Promise.all([runDeno(code, flags), runDeno(built, flags)])
      ) {
        assert.equal(status, 0, `${name} with ${flags}: ${stderr}`);
      }
      for (const flag of flags) {
        const { stderr } = await runDeno(code, flags.filter((other) => other !== flag));
        assert.ok(stderr.includes(flag), `${name} does not ask for ${flag}: ${stderr}`);
      }
    }
  });
}
