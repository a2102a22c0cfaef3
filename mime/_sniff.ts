import type { FileTypeResult } from "file-type";

/** How much of a file is looked at to tell text from binary data. */
export const SAMPLE_LENGTH = 8192;

/** What the content of a file says. */
export interface Content {
  type: string | undefined;
  /** The start of it, if it is text. */
  text: string | undefined;
}

type Signature = (library: typeof import("file-type")) => Promise<FileTypeResult | undefined>;

/** The formats with a signature whose start can pass for text. */
const TEXT_LIKE =
  /^(text\/|model\/stl|application\/(pdf|rtf|postscript|eps|xml|pgp-encrypted|x-ms-regedit|x-deb|x-unix-archive)$)/;

/**
 * Combines the signatures of file-type with a test for text. Many signatures are two or three bytes
 * long, so on its own file-type takes "BMW parts" for a bitmap, and UTF-16 for MPEG audio.
 */
export async function sniff(start: Uint8Array, bySignature: Signature): Promise<Content> {
  if (start.length === 0) return { type: undefined, text: undefined };
  const text = asText(start.subarray(0, SAMPLE_LENGTH));
  const markup = text && markupType(text);
  if (markup) return { type: markup, text };
  const type = (await bySignature(await import("file-type").catch(explain)))?.mime.split(";")[0];
  // A start that is not UTF-8, such as that of a JPEG, is no chance match of a word.
  const isSignatureSound = type && (!text || TEXT_LIKE.test(type) || text[0] === "\ufffd");
  return { type: isSignatureSound ? type : text && "text/plain", text };
}

/** Deno's own message suggests access to all variables, although none is needed. */
function explain(cause: Error): never {
  if (cause.name !== "NotCapable" || !cause.message.includes("--allow-env")) throw cause;
  const message = "Cannot detect a media type: a dependency of file-type lists the environment " +
    "when it loads. Run with --ignore-env, which shows it an empty one, or with --allow-env";
  throw new (cause.constructor as ErrorConstructor)(message, { cause });
}

/** Decodes loosely, since text in a legacy code page is text too. */
function asText(sample: Uint8Array): string | undefined {
  const text = new TextDecoder(encodingOf(sample)).decode(sample, { stream: true });
  // deno-lint-ignore no-control-regex
  return /[\0-\x07\x0e-\x1a\x1c-\x1f]/.test(text) || text === "" ? undefined : text;
}

function encodingOf([a, b, c, d]: Uint8Array): string {
  if ((a === 0xff && b === 0xfe) || (a && !b && c && d === 0)) return "utf-16le";
  return (a === 0xfe && b === 0xff) || (a === 0 && b && !c && d) ? "utf-16be" : "utf-8";
}

/** Finds SVG and HTML by their first element, after any declarations and comments. */
function markupType(text: string): string | undefined {
  let rest = text.trimStart();
  while (/^<[!?]/.test(rest) && !/^<!doctype\s+(html|svg)\b/i.test(rest)) {
    const closer = rest.startsWith("<!--") ? "-->" : ">";
    const end = rest.indexOf(closer);
    if (end < 0) return undefined;
    rest = rest.slice(end + closer.length).trimStart();
  }
  const root = /^<(?:!doctype\s+|\w+:)?(svg|html|head|body|script)[\s/>]/i.exec(rest)?.[1];
  return root && (root.toLowerCase() === "svg" ? "image/svg+xml" : "text/html");
}
