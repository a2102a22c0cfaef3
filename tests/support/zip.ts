import { Buffer } from "node:buffer";
import { createCipheriv } from "node:crypto";
import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { crc32, deflateRawSync } from "node:zlib";

/** An entry for {@linkcode forgeZip}. Any field may lie. */
export interface ForgedEntry {
  name: string | Uint8Array;
  content?: string | Uint8Array;
  /** Makes the entry a link to this. */
  link?: string | Uint8Array;
  /** 0 stores; any other number is declared for deflated data. Default: 0. */
  method?: number;
  /** The stored bytes, in the place of those made from `content`. */
  data?: Uint8Array;
  /** The Unix mode, with its type bits. Without it or `link`, the entry is one made on DOS. */
  mode?: number;
  /** The system that made it, where `mode` should not decide: 0 is DOS, and 3 Unix. */
  host?: number;
  /** The lower half of the attributes. */
  dosAttributes?: number;
  /** The year of the DOS time. Default: 2020. */
  year?: number;
  /** The extra fields, by their id. */
  extra?: Record<number, Uint8Array>;
  flags?: number;
  crc?: number;
  size?: number;
  compressedSize?: number;
  offset?: number;
}

/** Lays out an archive independently of zip.js, which refuses to write a damaged one. */
export function forgeZip(entries: readonly ForgedEntry[]): Buffer {
  const body: Uint8Array[] = [];
  const directory: Uint8Array[] = [];
  let position = 0;
  for (const entry of entries) {
    const { method = 0, flags = 0, mode = entry.link === undefined ? 0 : 0o120777 } = entry;
    const name = Buffer.from(entry.name);
    const content = Buffer.from(entry.link ?? entry.content ?? "");
    const data = entry.data ?? (method === 0 ? content : deflateRawSync(content));
    const { crc = crc32(content), size = content.length, compressedSize = data.length } = entry;
    const { host = mode ? 3 : 0, dosAttributes = 0, year = 2020 } = entry;
    const extra = Buffer.concat(
      Object.entries(entry.extra ?? {}).flatMap((
        [id, bytes],
      ) => [numbers(2, +id, bytes.length), bytes]),
    );
    // The time is midnight on 1 January.
    const common = Buffer.concat([
      numbers(2, 20, flags, method, 0, (year - 1980) << 9 | 0x21),
      numbers(4, crc, compressedSize, size),
      numbers(2, name.length, extra.length),
    ]);
    body.push(numbers(4, 0x04034b50), common, name, extra, data);
    directory.push(numbers(4, 0x02014b50), numbers(2, host << 8 | 20), common);
    directory.push(numbers(2, 0, 0, 0, dosAttributes, mode), numbers(4, entry.offset ?? position));
    directory.push(name, extra);
    position += 30 + name.length + extra.length + data.length;
  }
  const listing = Buffer.concat(directory);
  const count = entries.length % 65_536;
  const end = [numbers(4, 0x06054b50), numbers(2, 0, 0, count, count)];
  end.push(numbers(4, listing.length, position), numbers(2, 0));
  return Buffer.concat([...body, listing, ...end]);
}

/** Little-endian numbers of one width. */
export function numbers(width: number, ...values: number[]): Buffer {
  const bytes = Buffer.alloc(width * values.length);
  values.forEach((value, index) => bytes.writeUIntLE(value, index * width, width));
  return bytes;
}

/** Bytes that do not compress, the same on every run. */
export function noise(length: number): Buffer {
  return createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16))
    .update(Buffer.alloc(length));
}

/** Text that compresses well, through matches that reach far back. */
export function prose(length: number): Buffer {
  return Buffer.alloc(length, noise(10_007).toString("hex"));
}

/** What a folder holds, by relative name: `"folder"`, `"-> target"`, or a file's content. */
export function contentsOf(root: string, details = false): Record<string, string> {
  const found: [string, string][] = [];
  const visit = (prefix: string): void => {
    for (const child of readdirSync(join(root, prefix))) {
      const name = prefix + child;
      const path = join(root, name);
      const stats = lstatSync(path);
      const mode = (stats.mode & 0o7777).toString(8);
      const suffix = details ? ` ${mode} ${Math.floor(stats.mtimeMs / 1000)}` : "";
      if (stats.isSymbolicLink()) found.push([name, `-> ${readlinkSync(path)}`]);
      else if (stats.isFile()) found.push([name, summarize(readFileSync(path)) + suffix]);
      else {
        found.push([name, `folder${suffix}`]);
        visit(`${name}/`);
      }
    }
  };
  visit("");
  return Object.fromEntries(found);
}

function summarize(bytes: Buffer): string {
  return bytes.length > 100 ? `${bytes.length} bytes, CRC ${crc32(bytes)}` : bytes.toString();
}
