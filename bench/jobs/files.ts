import AdmZip from "adm-zip";
import { fdir } from "fdir";
import { unzipSync, zipSync } from "fflate";
import LineByLine from "n-readlines";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { ours } from "../built.ts";
import { below, log, times } from "../data.ts";
import { forEachShape, type Job, type Trial } from "../job.ts";

type Tree = [name: string, content: string | Uint8Array][];

function writeTree(folder: string, tree: Tree): string {
  for (const [name, content] of tree) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), content);
  }
  return folder;
}

function readTree(folder: string): Tree {
  return new fdir().withFullPaths().crawl(folder).sync()
    .map((path) => [relative(folder, path), fs.readFileSync(path)]);
}

function fingerprint(tree: Tree): string[] {
  return tree.filter(([name]) => !name.endsWith("/"))
    .map(([name, content]) => `${name} ${createHash("sha1").update(content).digest("hex")}`).sort();
}

const smallFiles = (): Tree => times(1000, (n) => [`d${n % 40}/f${n}.log`, log(200 + below(6000))]);

const readLinesSync: Job = {
  floor: 2,
  goal: 3,
  shapes: forEachShape({
    "a 25 MB log, ASCII": () => log(25e6, { ascii: true }),
    "a 25 MB log, UTF-8 and CRLF": () => log(25e6, { newline: "\r\n" }),
  }, (text, scratch) => {
    const file = join(writeTree(scratch, [["server.log", text]]), "server.log");
    return {
      contenders: {
        "ours": () => {
          let length = 0;
          for (const line of ours.readLinesSync(file)) length += line.length;
          return length;
        },
        // Its events, which are faster than its iterator.
        "node:readline": async () => {
          let length = 0;
          const lines = createInterface({
            input: fs.createReadStream(file),
            crlfDelay: Infinity,
          });
          await once(
            lines.on("line", (line) => length += line.length),
            "close",
          );
          return length;
        },
        "n-readlines": () => {
          let length = 0;
          const lines = new LineByLine(file, { readChunk: 65_536 });
          for (let line = lines.next(); line; line = lines.next()) {
            length += line.toString().length;
          }
          return length;
        },
      },
    };
  }),
};

function listTrial(folder: string): Trial {
  return {
    contenders: {
      ours: () => ours.listDir(folder, { recursive: true, type: "file" }),
      fdir: () =>
        new fdir({ excludeSymlinks: true }).withBasePath().crawl(folder)
          .withPromise(),
    },
    // Ours also lists a link to a file.
    answer: (paths: string[]) => paths.filter((path) => fs.lstatSync(path).isFile()).sort(),
  };
}

const listDir: Job = {
  floor: 0.9,
  goal: 1.2,
  shapes: {
    "node_modules": () => listTrial(fileURLToPath(new URL("../../node_modules", import.meta.url))),
    "20,000 files in 20 folders": (scratch) =>
      listTrial(
        writeTree(
          scratch,
          times(20_000, (n) => [`d${n % 20}/photo-${n}.jpg`, ""]),
        ),
      ),
  },
};

const extractZip: Job = {
  floor: 1,
  goal: 2.5,
  shapes: forEachShape({ "1,000 small files": smallFiles }, (tree, scratch) => {
    const [zip, dest] = [join(scratch, "in.zip"), join(scratch, "out")];
    const files = Object.fromEntries(
      tree.map(([name, text]) => [name, Buffer.from(text)]),
    );
    fs.writeFileSync(zip, zipSync(files));
    return {
      contenders: {
        "ours": () => ours.extractZip(zip, dest),
        "adm-zip": () => new AdmZip(zip).extractAllTo(dest),
      },
      answer: () => fingerprint(readTree(dest)),
      reset: () => fs.rmSync(dest, { recursive: true, force: true }),
    };
  }),
};

function createTrial(tree: Tree, scratch: string): Trial {
  const [folder, zip] = [
    writeTree(join(scratch, "in"), tree),
    join(scratch, "out.zip"),
  ];
  return {
    contenders: {
      "ours": () => ours.createZip(zip, ["."], { cwd: folder }),
      "adm-zip": () => {
        const archive = new AdmZip();
        archive.addLocalFolder(folder);
        archive.writeZip(zip);
      },
      "fflate": () =>
        fs.writeFileSync(
          zip,
          zipSync(Object.fromEntries(readTree(folder)) as never),
        ),
    },
    answer: () => fingerprint(Object.entries(unzipSync(fs.readFileSync(zip)))),
    reset: () => fs.rmSync(zip, { force: true }),
  };
}

export const jobs: Record<string, Job> = {
  readLinesSync,
  listDir,
  extractZip,
  "createZip, large": {
    floor: 1,
    goal: 1.8,
    shapes: {
      "four 10 MB files": (scratch) => {
        const trial = createTrial(
          times(4, (n) => [`${n}.log`, log(1e7)]),
          scratch,
        );
        delete trial.contenders.fflate;
        return trial;
      },
    },
  },
  "createZip, small": {
    floor: 0.2,
    goal: 1,
    shapes: forEachShape({ "1,000 small files": smallFiles }, createTrial),
  },
};
