import { hostModule } from "../host_module.ts";
import { createDecoder, type Decoder } from "../text_decoder.ts";

/** The part of `node:buffer` in use. */
interface Buffers {
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  transcode(bytes: Uint8Array, from: string, to: string): { toString(encoding: string): string };
}

/** Makes a strict decoder for chunks that end with a whole character, by the runtime's fastest way. */
export function createChunkDecoder(encoding: string): Decoder {
  const strict = createDecoder(encoding);
  if (encoding !== "utf-8") return strict;
  const versions = hostModule<{ versions: Record<string, string> }>("node:process")?.versions;
  if (versions?.deno) return lenientFirst(strict);
  return versions?.node?.startsWith("20.") ? throughUtf16(strict) : strict;
}

/** Deno has a fast path for lenient decoding only. Invalid bytes show in its result as U+FFFD. */
function lenientFirst(strict: Decoder): Decoder {
  const lenient = new TextDecoder("utf-8", { ignoreBOM: true });
  return {
    decode(bytes): string {
      const text = lenient.decode(bytes);
      return text.includes("\ufffd") ? strict.decode(bytes) : text;
    },
  };
}

/** Node 20 decodes non-ASCII text faster through UTF-16. Node 24 does not. */
function throughUtf16(strict: Decoder): Decoder {
  const { isAscii, isUtf8, transcode } = hostModule("node:buffer") as Buffers;
  return {
    decode: (bytes) =>
      isAscii(bytes) || !isUtf8(bytes)
        ? strict.decode(bytes)
        : transcode(bytes, "utf8", "utf16le").toString("utf16le"),
  };
}
