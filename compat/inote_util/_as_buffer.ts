import { Buffer } from "node:buffer";

/** Gives the same memory as a `Buffer`. */
export function asBuffer(bytes: ArrayBufferView): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
