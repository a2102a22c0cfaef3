import { checkBytes, refuse } from "../internal/check.ts";

/** Checks the data to encode, and turns text into UTF-8. */
export function toBytes(action: string, data: string | Uint8Array): Uint8Array {
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (!ArrayBuffer.isView(data)) refuse(action, "data", "a string or a Uint8Array", data);
  checkBytes(action, "data", data);
  return data;
}
