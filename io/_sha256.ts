import { encodeHex } from "../encoding/encode_hex.ts";
import { hostModule } from "../internal/host_module.ts";

/** A SHA-256 digest that is computed piece by piece. */
export interface Sha256 {
  update(bytes: Uint8Array): unknown;
  digest(encoding: "hex"): string | Promise<string>;
}

/** Uses the runtime's streaming hash. A browser has none, so there the bytes are kept to the end. */
export function createSha256(failure: string): Sha256 {
  const native = hostModule<{ createHash(name: string): Sha256 }>("node:crypto")?.createHash;
  if (native) return native("sha256");
  if (globalThis.crypto?.subtle === undefined) {
    throw new Error(`${failure}: "sha256" needs crypto.subtle, which only a secure context has`);
  }
  const parts: Blob[] = [];
  return {
    update: (bytes) => parts.push(new Blob([bytes as Uint8Array<ArrayBuffer>])),
    async digest(): Promise<string> {
      const digest = await crypto.subtle.digest("SHA-256", await new Blob(parts).arrayBuffer());
      return encodeHex(new Uint8Array(digest));
    },
  };
}
