import { fdir } from "fdir";
import fsExtra from "fs-extra";
import LineByLine from "n-readlines";
import { createHash } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { glob as tinyglobby } from "tinyglobby";
import { ours } from "../built.ts";
import { below, log, times } from "../data.ts";
import { forEachShape, type Job, type Trial } from "../job.ts";

type Tree = [name: string, content: string | Uint8Array][];

const NODE_MODULES = fileURLToPath(
  new URL("../../node_modules", import.meta.url),
);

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
  return tree
    .map(([name, content]) => `${name} ${createHash("sha1").update(content).digest("hex")}`).sort();
}

const smallFiles = (): Tree => times(1000, (n) => [`d${n % 40}/f${n}.log`, log(200 + below(6000))]);

/** A project of 3,000 files in 300 folders. */
const project = (content: () => string): Tree =>
  times(3000, (n) => {
    const folder = `packages/p${n % 20}/${["src", "test", "dist"][n % 3]}/part${n % 100}`;
    return [
      `${folder}/f${n}.${["ts", "js", "json", "md"][below(4)]}`,
      content(),
    ];
  });

const readLinesSync: Job = {
  floor: 2,
  goal: 4.5,
  shapes: forEachShape({
    "a 25 MB log, ASCII": () => log(25e6, { ascii: true }),
    "a 25 MB log, an accent in every fiftieth line": () =>
      log(25e6, { ascii: true }).split("\n").map((line, n) => n % 50 === 0 ? `${line} é` : line)
        .join("\n"),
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
  floor: 0.95,
  goal: 1.2,
  shapes: {
    "3,000 files in 300 folders": (scratch) => listTrial(writeTree(scratch, project(() => ""))),
    "node_modules": () => listTrial(NODE_MODULES),
    "20,000 files in 20 folders": (scratch) =>
      listTrial(
        writeTree(
          scratch,
          times(20_000, (n) => [`d${n % 20}/photo-${n}.jpg`, ""]),
        ),
      ),
  },
};

function globTrial(
  cwd: string,
  patterns: string[],
  ignore: string[] = [],
): Trial {
  const theirs = {
    cwd,
    ignore,
    expandDirectories: false,
    followSymbolicLinks: false,
  };
  return {
    contenders: {
      ours: () => ours.glob(patterns, { cwd, ignore }),
      tinyglobby: () => tinyglobby(patterns, theirs),
    },
    // Ours also lists a link to a file.
    answer: (paths: string[]) =>
      paths.filter((path) => fs.lstatSync(join(cwd, path)).isFile()).sort(),
  };
}

const glob: Job = {
  floor: 1,
  goal: 1.3,
  shapes: {
    "3,000 files, one extension": (scratch) =>
      globTrial(writeTree(scratch, project(() => "")), ["**/*.ts"]),
    "3,000 files, braces and ignore": (scratch) =>
      globTrial(writeTree(scratch, project(() => "")), [
        "packages/*/**/*.{ts,js}",
      ], ["**/dist/**"]),
    "node_modules": () => globTrial(NODE_MODULES, ["**/*.d.ts"]),
  },
};

const copy: Job = {
  // Deno's `fs.cp` is native code, and as fast as `cp -a`.
  floor: { Node: 1.5, Deno: 0.8 },
  goal: 2,
  shapes: forEachShape({
    "1,000 small files in 40 folders": smallFiles,
    "3,000 small files in 300 folders": () => project(() => log(200 + below(6000))),
  }, (tree, scratch) => {
    const [from, to] = [
      writeTree(join(scratch, "in"), tree),
      join(scratch, "out"),
    ];
    return {
      contenders: {
        "ours": () => ours.copy(from, to),
        "fs.cp": () => fs.promises.cp(from, to, { recursive: true }),
        "fs-extra": () => fsExtra.copy(from, to),
      },
      answer: () => fingerprint(readTree(to)),
      reset: () => fs.rmSync(to, { recursive: true, force: true }),
    };
  }),
};

export const jobs: Record<string, Job> = { readLinesSync, listDir, glob, copy };
