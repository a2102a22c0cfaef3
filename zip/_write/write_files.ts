import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, readFileSync, readlinkSync, readSync } from "node:fs";
import { sep } from "node:path";
import zlib from "node:zlib";
import { ignore } from "../../internal/system/ignore.ts";
import type { Pacer } from "../../internal/system/pacer.ts";
import { withPath } from "../../internal/system/system_error.ts";
import type { Packing } from "../_shared/options.ts";
import { BLOCK, pack, type Packed, usesPool } from "./pack.ts";
import type { Progress } from "../_shared/progress.ts";
import { readAt } from "../_shared/descriptors.ts";
import { join, NOTHING } from "../_format/records.ts";
import { cannotAdd, type Source } from "./sources.ts";
import type { Chunks, ZipWriter } from "./writer.ts";

/** A file below this size gains little from being cut into blocks, and is read in one piece. */
const WHOLE = 1.5 * BLOCK;
/** Small files are compressed in groups of about this many bytes, or this many entries. */
const GROUP_BYTES = 4 * 1024 * 1024;
const GROUP_ENTRIES = 2048;
/** How many files the thread pool is given at a time. zlib takes 256 KiB for each. */
const CONCURRENCY = 16;
/** The coarsest step, that of FAT, in which a file system counts time. */
const TICK = 2000;

/** Yields the entries for what is on the disk. */
export async function* writeFiles(
  writer: ZipWriter,
  sources: readonly Source[],
  packing: Packing,
  progress: Progress,
  pacer: Pacer,
): Chunks {
  for (let start = 0, end; start < sources.length; start = end) {
    end = groupEnd(sources, start);
    if (end === start) {
      const source = sources[end++]!;
      const onBlock = (reached: number): void => progress.reach(source.name, reached);
      yield* writer.addBlocks(source, readLarge(source, pacer), onBlock);
      progress.finish(source);
      continue;
    }
    const group = sources.slice(start, end);
    const packed = await packGroup(group, packing, pacer);
    const parts: Uint8Array[] = [];
    for (const source of group) {
      await pacer.step();
      parts.push(...writer.addWhole(source, await packed.get(source)!));
      progress.finish(source);
    }
    yield join(parts);
  }
}

/** The end of the group of small files that begins at `start`. It is empty at a large file. */
function groupEnd(sources: readonly Source[], start: number): number {
  const limit = Math.min(sources.length, start + GROUP_ENTRIES);
  let end = start;
  for (let bytes = 0; end < limit && bytes < GROUP_BYTES && sources[end]!.size < WHOLE; end++) {
    bytes += sources[end]!.size;
  }
  return end;
}

/** The thread pool compresses the larger files, largest first, while this thread does the rest. */
async function packGroup(
  group: readonly Source[],
  packing: Packing,
  pacer: Pacer,
): Promise<Map<Source, Packed | Promise<Packed>>> {
  const pooled = group.filter(({ size }) => usesPool(size, packing)).sort((a, b) =>
    a.size - b.size
  );
  const inline = group.filter(({ size }) => !usesPool(size, packing)).reverse();
  const results = new Map<Source, Packed | Promise<Packed>>();
  const running = new Set<Promise<unknown>>();
  try {
    while (results.size < group.length) {
      await pacer.step();
      const source = running.size < CONCURRENCY && pooled.pop() || inline.pop();
      if (source) {
        const result = pack(readWhole(source), source.kind, packing);
        results.set(source, result);
        if (result instanceof Promise) track(running, result);
      } else await Promise.race(running);
    }
  } finally {
    await Promise.all(running);
  }
  return results;
}

/** Keeps a job in `running` until it settles. Its error is left to whoever takes its result. */
function track(running: Set<Promise<unknown>>, job: Promise<unknown>): void {
  const settled: Promise<unknown> = job.catch(ignore).then(() => running.delete(settled));
  running.add(settled);
}

function readWhole({ kind, path, size }: Source): Uint8Array {
  if (kind === "folder") return NOTHING;
  if (kind === "file") return readSmall(path, size);
  const target = readlinkSync(path);
  if (target.includes("\uFFFD")) throw cannotAdd(path, "the link's target is not valid UTF-8");
  return Buffer.from(target.replaceAll(sep, "/"));
}

/** Takes one read if the file has its listed size. The spare byte shows whether it has grown. */
function readSmall(path: string, size: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(size + 1);
  const fd = openSync(path, "r");
  try {
    const count = readSync(fd, buffer, 0, size + 1, null);
    const start = buffer.subarray(0, count);
    return count === size ? start : Buffer.concat([start, readFileSync(fd)]);
  } catch (error) {
    throw withPath(error, path);
  } finally {
    closeSync(fd);
  }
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
