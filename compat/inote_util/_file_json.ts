// The members of FileUtil that read JSON and standard input.

import { Buffer } from "node:buffer";
import { decodeText } from "../../encoding/decode_text.ts";
import { readText, readTextSync } from "../../fs/read_text.ts";
import { parseJsonc } from "../../json/parse_jsonc.ts";
import { readStdinSync } from "../../process/read_stdin.ts";
import { asBuffer } from "./_as_buffer.ts";
import { callBack, splitCallback } from "./_callback.ts";
import { attachComments } from "./_json_comments.ts";
import type { LoadJsonOptions } from "./file_options.ts";

type Options = LoadJsonOptions | null | undefined;
type EndByte = string | number | null | undefined;

export function loadJson(file: string | URL, ...rest: unknown[]): void {
  const [middle, callback] = splitCallback(rest);
  const options = middle[0] as Options;
  callBack(callback, () =>
    readText(file, { encoding: options?.encoding })
      .then((text) => parse(text, String(file), options))
      .catch((error) => ignoreOrThrow(error, options)));
}

export function loadJsonSync<T>(file: string | URL, options?: Options): T {
  try {
    return parse(readTextSync(file, { encoding: options?.encoding }), String(file), options) as T;
  } catch (error) {
    return ignoreOrThrow(error, options) as T;
  }
}

export function readStdin(end?: EndByte): Buffer {
  return asBuffer(readStdinSync({ bytes: true, endByte: toByte(end) }));
}

export function loadJsonStdin<T>(...args: unknown[]): T {
  const options = args.find((arg) => typeof arg === "object" && arg !== null) as Options;
  const end = toByte(args[0] === options ? undefined : args[0] as EndByte);
  try {
    return parse(readStdinText(end, options?.encoding), "<stdin>", options) as T;
  } catch (error) {
    return ignoreOrThrow(error, options) as T;
  }
}

function toByte(end: EndByte): number {
  return (typeof end === "string" ? end.codePointAt(0) : end) ?? 0x04;
}

function readStdinText(end: number, encoding: string | undefined): string {
  const how = { file: "<stdin>", encoding };
  const head = readStdin(end);
  const isWide = /^utf-?16/i.test(encoding ?? "") ||
    head.subarray(0, 2).some((byte) => byte === 0 || byte >= 0xfe);
  if (!isWide) return decodeText(head, how);
  // In UTF-16 the byte may be half of a letter: 0x04 is in every Cyrillic one.
  const tail = readStdinSync({ bytes: true });
  const isCut = tail.length > 0 || head.length % 2 === 1;
  const bytes = isCut ? Buffer.concat([head, Uint8Array.of(end), tail]) : head;
  return decodeText(bytes, how).split(String.fromCharCode(end), 1)[0]!;
}

function parse(text: string, file: string, options: Options): unknown {
  const value = parseJsonc(text, { file, comments: options?.allow_comments ?? true });
  if (!(options?.strip_comments ?? true)) attachComments(text, value);
  return value;
}

function ignoreOrThrow(error: unknown, options: Options): null {
  if (options?.ignore_errors) return null;
  throw error;
}
