import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** A folder that is removed when its `using` block ends. */
export interface TempDir extends Disposable {
  readonly path: string;
  /** The absolute path of something inside the folder. */
  at(...names: string[]): string;
  /** Writes a file, with its parent folders, and returns its absolute path. */
  write(name: string, content: string | Uint8Array): string;
}

/** Makes a temporary folder that holds `files`, given by relative path. */
export function tempDir(
  files: Record<string, string | Uint8Array> = {},
  parent: string = tmpdir(),
): TempDir {
  const path = realpathSync(mkdtempSync(join(parent, "haversack-")));
  const dir: TempDir = {
    path,
    at: (...names) => join(path, ...names),
    write(name, content) {
      const file = join(path, name);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, content);
      return file;
    },
    [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true }),
  };
  for (const [name, content] of Object.entries(files)) dir.write(name, content);
  return dir;
}

/** All that a folder holds, by relative path: a file's text, `-> target` for a link, or `/`. */
export function treeOf(folder: string, prefix: string = ""): Record<string, string> {
  return Object.fromEntries(
    readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const [path, name] = [join(folder, entry.name), prefix + entry.name];
      if (entry.isSymbolicLink()) return [[name, `-> ${readlinkSync(path)}`]];
      if (!entry.isDirectory()) return [[name, entry.isFile() ? readFileSync(path, "utf8") : "?"]];
      return [[name, "/"], ...Object.entries(treeOf(path, `${name}/`))];
    }),
  );
}
