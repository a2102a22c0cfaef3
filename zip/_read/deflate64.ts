// Deflate64, which Windows uses for huge files. No runtime has it, so zip.js is loaded for it.

import { centralHeader, endRecords, join, NOTHING } from "../_format/records.ts";
import type { ArchiveFile } from "./archive_file.ts";
import { readHeader, type StoredEntry } from "./stored_entry.ts";

/** Yields the content of an entry. zip.js also decrypts it, and checks its authentication code. */
export async function* inflate64(
  file: ArchiveFile,
  entry: StoredEntry,
  password: Uint8Array | undefined,
): AsyncGenerator<Uint8Array> {
  const zip = await import("@zip.js/zip.js");
  // zip.js sees the archive followed by a directory of this one entry, and so parses no other.
  const record = centralHeader(await readHeader(file, entry), entry.offset);
  const tail = join([record, endRecords(1, file.size, file.size + record.length, NOTHING)]);
  const reader = new zip.Reader(undefined);
  reader.size = file.size + tail.length;
  reader.readUint8Array = async (offset, length) => {
    const [from, to] = [offset, offset + length].map((at) => Math.max(0, at - file.size));
    return join([await file.read(offset, length), tail.subarray(from, to)]);
  };
  // Options are given per call, so a program's own use of zip.js is unaffected.
  const options = { useWebWorkers: false, filenameValidation: "tolerant" } as const;
  const [found] = await new zip.ZipReader(reader, options).getEntries();
  if (!found || found.directory) throw new Error("its record is invalid");

  let fail: (error: unknown) => void;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start: (controller) => void (fail = (error) => controller.error(error)),
  });
  const key = password && { rawPassword: new Uint8Array(password), checkAuthenticationCode: true };
  const done = found.getData(writable, key).catch((error) => fail(error));
  try {
    yield* readable;
  } finally {
    await done;
  }
}
