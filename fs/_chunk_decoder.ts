import { isAscii, isUtf8, transcode } from "node:buffer";
import process from "node:process";
import { createDecoder, type Decoder } from "../internal/text_decoder.ts";

/** Node 20 decodes text beyond ASCII nearly twice as fast by way of UTF-16. Deno and Node 24 don't. */
const PREFERS_TRANSCODE = process.versions.node.startsWith("20.") && !("deno" in process.versions);

/** Makes a strict decoder for chunks that end with a whole character. */
export function createChunkDecoder(encoding: string): Decoder {
  const decoder = createDecoder(encoding);
  if (encoding !== "utf-8" || !PREFERS_TRANSCODE) return decoder;
  return {
    decode: (bytes) =>
      isAscii(bytes) || !isUtf8(bytes)
        ? decoder.decode(bytes)
        : transcode(bytes, "utf8", "utf16le").toString("utf16le"),
  };
}
