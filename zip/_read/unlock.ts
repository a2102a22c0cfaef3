import { Aes, CODE_LENGTH, saltLength, VERIFIER_LENGTH } from "../_format/aes.ts";
import type { ArchiveFile } from "./archive_file.ts";
import { quote } from "../_format/names.ts";
import type { StoredEntry } from "./stored_entry.ts";
import { ZIP_CRYPTO_PREFIX, ZipCrypto } from "../_format/zip_crypto.ts";

/** The bytes that the caller's password may have been stored as. Empty if none was given. */
export type Passwords = readonly Uint8Array[];

/** Where the compressed data of an entry lies, and how to read it. */
export interface Unlocked {
  readonly start: number;
  readonly end: number;
  /** Takes all of the data, in order. */
  decrypt(bytes: Uint8Array): Uint8Array;
  /** Whether what `decrypt` was given is what was written. Unset if the cipher cannot tell. */
  readonly isAuthentic?: () => boolean;
}

/** Throws if the entry is encrypted, and there is no way to decrypt it. */
export function checkUnlockable(
  file: ArchiveFile,
  { name, lock, offset }: StoredEntry,
  passwords: Passwords,
): void {
  if (lock?.cipher === "unknown") {
    throw file.fault(`${quote(name)} is encrypted in a way that is not supported`, offset);
  }
  if (lock && passwords.length === 0) {
    throw file.fault(`${quote(name)} is encrypted, and no "password" was given`, offset);
  }
}

/** Checks the password of an entry, if it has one. Its data begins at `start`. */
export async function unlock(
  file: ArchiveFile,
  entry: StoredEntry,
  start: number,
  password: Uint8Array | undefined,
): Promise<Unlocked> {
  const { lock, name, offset } = entry;
  const end = start + entry.compressedSize;
  if (!lock) return { start, end, decrypt: (bytes) => bytes };
  checkUnlockable(file, entry, password ? [password] : []);
  const wrong = (): Error => file.fault(`the password for ${quote(name)} is wrong`, offset);
  const isAes = lock.cipher === "aes";
  const before = isAes ? saltLength(lock.strength) + VERIFIER_LENGTH : ZIP_CRYPTO_PREFIX;
  const after = isAes ? CODE_LENGTH : 0;
  const prefix = await file.read(start, before);
  const code = await file.read(end - after, after);
  if (entry.compressedSize < before + after || prefix.length + code.length < before + after) {
    throw file.fault(`the archive is damaged: ${quote(name)} is cut short`, offset);
  }
  const range = { start: start + before, end: end - after };
  if (lock.cipher === "zipCrypto") {
    const cipher = new ZipCrypto(password!);
    if (cipher.decrypt(prefix).at(-1) !== lock.checkByte) throw wrong();
    return { ...range, decrypt: (bytes) => cipher.decrypt(bytes) };
  }
  const aes = await Aes.start(password!, prefix.subarray(0, -VERIFIER_LENGTH));
  if (!aes.prefix.equals(prefix)) throw wrong();
  const isAuthentic = (): boolean => aes.matches(code);
  return { ...range, decrypt: (bytes) => aes.decrypt(bytes), isAuthentic };
}
