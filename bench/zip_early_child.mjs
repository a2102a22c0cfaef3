// Runs one job of zip_early.ts four times. Prints the mean time of the last three, and a checksum of
// the files in the last result. Plain JavaScript, so that no loader runs beside it.

import { readdirSync, readFileSync, statSync } from "node:fs";
import process from "node:process";
import { crc32 } from "node:zlib";

const [contender, job, entry, input, scratch] = process.argv.slice(2);
const ours = contender === "ours" && await import(entry);
const loadPeer = async () => (await import("adm-zip")).default;
const AdmZip = !ours && await loadPeer();

const run = {
  "ours createZip": (output) => ours.createZip(output, ".", { cwd: input }),
  "ours extractZip": (output) => ours.extractZip(input, output),
  "adm-zip createZip": (output) => {
    const archive = new AdmZip();
    archive.addLocalFolder(input);
    archive.writeZip(output);
  },
  "adm-zip extractZip": (output) => new AdmZip(input).extractAllTo(output),
}[`${contender} ${job}`];

await run(`${scratch}/1.out`);
const start = performance.now();
for (const call of [2, 3, 4]) await run(`${scratch}/${call}.out`);
const milliseconds = (performance.now() - start) / 3;

const last = `${scratch}/4.out`;
const files = job === "createZip"
  ? new (await loadPeer())(last).getEntries().filter((entry) => !entry.isDirectory)
    .map((entry) => [entry.entryName, entry.getData()])
  : readdirSync(last, { recursive: true }).filter((name) => statSync(`${last}/${name}`).isFile())
    .map((name) => [name, readFileSync(`${last}/${name}`)]);
const answer = String(crc32(files.map(([name, bytes]) => name + crc32(bytes)).sort().join()));
console.log(JSON.stringify({ milliseconds, answer }));
