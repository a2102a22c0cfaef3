import { sentLength } from "./_coding.ts";

/** The bytes of a file that a response holds. */
export interface Part {
  start: number;
  /** The offset after the last byte. */
  end: number;
  /** The size of the file, if the server knows it. */
  size: number | undefined;
}

/** The part that a response says it holds. Some servers say so with status 200. */
export function partOf({ status, headers }: Response): Part | undefined {
  const match = /^bytes[ =](\d+)-(\d+)\/(\d+|\*)$/i.exec(headers.get("content-range") ?? "");
  if (match === null) return undefined;
  const [start, end] = [Number(match[1]), Number(match[2]) + 1];
  const size = match[3] === "*" ? undefined : Number(match[3]);
  if (end <= start || end > (size ?? Infinity)) return undefined;
  return status === 206 || sentLength(headers) === end - start ? { start, end, size } : undefined;
}

/** Whether a response holds less than the whole file. */
export function isPartial(response: Response): boolean {
  const part = partOf(response);
  return part ? part.start > 0 || part.end !== part.size : response.status === 206;
}
