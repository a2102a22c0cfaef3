import { parseHttpDate } from "./_http_date.ts";

/** The milliseconds that a response asks its client to wait, if it does. */
export function retryAfter(headers: Headers): number | undefined {
  const text = headers.get("retry-after") ?? "";
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text) * 1000;
  const time = parseHttpDate(text);
  if (time === undefined) return undefined;
  // Against the server's own clock where it gives it, since the two may differ.
  return Math.max(0, time - (parseHttpDate(headers.get("date")) ?? Date.now()));
}
