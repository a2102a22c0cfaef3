import { dirname, sep } from "node:path";

/** A name in the folder of `path`. Unlike `join`, it keeps `..`, which may follow a linked folder. */
export function beside(path: string, name: string): string {
  const folder = dirname(path);
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/** A free name in the same folder, so that a rename is atomic. It is short, as `path` may not be. */
export function tempBeside(path: string): string {
  return beside(path, `.${crypto.randomUUID()}.tmp`);
}
