/** A slice can keep its whole batch in memory, which is the reason not to go larger. */
const MAX_BATCH = 16_384;

let scratch: Uint8Array<ArrayBuffer> | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;

/** Secure random text in an ASCII alphabet, made in batches so that one string costs one slice. */
export class TextPool {
  /** The character code for each random byte below `#limit`. */
  readonly #codes = new Uint8Array(256);
  /** Bytes from here up are dropped, since they would favour the start of the alphabet. */
  readonly #limit: number;
  /** Starts small, so that an alphabet used once pays little. */
  #batch = 128;
  #text = "";
  #offset = 0;

  constructor(alphabet: string) {
    this.#limit = 256 - 256 % alphabet.length;
    for (let byte = 0; byte < this.#limit; byte++) {
      this.#codes[byte] = alphabet.charCodeAt(byte % alphabet.length);
    }
  }

  /** Returns `length` characters that no other call gets. */
  take(length: number): string {
    let head = "";
    while (this.#offset + length > this.#text.length) {
      head += this.#text.slice(this.#offset);
      length -= this.#text.length - this.#offset;
      this.#refill();
    }
    return head + this.#text.slice(this.#offset, this.#offset += length);
  }

  #refill(): void {
    const codes = this.#codes;
    const limit = this.#limit;
    const bytes = (scratch ??= new Uint8Array(MAX_BATCH)).subarray(0, this.#batch);
    crypto.getRandomValues(bytes);
    let count = 0;
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index]!;
      bytes[count] = codes[byte]!;
      // Adds 1 for a byte below the limit, without a branch that the processor cannot predict.
      count += (byte - limit) >>> 31;
    }
    this.#text = (decoder ??= new TextDecoder()).decode(bytes.subarray(0, count));
    this.#offset = 0;
    this.#batch = Math.min(this.#batch * 2, MAX_BATCH);
  }
}
