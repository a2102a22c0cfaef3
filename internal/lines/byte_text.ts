// With the option `bytes`, lines are split and filtered as text that has one character per byte.

/** The number of arguments that is safe to pass in one call. */
const SLICE = 8192;

/** Gives the text whose character codes are `bytes`. */
export function toByteText(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += SLICE) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + SLICE));
  }
  return text;
}

/** The reverse of {@linkcode toByteText}. */
export function fromByteText(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
