import AdmZip from "adm-zip";
import { unzipSync, zipSync } from "fflate";
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { contentsOf } from "../../tests/support/zip.ts";
import { ours } from "../built.ts";
import { below, log, times } from "../data.ts";
import { forEachShape, type Job, type Trial } from "../job.ts";

type Files = Record<string, Buffer>;

function logs(count: number, size: () => number): Files {
  return Object.fromEntries(
    times(count, (n) => [`d${n % 40}/f${n}.log`, Buffer.from(log(size()))]),
  );
}

/** The files of a package that the benchmarks install. */
function filesOf(name: string): Files {
  const folder = fileURLToPath(new URL(`../node_modules/${name}/`, import.meta.url));
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => fs.statSync(folder + file).isFile());
  return Object.fromEntries(names.sort().map((file) => [file, fs.readFileSync(folder + file)]));
}

// These time warm code. bench/zip_early.ts times the first calls of a process.
const SMALL_FILES = {
  "the lodash package": () => filesOf("lodash"),
  "the es-toolkit package": () => filesOf("es-toolkit"),
  "1,000 small files": () => logs(1000, () => 200 + below(6000)),
  // As in a source tree, most are small and a few are far larger.
  "3,000 source-sized files": () => logs(3000, () => Math.round(300 * 1.005 ** below(1000))),
};

function checksums(archive: Uint8Array): string[] {
  return Object.entries(unzipSync(archive)).filter(([name]) => !name.endsWith("/"))
    .map(([name, content]) => `${name} ${crc32(content)}`).sort();
}

function createTrial(files: Files, scratch: string): Trial {
  const folder = tempDir(files, scratch).path;
  const zip = `${scratch}/out.zip`;
  return {
    contenders: {
      "ours": () => ours.createZip(zip, ["."], { cwd: folder }),
      "adm-zip": () => {
        const archive = new AdmZip();
        archive.addLocalFolder(folder);
        archive.writeZip(zip);
      },
    },
    answer: () => checksums(fs.readFileSync(zip)),
    reset: () => fs.rmSync(zip, { force: true }),
  };
}

function extractTrial(files: Files, scratch: string): Trial {
  const [zip, dest] = [`${scratch}/in.zip`, `${scratch}/out`];
  fs.writeFileSync(zip, zipSync(files));
  return {
    contenders: {
      "ours": () => ours.extractZip(zip, dest),
      "adm-zip": () => new AdmZip(zip).extractAllTo(dest),
    },
    answer: () => contentsOf(dest),
    reset: () => fs.rmSync(dest, { recursive: true, force: true }),
  };
}

export const jobs: Record<string, Job> = {
  "extractZip": {
    floor: 1.5,
    goal: 2.5,
    shapes: forEachShape(SMALL_FILES, extractTrial),
  },
  "createZip, large": {
    floor: 1,
    goal: 1.8,
    shapes: forEachShape(
      { "four 10 MB files": () => logs(4, () => 1e7) },
      createTrial,
    ),
  },
  "createZip, small": {
    floor: 1.5,
    goal: 2.5,
    shapes: forEachShape(SMALL_FILES, createTrial),
  },
};
