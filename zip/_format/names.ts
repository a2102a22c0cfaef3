import { Buffer } from "node:buffer";
import process from "node:process";

export type Kind = "file" | "folder" | "link";

/** Characters that Windows forbids, and endings that it drops from a name. */
// deno-lint-ignore no-control-regex
const WINDOWS_FORBIDDEN = /[<>:"|?*\0-\x1f]|[. ]$/;
/** Names that Windows takes for a device, whatever their extension. */
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i;

/** Quotes a name for a message. Unlike `show`, it keeps the end, which tells entries apart. */
export function quote(name: string): string {
  return JSON.stringify(name.length > 300 ? `${name.slice(0, 100)}…${name.slice(-200)}` : name);
}

/** The steps from the root of the archive to an entry. */
export function splitName(name: string): string[] {
  return name.split("/").filter((part) => part !== "" && part !== ".");
}

/** Why an entry may not be extracted, if it may not. */
export function findNameFault(
  name: string,
  kind: Kind,
  windows: boolean = process.platform === "win32",
): string | undefined {
  // Some services add an entry "/" or "./" for the root itself.
  if (!/[^./]|\.\./.test(name)) return kind === "folder" ? undefined : "has no name";
  if (/^(?:[a-z]:)?\//i.test(name)) return "is an absolute path";
  if (/(?:^|\/)\.\.(?:\/|$)/.test(name)) {
    return 'has "..", which could lead outside the destination';
  }
  if (name.includes("\0")) return "has a null character in its name";
  if (
    windows &&
    splitName(name).some((part) => WINDOWS_FORBIDDEN.test(part) || WINDOWS_DEVICE.test(part))
  ) {
    return "has a name that Windows does not allow";
  }
  return undefined;
}

/** Why an entry may not be written, if it may not. */
export function findNewNameFault(name: string): string | undefined {
  if (name.includes("\\")) return "has a backslash, which would be read as a separator";
  if (/\p{Surrogate}/u.test(name)) return "has half of a surrogate pair in its name";
  if (Buffer.byteLength(name) > 0xffff) return "has a name of more than 65,535 bytes";
  // The root itself may be in an archive, but is not put in one.
  return findNameFault(name, "file", false);
}
