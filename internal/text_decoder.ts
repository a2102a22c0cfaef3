// Strict decoders that agree among runtimes. Node takes its legacy encodings from ICU, whose tables
// differ from those of the WHATWG Encoding Standard, which Deno, Bun and browsers follow.

import { refuse } from "./check.ts";

/** The part of `TextDecoder` in use. It throws for invalid bytes, and keeps a byte-order mark. */
export interface Decoder {
  decode(bytes: Uint8Array, options?: { stream: boolean }): string;
}

/** Stands for a byte that a code page does not define. */
const NONE = "\ufffd";

/** Runs of characters, by their first byte, that some version of Node gets wrong or lacks. */
const CORRECTIONS: Record<string, Record<number, string>> = {
  "windows-1252": { 0x80: "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ" },
  "windows-1253": { 0xaa: "\ufffd" },
  "windows-1255": { 0xca: "\u05ba" },
  "windows-874": { 0xdb: "\ufffd\ufffd\ufffd\ufffd", 0xfc: "\ufffd\ufffd\ufffd\ufffd" },
  "koi8-u": { 0xae: "ў", 0xbe: "Ў" },
  "iso-8859-16": {
    0xa1: "ĄąŁ€„Š§š©Ș«Ź\xadźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏ",
    0xd0: "ĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚßàáâăäćæçèéêëìíîïđńòóôőöśűùúûüęțÿ",
  },
};

/** Checks an `encoding` option, and gives its standard name. */
export function toEncoding(action: string, label: string | undefined): string | undefined {
  if (label === undefined) return undefined;
  if (typeof label === "string") {
    // Node's own spellings, "utf16le" and "ucs2", are not labels of the standard.
    const name = label.trim().toLowerCase().replace(/^(utf|ucs)(?=16|2)/, "$1-");
    if (name === "iso-8859-16") return name;
    try {
      const { encoding } = new TextDecoder(name);
      if (encoding !== "x-user-defined" && encoding !== "replacement") return encoding;
    } catch {
      // Refused below.
    }
  }
  const expected = 'the name of an encoding, such as "utf-8" or "windows-1252"';
  return refuse(action, "encoding", expected, label, "string");
}

/** Makes a decoder for an encoding, given by its standard name. */
export function createDecoder(encoding: string): Decoder {
  if (encoding.startsWith("utf-")) {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  }
  const isMultiByte = /^(?:big5|euc-|gb|iso-2022|shift_jis)/.test(encoding);
  return isMultiByte ? multiByteDecoder(encoding) : singleByteDecoder(encoding);
}

function singleByteDecoder(encoding: string): Decoder {
  const table = buildTable(encoding);
  const utf16 = new TextDecoder("utf-16le");
  return {
    decode(bytes): string {
      const units = new DataView(new ArrayBuffer(bytes.length * 2));
      for (let at = 0; at < bytes.length; at++) units.setUint16(at * 2, table[bytes[at]!]!, true);
      const text = utf16.decode(units);
      if (text.includes(NONE)) throw new TypeError(`Invalid ${encoding}`);
      return text;
    },
  };
}

function buildTable(encoding: string): Uint16Array {
  const table = Uint16Array.from({ length: 256 }, (_, byte) => byte);
  const place = (start: number, run: string): void =>
    table.set(Array.from(run, (character) => character.charCodeAt(0)), start);
  if (encoding !== "iso-8859-16") {
    place(0x80, new TextDecoder(encoding).decode(Uint8Array.from(table.subarray(0x80))));
  }
  for (const [start, run] of Object.entries(CORRECTIONS[encoding] ?? {})) place(Number(start), run);
  return table;
}

function multiByteDecoder(encoding: string): Decoder {
  // The standard decodes GBK as its superset.
  const decoder = new TextDecoder(encoding === "gbk" ? "gb18030" : encoding, { fatal: true });
  // ICU turns the vendor extensions that it lacks into control or private-use characters.
  const misread = encoding.startsWith("gb")
    ? undefined
    : encoding === "shift_jis"
    ? /[\x80-\x9f]/
    : /[\x80-\x9f\ue000-\uf8ff]/;
  // Its Shift JIS also has three control characters in IBM's order.
  const rotated = encoding === "shift_jis" && decoder.decode(Uint8Array.of(0x1a)) !== "\x1a";
  const controls = "\x1a\x1c\x7f\x1a";
  return {
    decode(bytes, options): string {
      const text = decoder.decode(bytes, options);
      if (misread?.test(text)) throw new TypeError(`Invalid ${encoding}`);
      if (!rotated) return text;
      // deno-lint-ignore no-control-regex
      return text.replace(/[\x1a\x1c\x7f]/g, (found) => controls[controls.indexOf(found, 1) - 1]!);
    },
  };
}
