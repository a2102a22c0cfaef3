import { hostModule } from "../host_module.ts";
import { createDecoder, type Decoder } from "../text_decoder.ts";

/** The part of `node:buffer` in use. */
interface Buffers {
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  transcode(bytes: Uint8Array, from: string, to: string): { toString(encoding: string): string };
}

/** Makes a strict decoder for chunks that end with a whole character. */
export function createChunkDecoder(encoding: string): Decoder {
  const decoder = createDecoder(encoding);
  const versions = hostModule<{ versions: Record<string, string> }>("node:process")?.versions;
  // Node 20 decodes non-ASCII text nearly twice as fast through UTF-16. Deno and Node 24 do not.
  if (encoding !== "utf-8" || !versions?.node?.startsWith("20.") || versions.deno) return decoder;
  const { isAscii, isUtf8, transcode } = hostModule("node:buffer") as Buffers;
  return {
    decode: (bytes) =>
      isAscii(bytes) || !isUtf8(bytes)
        ? decoder.decode(bytes)
        : transcode(bytes, "utf8", "utf16le").toString("utf16le"),
  };
}
