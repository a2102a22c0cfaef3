import { Buffer } from "node:buffer";
import { Pacer } from "../../internal/system/pacer.ts";
import type { Source } from "../../internal/system/source.ts";
import { isBlob, isBytes, MAX_SLICE } from "../_shared/data.ts";
import type { Inputs } from "./inputs.ts";
import { quote } from "../_format/names.ts";
import { toNewEntry } from "./new_entry.ts";
import type { Packing } from "../_shared/options.ts";
import { BLOCK, pack } from "./pack.ts";
import { join, NOTHING } from "../_format/records.ts";
import { type Named, Tree } from "../_format/tree.ts";
import { type Chunks, ZipWriter } from "./writer.ts";
import type { ZipInput } from "../types.ts";

export const ACTION = "create a zip";

/**
 * Yields an archive of the caller's entries. It asks for the next only when one is done: they may
 * share a buffer, or be parts of one stream.
 */
export async function* writeInputs(
  inputs: Inputs,
  packing: Packing,
  signal: AbortSignal | undefined,
): Chunks {
  const writer = new ZipWriter(packing, { utc: true });
  const pacer = new Pacer(signal);
  const tree = new Tree<Named>();
  const now = new Date();
  let failure: unknown;
  let isDone = false;
  try {
    while (true) {
      await pacer.step();
      const { done, value } = await inputs.next(signal);
      if (done) break;
      const entry = toNewEntry(ACTION, value, tree, now);
      const { data = NOTHING } = value;
      const small = bytesIfSmall(data);
      if (small) {
        yield join(writer.addWhole(entry, await pack(small, entry.kind, packing)));
        continue;
      }
      const stream = typeof data === "string" || isBytes(data) || isBlob(data)
        ? piecesOf(data)
        : data;
      if (inputs.isSpent(stream)) {
        throw new TypeError(`Cannot add ${quote(entry.name)} to a zip: its stream is given twice`);
      }
      const blocks = cutIntoBlocks(inputs.readerOf(stream), pacer, signal);
      const first = (await blocks.next()).value ?? NOTHING;
      if (first.length < BLOCK) {
        yield join(writer.addWhole(entry, await pack(first, entry.kind, packing)));
      } else yield* writer.addBlocks(entry, startingWith(first, blocks));
      inputs.release(stream);
    }
    isDone = true;
  } catch (error) {
    throw failure = error;
  } finally {
    if (!isDone) await inputs.close(failure ?? signal?.reason);
  }
  yield* writer.finish();
}

function bytesIfSmall(data: ZipInput["data"]): Uint8Array | undefined {
  if (typeof data === "string") return 3 * data.length < BLOCK ? Buffer.from(data) : undefined;
  return isBytes(data) && data.length < BLOCK ? data : undefined;
}

/** Encoding or copying all of it at once would hold up the event loop, and double the memory. */
async function* piecesOf(data: string | Uint8Array | Blob): AsyncGenerator<string | Uint8Array> {
  if (typeof data === "string") {
    for (let at = 0; at < data.length; at += BLOCK) yield data.slice(at, at + BLOCK);
  } else if (isBytes(data)) yield data;
  else if (data.size > MAX_SLICE) yield* data.stream();
  else {
    for (let at = 0; at < data.size; at += BLOCK) {
      yield new Uint8Array(await data.slice(at, at + BLOCK).arrayBuffer());
    }
  }
}

/** All blocks but the last are full, so the archive does not depend on how the data was cut. */
async function* cutIntoBlocks(source: Source, pacer: Pacer, signal?: AbortSignal): Chunks {
  let block = Buffer.allocUnsafe(BLOCK);
  let filled = 0;
  for (let bytes; (bytes = await source.read(signal)) !== undefined;) {
    let at = 0;
    do {
      await pacer.step();
      const part = bytes.subarray(at, at + BLOCK - filled);
      block.set(part, filled);
      at += part.length;
      filled += part.length;
      if (filled === BLOCK) {
        yield block;
        block = Buffer.allocUnsafe(BLOCK);
        filled = 0;
      }
    } while (at < bytes.length);
  }
  if (filled > 0) yield block.subarray(0, filled);
}

async function* startingWith(first: Uint8Array, rest: Chunks): Chunks {
  yield first;
  yield* rest;
}
