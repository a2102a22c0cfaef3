/** Node ends the process when a `Blob` is sliced beyond this. */
export const MAX_SLICE = 0xffffffff;

/** Whether a value is a `Uint8Array`, from any realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

/** Goes by shape, so that the files of other realms and of form parsers pass. */
export function isBlob(value: unknown): value is Blob {
  const blob = value as Blob | null | undefined;
  return typeof blob?.arrayBuffer === "function" && typeof blob.slice === "function" &&
    typeof blob.size === "number";
}

/** Whether a value is a web stream or an async iterable. */
export function isStream(value: unknown): value is ReadableStream | AsyncIterable<unknown> {
  const stream = value as Partial<ReadableStream & AsyncIterable<unknown>> | null | undefined;
  return typeof stream?.getReader === "function" ||
    typeof stream?.[Symbol.asyncIterator] === "function";
}
