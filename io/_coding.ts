// Runtimes differ in the content codings that their `fetch` decodes, and all keep the header. So
// the first bytes of a body have to show whether it was decoded.

import { hostModule } from "../internal/host_module.ts";

type Test = (head: readonly number[]) => boolean;

const startsWith = (...magic: number[]): Test => (head) =>
  magic.every((byte, at) => head[at] === byte);

/** How data in each coding starts. */
function testFor(coding: string): Test | undefined {
  switch (coding.replace(/^x-/, "")) {
    case "gzip":
      return startsWith(0x1f, 0x8b, 0x08);
    case "zstd":
      return startsWith(0x28, 0xb5, 0x2f, 0xfd);
    case "deflate":
      return ([a = 0, b = 0]) => (a & 0x8f) === 0x08 && (a * 256 + b) % 31 === 0 && !(b & 0x20);
    case "compress":
      return startsWith(0x1f, 0x9d);
    case "bzip2":
      return startsWith(0x42, 0x5a, 0x68);
    case "xz":
      return startsWith(0xfd, 0x37, 0x7a, 0x58);
    case "br":
      // Brotli has no mark.
      return () => true;
  }
}

/** The compressions that a response names, the outermost last. Labels such as "utf-8" are none. */
export function codingsOf(headers: Headers): string[] {
  return (headers.get("content-encoding") ?? "").toLowerCase().split(",")
    .map((coding) => coding.trim())
    .filter(testFor);
}

/** The length of the body as it was sent, if the server says. */
export function sentLength(headers: Headers): number | undefined {
  const text = headers.get("content-length") ?? "";
  return /^\d+$/.test(text) ? Number(text) : undefined;
}

/** Deno decodes nothing after a request for a range or for no compression. */
export function skipsDecoding(request: Headers, response: Headers): boolean {
  return (request.has("range") || request.get("accept-encoding") === "identity") &&
    codingsOf(response).length > 0 &&
    hostModule<{ versions: { deno?: string } }>("node:process")?.versions?.deno !== undefined;
}

/** Whether a whole body of `length` bytes, which starts with `head`, is still compressed. */
export function isStillCoded(headers: Headers, head: readonly number[], length: number): boolean {
  const outermost = codingsOf(headers).at(-1);
  if (outermost === undefined || length === 0 || !testFor(outermost)!(head)) return false;
  // Every runtime undoes these two, and what remains may well be a `.gz` file.
  if (/^(?:gzip|br)$/i.test(headers.get("content-encoding")!)) return false;
  const sent = sentLength(headers);
  return sent === undefined ? outermost !== "br" : sent === length;
}
