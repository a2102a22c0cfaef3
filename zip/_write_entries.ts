import type { ZipWriter, ZipWriterAddDataOptions } from "@zip.js/zip.js";
import { mapStream } from "../async/map_stream.ts";
import { abortable } from "../internal/abortable.ts";
import { STORED } from "./_directory.ts";
import { Pacer } from "./_pacer.ts";
import { CONCURRENCY, pack, packBlocks, type Packed } from "./_pack.ts";
import type { Progress } from "./_progress.ts";
import type { Source } from "./_sources.ts";

/** From this size, data that Deflate makes an eighth larger could pass 4 GiB. */
const ZIP64_SIZE = 3.5 * 1024 ** 3;

type Add = (
  reader: { readable: ReadableStream; size?: number } | undefined,
  options: ZipWriterAddDataOptions,
) => Promise<unknown>;

/**
 * Adds the sources, while those ahead are read and compressed. zip.js gets one entry at a time,
 * with its sizes known: otherwise it would hold the entry's data in memory.
 */
export async function writeEntries(
  writer: ZipWriter<unknown>,
  sources: readonly Source[],
  level: number,
  progress: Progress,
  signal: AbortSignal | undefined,
): Promise<void> {
  const pacer = new Pacer(signal);
  // Given the signal, `mapStream` would not wait for its calls to close their files.
  const ahead = mapStream(
    sources,
    (source, _, unwanted) => pack(source, level, new Pacer(signal, unwanted)),
    { concurrency: CONCURRENCY },
  );
  for await (const packed of ahead) {
    await pacer.step();
    const { source, data } = packed;
    const add: Add = (reader, options) =>
      // zip.js adds only a few entries at a time in a process, and an abort must not wait in line.
      abortable(writer.add(source.name, reader, options), signal);
    if (data) await addWhole(add, packed, data);
    else {
      const blocks = packBlocks(packed, level, async (end) => {
        await pacer.step();
        progress.reach(source.name, end);
      });
      await addBlocks(add, packed, blocks);
    }
    progress.finish(source);
  }
}

function addWhole(add: Add, packed: Packed, data: Uint8Array): Promise<unknown> {
  const { mode, modified } = packed.source;
  // Without a reader, zip.js builds no streams, which are most of its cost per entry.
  if (data.length === 0) return add(undefined, { unixMode: mode, lastModDate: modified, level: 0 });
  const readable = new ReadableStream({
    start(controller) {
      controller.enqueue(data);
      controller.close();
    },
  });
  return add({ readable, size: data.length }, optionsFor(packed));
}

async function addBlocks(
  add: Add,
  packed: Packed,
  blocks: AsyncGenerator<Uint8Array, void, undefined>,
): Promise<void> {
  let failure: { error: unknown } | undefined;
  const readable = new ReadableStream({
    async pull(controller) {
      // zip.js would add fields to an error that passed through it, so it sees only an early end.
      const next = await blocks.next().catch((error) => void (failure = { error }));
      if (next?.value) controller.enqueue(next.value);
      else controller.close();
    },
  });
  const reader = packed.method === STORED ? { readable, size: packed.size } : { readable };
  const options = optionsFor(packed);
  if (packed.size >= ZIP64_SIZE) options.zip64 = true;
  try {
    await add(reader, options);
  } finally {
    await blocks.return();
  }
  if (failure) throw failure.error;
}

function optionsFor({ source, method, size, crc32 }: Packed): ZipWriterAddDataOptions {
  return {
    unixMode: source.mode,
    lastModDate: source.modified,
    passThrough: true,
    compressionMethod: method,
    uncompressedSize: size,
    crc32,
  };
}
