/** The milliseconds that a response asks its client to wait, if it does. */
export function retryAfter(headers: Headers): number | undefined {
  const text = headers.get("retry-after") ?? "";
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text) * 1000;
  // Every HTTP date starts with a weekday; Date.parse alone would also take "-1" for one.
  if (!/^[A-Z][a-z]{2}/.test(text)) return undefined;
  // Against the server's own clock where it gives it, since the two may differ.
  const wait = Date.parse(text) - (Date.parse(headers.get("date") ?? "") || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}
