import { ParseError } from "../errors/parse_error.ts";
import { createDecoder } from "./text_decoder.ts";

const BLOCK = 16_384;

/** The first invalid byte of a text. */
export interface InvalidText {
  offset: number;
  error: ParseError;
}

/** Finds the first invalid byte, if any. `firstLine` is the number of the line that `bytes` start. */
export function findInvalidText(
  bytes: Uint8Array,
  encoding: string,
  file: string | undefined,
  firstLine = 1,
): InvalidText | undefined {
  // A decoder tells only that it failed: one pass finds the block, and a second the byte.
  const block = scan(bytes, encoding, bytes.length);
  if (block === undefined) return undefined;
  const { offset, line, column } = scan(bytes, encoding, block.offset - BLOCK)!;
  const byte = bytes[offset]!.toString(16).toUpperCase().padStart(2, "0");
  const message = `Cannot decode text: byte 0x${byte} is not valid ${encoding.toUpperCase()}; ` +
    `name the right encoding in the "encoding" option, such as ` +
    (encoding === "utf-8" ? '"windows-1252"' : '"utf-8"');
  return { offset, error: new ParseError(message, { file, line: firstLine - 1 + line, column }) };
}

interface Place {
  offset: number;
  line: number;
  column: number;
}

/** Decodes by blocks, and from `slowFrom` by bytes. Gives the end of the last good step. */
function scan(bytes: Uint8Array, encoding: string, slowFrom: number): Place | undefined {
  const decoder = createDecoder(encoding);
  const place = { offset: 0, line: 1, column: 1 };
  let previous = 0;
  for (let at = 0; at < bytes.length;) {
    const end = Math.min(at < slowFrom ? at + BLOCK : at + 1, bytes.length);
    let text: string;
    try {
      text = decoder.decode(bytes.subarray(at, end), { stream: end < bytes.length });
    } catch {
      return place;
    }
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === 0x0d || code === 0x0a) {
        if (code === 0x0d || previous !== 0x0d) place.line++;
        place.column = 1;
      } else if (code < 0xdc00 || code > 0xdfff) place.column++;
      previous = code;
    }
    at = end;
    if (text !== "") place.offset = at;
  }
  return undefined;
}
