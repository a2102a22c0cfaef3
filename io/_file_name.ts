import { Buffer } from "node:buffer";
import { sanitizeFilename } from "../fs/sanitize_filename.ts";
import { unescapeBytes } from "./_percent.ts";

/** A parameter, with its value in quotes or, as many servers send it, bare and with spaces. */
const PARAMETER = /(?:^|;)\s*([\w*-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

/** The name that a response suggests for itself, made safe. `urls` are tried in order. */
export function fileNameOf(disposition: string | null, urls: readonly URL[]): string {
  const parameters = new Map<string, string>();
  for (const [, name, quoted, bare] of (disposition ?? "").matchAll(PARAMETER)) {
    // Other backslashes are those of a Windows path.
    const value = quoted?.replace(/\\(["\\])/g, "$1") ?? bare!.trim();
    if (!parameters.has(name!.toLowerCase())) parameters.set(name!.toLowerCase(), value);
  }
  const extended = /^(?:utf-8|iso-8859-1)'[^']*'(.*)$/i.exec(parameters.get("filename*") ?? "");
  const paths = urls.filter(({ protocol }) => protocol !== "data:").map(({ pathname }) => pathname);
  for (const candidate of [extended?.[1], parameters.get("filename"), ...paths]) {
    // A hidden name, such as `.npmrc`, could configure the programs that run in the folder.
    const name = decode(candidate ?? "").split(/[/\\]/).at(-1)!.replace(/^[.\s]+/, "");
    if (name !== "") return sanitizeFilename(name);
  }
  return "download";
}

/** Undoes percent escapes, as browsers do in all three places, and reads UTF-8 or else Latin-1. */
function decode(text: string): string {
  const unescaped = unescapeBytes(text);
  // Some runtimes have decoded the header already.
  if (/[\u0100-\uffff]/.test(unescaped)) return unescaped;
  const utf8 = Buffer.from(unescaped, "latin1").toString();
  return utf8.includes("\ufffd") ? unescaped : utf8;
}
