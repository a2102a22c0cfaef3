/** The random bytes before the data. The last of them tells most wrong passwords. */
export const ZIP_CRYPTO_PREFIX = 12;

let table: Int32Array | undefined;

/** Decrypts an entry in PKWARE's first cipher, which is too weak to write. */
export class ZipCrypto {
  readonly #table = table ??= crcTable();
  readonly #keys = Int32Array.of(0x12345678, 0x23456789, 0x34567890);

  constructor(password: Uint8Array) {
    for (const byte of password) this.#absorb(byte);
  }

  decrypt(bytes: Uint8Array): Uint8Array {
    const plain = new Uint8Array(bytes.length);
    for (let at = 0; at < bytes.length; at++) {
      const key = this.#keys[2]! & 0xffff | 2;
      plain[at] = bytes[at]! ^ Math.imul(key, key ^ 1) >>> 8;
      this.#absorb(plain[at]!);
    }
    return plain;
  }

  #absorb(byte: number): void {
    const keys = this.#keys;
    keys[0] = this.#table[(keys[0]! ^ byte) & 0xff]! ^ keys[0]! >>> 8;
    keys[1] = Math.imul(keys[1]! + (keys[0] & 0xff), 134775813) + 1;
    keys[2] = this.#table[(keys[2]! ^ keys[1] >>> 24) & 0xff]! ^ keys[2]! >>> 8;
  }
}

function crcTable(): Int32Array {
  return Int32Array.from({ length: 256 }, (_, crc) => {
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? crc >>> 1 ^ 0xedb88320 : crc >>> 1;
    return crc;
  });
}
