/** MurmurHash3 (x86, 32 bits) of the UTF-8 bytes of `text`, as an unsigned integer. */
export function murmur3(text: string, seed: number): number {
  const bytes = new TextEncoder().encode(text);
  let hash = seed;
  let block = 0;
  for (let index = 0; index < bytes.length; index++) {
    block |= bytes[index]! << (index % 4 * 8);
    if (index % 4 < 3) continue;
    hash = (Math.imul(rotateLeft(hash ^ scramble(block), 13), 5) + 0xe6546b64) | 0;
    block = 0;
  }
  hash ^= scramble(block) ^ bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** Rotates a 32-bit integer. */
export function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

function scramble(block: number): number {
  return Math.imul(rotateLeft(Math.imul(block, 0xcc9e2d51), 15), 0x1b873593);
}
