// Runs one case of zip_load.ts, and prints its peak megabytes and its longest block as JSON.
// Plain JavaScript, so that no loader adds to them.

import { closeSync, openSync, readFileSync, writeSync } from "node:fs";
import process from "node:process";

const [entry, folder, name, megabytes] = process.argv.slice(2);
const { createZip, extractZip, openZip, zipBytes, zipStream } = await import(entry);
process.chdir(folder);

function large(file, options) {
  async function* data() {
    const megabyte = readFileSync(file);
    for (let count = 0; count < Number(megabytes); count++) yield megabyte;
  }
  return zipStream([{ name: "large", data: data() }], options);
}

async function drain(stream, take = () => {}) {
  for await (const chunk of stream) take(chunk);
}

async function withArchive(path, use) {
  const archive = await openZip(path);
  await use(archive);
  archive.close();
}

const text = name === "bytes" &&
  new TextDecoder().decode(new Uint8Array(megabytes * 50_000));
const cases = {
  send: () => drain(large("text")),
  sendLocked: () => drain(large("noise", { level: 0, password: "secret" })),
  async save() {
    const file = openSync("large.zip", "w");
    await drain(large("noise"), (chunk) => writeSync(file, chunk));
    closeSync(file);
  },
  stream: () => withArchive("large.zip", (archive) => drain(archive.stream("large"))),
  extractLarge: () => extractZip("large.zip", "large"),
  create: () => createZip("small.zip", "in"),
  append: () => createZip("small.zip", "text", { append: true }),
  extract: () => extractZip("small.zip", "out"),
  readAll: () =>
    withArchive("small.zip", async ({ entries, read }) => {
      for (const { name, isDirectory } of entries) {
        if (!isDirectory) await read(name);
      }
    }),
  bytes: () => zipBytes([{ name: "text", data: text }]),
};

let block = 0;
let last = performance.now();
const look = () => {
  block = Math.max(block, performance.now() - last);
  last = performance.now();
};
const timer = setInterval(look, 1);
await cases[name]();
look();
clearInterval(timer);
console.log(
  JSON.stringify({ peak: process.resourceUsage().maxRSS * 1024 / 1e6, block }),
);
