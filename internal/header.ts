import { LimitError } from "../errors/limit_error.ts";
import { checkObject } from "./check.ts";

/** Node's default limit on all headers together, so that what it lets in is never refused. */
export const MAX_HEADER_LENGTH = 16_384;

/** Reads a header, named in lower case, from a fetch `Headers` or from Node's plain object. */
export function readHeader(action: string, headers: object, name: string): string | undefined {
  checkObject(action, "request.headers", headers);
  if (typeof (headers as Headers).get === "function") {
    return (headers as Headers).get(name) ?? undefined;
  }
  // Serverless platforms keep the case in which the header was sent.
  const lines = Object.entries(headers)
    .filter(([key, value]) => key.toLowerCase() === name && value !== undefined && value !== null)
    .flatMap(([, value]) => value);
  return lines.length ? lines.join(", ") : undefined;
}

/** Throws a `LimitError` that names `maxHeaderLength` if a header's value is longer than that. */
export function checkHeaderLength(action: string, name: string, text: string, limit: number): void {
  if (text.length > limit) {
    const cause = `the ${name} header has ${text.length} characters, more than ${limit}`;
    throw new LimitError(`Cannot ${action}: ${cause}`, { limit, option: "maxHeaderLength" });
  }
}
