import { nextTurn } from "./_next_turn.ts";

/** The first block grows up to this size, and the others have it. */
const BLOCK = 4 * 1024 * 1024;

/**
 * Joins chunks in little more memory than the result takes. Each is copied at once, since a source
 * may reuse its buffer. If `expected` is the right length, that is the only copy.
 */
export async function gather(
  chunks: AsyncIterable<Uint8Array>,
  expected = 0,
): Promise<Uint8Array<ArrayBuffer>> {
  const full: Uint8Array<ArrayBuffer>[] = [];
  let block = reserve(expected);
  let filled = 0;
  for await (let chunk of chunks) {
    while (filled + chunk.length > block.length) {
      if (block.length < BLOCK) {
        const size = Math.min(BLOCK, Math.max(filled + chunk.length, 2 * block.length));
        const grown = new Uint8Array(size);
        grown.set(block.subarray(0, filled));
        block = grown;
        continue;
      }
      block.set(chunk.subarray(0, block.length - filled), filled);
      chunk = chunk.subarray(block.length - filled);
      full.push(block);
      block = new Uint8Array(new ArrayBuffer(BLOCK, { maxByteLength: BLOCK }));
      filled = 0;
    }
    block.set(chunk, filled);
    filled += chunk.length;
  }
  if (full.length > 0) return await join([...full, block.subarray(0, filled)]);
  return filled === block.length ? block : block.slice(0, filled);
}

/** Memory is committed only as it is written, so a length that is far too large costs nothing. */
function reserve(length: number): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(length);
  } catch {
    return new Uint8Array(0);
  }
}

async function join(blocks: Uint8Array<ArrayBuffer>[]): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(blocks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const block of blocks) {
    await nextTurn();
    bytes.set(block, at);
    at += block.length;
    // Shrinking frees the block at once. The garbage collector would keep both copies for longer.
    if (block.buffer.resizable) block.buffer.resize(0);
  }
  return bytes;
}
