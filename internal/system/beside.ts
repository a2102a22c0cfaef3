import { Buffer } from "node:buffer";
import { basename, dirname, sep } from "node:path";

/** A name in the folder of `path`. Unlike `join`, it keeps `..`, which may follow a linked folder. */
export function beside(path: string, name: string): string {
  const folder = dirname(path);
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/** A free name in the same folder, so that a rename is atomic. It is short, as `path` may not be. */
export function tempBeside(path: string): string {
  return beside(path, `.${crypto.randomUUID()}.tmp`);
}

/** A hidden name beside `path` on which all processes agree: `.<name><ending>`, if that fits. */
export async function companionOf(path: string, ending: string): Promise<string> {
  const name = Buffer.from(basename(path));
  const stem = name.length <= 200
    ? name.toString()
    : Buffer.from(await crypto.subtle.digest("SHA-256", name)).toString("hex");
  return beside(path, `.${stem}${ending}`);
}
