// Legacy encodings, in which old archives store their names and expect their passwords.

import { Buffer, isAscii } from "node:buffer";
import { createDecoder } from "../../internal/text_decoder.ts";

/** The upper half of the format's original encoding, which `TextDecoder` lacks. */
const CP437 = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0";
const NEWLINE = 0x0a;

/** The standard name of an encoding, or `undefined` if the label is unknown. */
export function standardName(label: string): string | undefined {
  try {
    return label.toLowerCase() === "cp437" ? "cp437" : new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** Decodes bytes. An invalid byte becomes U+FFFD, so that every archive can be listed. */
export function decode(bytes: Uint8Array, encoding: string): string {
  if (encoding === "cp437") {
    return Array.from(bytes, (byte) => CP437[byte - 128] ?? String.fromCharCode(byte)).join("");
  }
  try {
    return createDecoder(encoding).decode(bytes);
  } catch {
    return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  }
}

/** The bytes that a password may have been stored as: UTF-8, and `encoding` if that differs. */
export function spellings(password: string | undefined, encoding?: string): Uint8Array[] {
  if (password === undefined) return [];
  const utf8 = Buffer.from(password);
  if (encoding === undefined || encoding.startsWith("utf-") || isAscii(utf8)) return [utf8];
  const codes = Array.from(password, encoderFor(encoding));
  return codes.includes(undefined) ? [utf8] : [utf8, Uint8Array.from(codes.flat() as number[])];
}

/** No runtime can encode a legacy encoding, so this decodes every code of one or two bytes. */
function encoderFor(encoding: string): (character: string) => number[] | undefined {
  const singles = Array.from({ length: 128 }, (_, index) => [128 + index]);
  const characters = singles.map((code) => decode(Uint8Array.from(code), encoding));
  let pairs: string[] | undefined;
  return (character) => {
    if (character < "\x80") return [character.charCodeAt(0)];
    if (character === "\ufffd") return undefined;
    if (characters.includes(character)) return singles[characters.indexOf(character)];
    // The first byte of a pair is 0x80 or more, and the second 0x40 or more.
    const pairAt = (
      index: number,
    ): number[] => [0x80 + Math.floor(index / 192), 0x40 + index % 192];
    if (pairs === undefined) {
      const lines = new Uint8Array(128 * 192 * 3).fill(NEWLINE);
      for (let index = 0; index < 128 * 192; index++) lines.set(pairAt(index), 3 * index);
      pairs = decode(lines, encoding).split("\n");
    }
    return pairs.includes(character) ? pairAt(pairs.indexOf(character)) : undefined;
  };
}
