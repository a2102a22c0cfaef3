import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, readFileSync, readlinkSync } from "node:fs";
import { sep } from "node:path";
import zlib from "node:zlib";
import { mapStream } from "../../async/map_stream.ts";
import type { Pacer } from "../../internal/system/pacer.ts";
import type { Packing } from "../_shared/options.ts";
import { BLOCK, pack, type Packed } from "./pack.ts";
import type { Progress } from "../_shared/progress.ts";
import { readAt } from "../_shared/read_at.ts";
import { NOTHING } from "../_format/records.ts";
import { cannotAdd, type Source } from "./sources.ts";
import type { Chunks, ZipWriter } from "./writer.ts";

/** How many small files are read ahead, so that the thread pool is not idle. */
const AHEAD = 16;
/** The coarsest step, that of FAT, in which a file system counts time. */
const TICK = 2000;

/** Yields the entries for what is on the disk, while those ahead are read and compressed. */
export async function* writeFiles(
  writer: ZipWriter,
  sources: readonly Source[],
  packing: Packing,
  progress: Progress,
  pacer: Pacer,
): Chunks {
  const packSmall = (source: Source): Promise<Packed> | undefined =>
    source.size > BLOCK ? undefined : pack(readWhole(source), source.kind, packing);
  let index = 0;
  for await (const packed of mapStream(sources, packSmall, { concurrency: AHEAD })) {
    await pacer.step();
    const source = sources[index++]!;
    if (packed) yield writer.addWhole(source, packed);
    else {
      const onBlock = (reached: number): void => progress.reach(source.name, reached);
      yield* writer.addBlocks(source, readLarge(source, pacer), onBlock);
    }
    progress.finish(source);
  }
}

function readWhole({ kind, path }: Source): Uint8Array {
  if (kind === "folder") return NOTHING;
  if (kind === "file") return readFileSync(path);
  const target = readlinkSync(path);
  if (target.includes("\uFFFD")) throw cannotAdd(path, "the link's target is not valid UTF-8");
  return Buffer.from(target.replaceAll(sep, "/"));
}

/** Stops at the listed size, so that a log which grows meanwhile is stored as it was. */
async function* readLarge({ path, size: listed }: Source, pacer: Pacer): Chunks {
  const fd = openSync(path, "r");
  try {
    const before = fstatSync(fd);
    const isFresh = Date.now() - before.ctimeMs < TICK;
    const size = Math.min(listed, before.size);
    const changed = (): Error => cannotAdd(path, "it changed while being read");
    const read = (at: number, buffer: Buffer): Buffer => {
      const length = Math.min(BLOCK, size - at);
      const bytes = readAt(fd, path, buffer.subarray(0, length), at);
      if (bytes.length < length) throw changed();
      return bytes;
    };
    let crc = 0;
    for (let at = 0; at < size; at += BLOCK) {
      await pacer.step();
      const block = read(at, Buffer.allocUnsafe(BLOCK));
      crc = zlib.crc32(block, crc);
      yield block;
    }
    // Only a second reading tells growth from a rewrite, or shows a change within one tick.
    if (!isFresh && fstatSync(fd).ctimeMs === before.ctimeMs) return;
    const buffer = Buffer.allocUnsafe(BLOCK);
    let again = 0;
    for (let at = 0; at < size; at += BLOCK) {
      await pacer.step();
      again = zlib.crc32(read(at, buffer), again);
    }
    if (again !== crc) throw changed();
  } finally {
    closeSync(fd);
  }
}
